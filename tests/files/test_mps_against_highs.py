"""Real linear programs read as HiGHS reads them."""

import highspy
import numpy as np
import pytest
import scipy.sparse

from glpkbasis import read_mps


@pytest.mark.filterwarnings("ignore:.*greenbea.*BOUNDS vectors")
@pytest.mark.parametrize("folder", ["netlib", "infeasible", "large"])
def test_public_lps_read_as_highs_reads_them(data, folder):
    paths = sorted((data / folder).glob("*.mps.gz"))
    assert paths
    for path in paths:
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("small_matrix_value", 1e-12)
        assert highs.readModel(str(path)) != highspy.HighsStatus.kError
        lp, problem = highs.getLp(), read_mps(path)
        matrix = lp.a_matrix_
        A = scipy.sparse.csc_array((matrix.value_, matrix.index_, matrix.start_), (lp.num_row_, lp.num_col_))
        assert (problem.A.to_scipy() != A).nnz == 0, path.name
        assert (problem.sense, problem.offset) == ("min", lp.offset_), path.name
        np.testing.assert_array_equal(problem.c, lp.col_cost_, path.name)
        for field in ("row_lower", "row_upper", "col_lower", "col_upper", "row_names", "col_names"):
            np.testing.assert_array_equal(getattr(problem, field), getattr(lp, field + "_"), path.name)
