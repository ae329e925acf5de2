import pickle
from pathlib import Path

import numpy as np
import pytest

from glpkbasis import Factorization, SingularMatrixError, factorize
from tests.support import assert_holds, regular_matrix


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_holds_the_current_matrix_and_the_options(setting, protocol):
    A = regular_matrix(20)
    F = factorize(A, max_updates=0, **setting)
    A[3] *= 2
    F.replace_row(3, A[3])
    loaded = pickle.loads(pickle.dumps(F, protocol))
    assert_holds(loaded, A)
    assert repr(loaded) == repr(F) and setting["update"] in repr(loaded)
    loaded.replace_row(3, A[3])
    assert loaded.stats.factorizations == 2


def test_order_zero_is_pickled():
    assert pickle.loads(pickle.dumps(factorize(np.empty((0, 0))))).shape == (0, 0)


def test_the_first_format_still_opens():
    """The file must never be regenerated."""
    F = pickle.loads((Path(__file__).parent / "fixtures" / "factorization-1.pickle").read_bytes())
    assert_holds(F, [[2, 0, 1], [0, 1, 0], [0.5, 0, 7]])
    assert F.repaired == [(1, 1)]
    assert "method='btf', update='givens'" in repr(F)


def test_a_later_format_is_refused_by_name():
    state = factorize([[1]]).__getstate__() | {"version": 2}
    with pytest.raises(ValueError, match="format 2.*upgrade"):
        Factorization.__new__(Factorization).__setstate__(state)


def test_a_singular_matrix_error_crosses_processes_whole():
    with pytest.raises(SingularMatrixError) as caught:
        factorize([[0, 1], [0, 0]])
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.rank, error.rows, error.columns) == (1, [1], [0])
    assert str(error) == "the matrix is singular: rank 1 of 2, with no pivot in row 1 and column 0"
