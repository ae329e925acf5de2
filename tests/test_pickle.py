import copy
import io
import pickle
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from glpkbasis import CSC, Factorization, Problem, SingularMatrixError, factorize
from tests.stored import GROUPS, WIDE, everything, results, shaped_matrices, variants
from tests.support import ROOT, assert_holds, regular_matrix


class Watching(pickle.Unpickler):
    """Notes the names from NumPy and SciPy that a pickle needs. Finds NumPy 2's core in NumPy 1 too."""

    def __init__(self, content):
        super().__init__(io.BytesIO(content))
        self.numpy_names = set()

    def find_class(self, module, name):
        if module.startswith(("numpy", "scipy")):
            self.numpy_names.add(f"{module}.{name}")
        old = np.__version__.startswith("1.")
        return super().find_class(module.replace("numpy._core", "numpy.core") if old else module, name)


def fixture(name):
    """These files must never be regenerated."""
    return (ROOT / f"tests/fixtures/{name}.pickle").read_bytes()


def stored(group, age):
    if age == "1":  # written under NumPy 2, in NumPy's own form
        return Watching(fixture(f"{group}-1")).load()
    if age == "current":
        return pickle.loads(pickle.dumps(GROUPS[group]()))
    return pickle.loads(fixture(f"everything-{age}"))[group]


AGES = ["1", "2-numpy1", "2-numpy2", "current"]  # The second was written under NumPy 1.24.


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
    F = pickle.loads(fixture("factorization-1"))
    assert_holds(F, [[2, 0, 1], [0, 1, 0], [0.5, 0, 7]])
    assert F.repaired == [(1, 1)]
    assert "method='btf', update='givens'" in repr(F)


@pytest.mark.parametrize("age", AGES)
def test_stored_results_open_and_work(age):
    found = stored("results", age)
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


@pytest.mark.parametrize("age", AGES)
def test_stored_variants_open_and_work(age):
    found = stored("variants", age)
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


@pytest.mark.parametrize("age", AGES)
def test_stored_rarities_open_and_work(age):
    found, A = stored("rarities", age), WIDE.toarray()
    assert (found["Rank"].rank, found["Rank"].rows.tolist()) == (2, [0, 1])
    assert_allclose(A @ found["null space"].toarray(), [[0], [0]], atol=1e-14)
    assert_allclose(A @ (found["scfint Elimination"].projector() @ np.eye(3)), A, atol=1e-13)
    for form in "sparse", "dense":
        assert_allclose(found[f"{form} reordered"].solve([3, 3 + 2e-11, 2, 3]), [1, 2, 3])
    assert (found["infeasible"].status, found["unbounded"].status) == (2, 3)
    assert found["infeasible"].farkas[0] != 0 and found["unbounded"].ray[0] > 0
    for name, M in shaped_matrices().items():
        b = M @ np.ones(M.shape[1])
        assert_allclose(M @ (found[name] @ b), b, atol=1e-7)


@pytest.mark.parametrize("age", AGES[1:])
def test_stored_complex_values_open_and_work(age):
    found, A, b = stored("complex_values", age), np.array([[2j, 0], [1, 4 - 1j]]), np.ones(2, np.complex64)
    F, X, lu = found["Factorization"], found["Inverse"], found["SuperLU"]
    assert (found["CSC"].toarray() == A).all() and found["empty"].dtype == np.complex128
    assert_holds(F, A)
    assert lu.solve(b).dtype == np.complex64 and lu.perm_c.tolist() == [0, 1]
    assert_allclose(A @ lu.solve(b), b, rtol=1e-6)
    F.replace_row(0, [3, 1j])
    A[0] = [3, 1j]
    assert_allclose(A.conj().T @ (X @ b), b)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_needs_only_public_names_of_numpy(protocol):
    reader = Watching(pickle.dumps(everything(), protocol))
    reader.load()
    assert reader.numpy_names == {"numpy.ndarray", "numpy.dtype"}


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda item: pickle.loads(pickle.dumps(item))])
def test_whatever_a_result_holds_comes_back_alike(clone):
    A, table = CSC([0], [], [], (0, 0)), np.arange(12.0).reshape(3, 4)
    arrays = [table, table.T, table[::2, ::2], np.empty((0, 3), np.int8), np.array([np.int64(1), None])]
    scalars = [np.float64(2), np.bool_(True), np.int32(3), np.complex64(1j), np.str_("x")]
    A.notes = {"arrays": arrays, "scalars": scalars, "again": (table, arrays, A), np.int64(1): {np.int8(2)}}
    reader = Watching(pickle.dumps(A))
    assert reader.load().shape == (0, 0) and reader.numpy_names == {"numpy.ndarray", "numpy.dtype"}
    twin = clone(A)
    for old, new in zip(arrays + scalars, twin.notes["arrays"] + twin.notes["scalars"], strict=True):
        assert type(old) is type(new) and old.dtype == new.dtype and np.array_equal(old, new)
    first, listed, itself = twin.notes["again"]
    assert first is listed[0] and listed is twin.notes["arrays"] and itself is twin and twin.notes[1] == {2}
    assert first.flags.writeable and not np.shares_memory(first, table)
    assert copy.copy(A).notes is A.notes


def test_a_pickle_sees_changes_made_since_the_last():
    problem = Problem([1], [[1]], row_lower=1)
    pickler = pickle.Pickler(io.BytesIO())
    pickler.dump(problem)
    problem.row_lower[0] = 5
    assert pickle.loads(pickle.dumps(problem)).solve().fun == 5


def test_an_alias_is_found_before_anything_is_imported():
    code = "import pickle; print(pickle.loads(b'cglpkbasis.tuniev._pseudo_basis\\nPseudoBasis\\n.').__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "PseudoBasis\n"


def test_every_result_has_a_public_name_and_refuses_a_later_format():
    for result in results().values():
        kind = type(result)
        assert "._" not in kind.__module__
        with pytest.raises(ValueError, match=f"{kind.__name__} was pickled in version 3.*upgrade"):
            kind.__new__(kind).__setstate__(result.__getstate__() | {"version": 3})


def test_a_later_format_is_refused_by_name():
    state = factorize([[1]]).__getstate__() | {"version": 3}
    with pytest.raises(ValueError, match="version 3.*upgrade"):
        Factorization.__new__(Factorization).__setstate__(state)


def test_a_singular_matrix_error_crosses_processes_whole():
    with pytest.raises(SingularMatrixError) as caught:
        factorize([[0, 1], [0, 0]])
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.rank, error.rows, error.columns) == (1, [1], [0])
    assert str(error) == "the matrix is singular: rank 1 of 2, with no pivot in row 1 and column 0"
