import pickle
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from glpkbasis import Factorization, SingularMatrixError, factorize
from tests.stored import WIDE, results, variants
from tests.support import ROOT, assert_holds, regular_matrix


def stored(name):
    """These files must never be regenerated."""
    return pickle.loads((ROOT / f"tests/fixtures/{name}.pickle").read_bytes())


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


@pytest.mark.parametrize("repair", [False, True])
@pytest.mark.parametrize("gap", [0, 1, 3])
def test_a_stored_matrix_opens_unchanged_however_close_to_singular(setting, repair, gap):
    """Updates, or another release's pivots, may have accepted what a factorization refuses."""
    A = np.array([[1, 2, 0], [3, 6 + gap * np.spacing(6.0), 1], [0, 0, 5]])
    with pytest.raises(SingularMatrixError):
        factorize(A, **setting)
    state = factorize(A + np.diag([1, 0, 0]), repair=repair, **setting).__getstate__()
    F = Factorization.__new__(Factorization)
    F.__setstate__(state | {"data": A.T[A.T != 0].astype("<f8").tobytes()})
    assert_holds(F, A)
    assert F.repaired == [] and F.condest() > 1e14
    A[:, 1] = [0, 1, 0]
    F.replace_column(1, A[:, 1])
    assert_holds(F, A)


def test_order_zero_is_pickled():
    assert pickle.loads(pickle.dumps(factorize(np.empty((0, 0))))).shape == (0, 0)


def test_the_first_format_still_opens():
    F = stored("factorization-1")
    assert_holds(F, [[2, 0, 1], [0, 1, 0], [0.5, 0, 7]])
    assert F.repaired == [(1, 1)]
    assert "method='btf', update='givens'" in repr(F)


@pytest.mark.parametrize("age", ["first format", "current"])
def test_stored_results_open_and_work(age):
    found = stored("results-1") if age == "first format" else pickle.loads(pickle.dumps(results()))
    A = found["CSC"].toarray()
    assert A.tolist() == [[1, 2, 0], [4, 5, 7]] and found["Stats"].matrix_nonzeros == 1
    assert found["Problem"].solve(basis=found["Result"].basis).nit == 0
    assert found["Result"].fun == found["Progress"].fun == found["Verification"].objective == -4
    assert found["Verification"].differences[0].primal == 0
    assert_allclose(
        [found[name].x for name in ("Optimality", "SimplexResult", "SimplexStep")], [[1, 1, 0]] * 3
    )
    inverse = np.linalg.pinv(A)
    for form in "sparse", "dense":
        assert_allclose(found[f"{form} Elimination"].projector() @ np.eye(3), inverse @ A)
        assert_allclose(found[f"{form} GeneralizedLU"].solve(np.eye(2)), inverse)
        assert_allclose(found[f"{form} SemiInverse"].toarray(), inverse)


@pytest.mark.parametrize("age", ["first format", "current"])
def test_stored_variants_open_and_work(age):
    found = stored("variants-1") if age == "first format" else pickle.loads(pickle.dumps(variants()))
    assert results()["Problem"].solve(basis=found["Basis"]).nit == 0
    assert found["BasisStatus"] == found["Basis"].row_status[0]
    assert found["Sensitivity"].residual.tolist() == [4] and found["Differences"].primal == 0
    for name in "SingularMatrixError", "InconsistentSystemError", "FileFormatError":
        assert repr(found[name]) == repr(variants()[name])
    A, b = WIDE.toarray(), np.array([1, 2])
    for form in "sparse", "dense":
        elimination, LU = found[f"{form} Elimination"], found[f"{form} GeneralizedLU"]
        assert_allclose(A @ (elimination.projector() @ np.eye(3)), A, atol=1e-13)
        assert_allclose(A @ elimination.x, b)
        assert_allclose(A @ LU.solve(b), b)
        first, second = found[f"{form} elementary"]
        assert_allclose(first @ (second @ (LU.U @ np.eye(3))), A, atol=1e-13)
        assert_allclose(A @ (b @ found[f"{form} SemiInverse"]), b)
    assert_allclose(found["long SemiInverse"] @ [40], np.ones(40))


def test_an_alias_is_found_before_anything_is_imported():
    code = "import pickle; print(pickle.loads(b'cglpkbasis.tuniev._pseudo_basis\\nPseudoBasis\\n.').__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "PseudoBasis\n"


def test_every_result_has_a_public_name_and_refuses_a_later_format():
    for result in results().values():
        kind = type(result)
        assert "._" not in kind.__module__
        with pytest.raises(ValueError, match=f"{kind.__name__} was pickled in version 2.*upgrade"):
            kind.__new__(kind).__setstate__(result.__getstate__() | {"version": 2})


def test_a_later_format_is_refused_by_name():
    state = factorize([[1]]).__getstate__() | {"version": 2}
    with pytest.raises(ValueError, match="version 2.*upgrade"):
        Factorization.__new__(Factorization).__setstate__(state)


def test_a_singular_matrix_error_crosses_processes_whole():
    with pytest.raises(SingularMatrixError) as caught:
        factorize([[0, 1], [0, 0]])
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.rank, error.rows, error.columns) == (1, [1], [0])
    assert str(error) == "the matrix is singular: rank 1 of 2, with no pivot in row 1 and column 0"
