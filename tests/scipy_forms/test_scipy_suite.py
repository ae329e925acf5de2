"""The tests that SciPy installs for `splu`, `spsolve` and `factorized`, run on ours."""

import pytest
from scipy.sparse.linalg._dsolve.tests import test_linsolve as theirs

import glpkbasis

# These are not run, since they would test something else.
NOT_OURS = {
    "test_singular_with_umfpack": "expects UMFPACK's warning",
    "test_factorizes_nonsquare_matrix_with_umfpack": "expects UMFPACK's rectangular factors",
    "test_call_with_incorrectly_sized_matrix_with_umfpack": "expects UMFPACK to take a short vector",
    "test_call_with_cast_to_complex_with_umfpack": "expects UMFPACK to drop imaginary parts",
    "test_assume_sorted_indices_flag": "expects UMFPACK to refuse unsorted indices",
    "test_bug_8278": "tests UMFPACK's 64-bit indices, in 8 GB",
    "test_gssv_badinput": "calls SciPy's private binding of SuperLU",
    "test_spilu_smoketest": "tests spilu",
    "test_spilu_drop_rule": "tests spilu",
    "test_spilu_nnz0": "tests spilu",
    "test_superlu_dlamch_i386_nan": "tests spilu",
}
# These must fail.
FAILING = {
    "test_lu_refcount": "expects perm_r and perm_c to be views into the object; ours own their memory",
}

pytestmark = pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")


@pytest.fixture(autouse=True)
def ours_for_theirs(monkeypatch, request):
    for name in "splu", "spsolve", "factorized":
        monkeypatch.setattr(theirs, name, getattr(glpkbasis, name))
    if reason := FAILING.get(request.node.originalname):
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))


def applicable(kind):
    for name in NOT_OURS:
        setattr(kind, name, None)
    return kind


@applicable
class TestFactorized(theirs.TestFactorized):
    def test_non_singular_with_umfpack(self):
        """Without the mark that skips it if UMFPACK is missing."""
        super().test_non_singular_with_umfpack()


@applicable
class TestSpsolve(theirs.TestLinsolve):
    def test_shape_compatibility(self):
        """Without the mark that skips it if UMFPACK is missing."""
        super().test_shape_compatibility()


@applicable
class TestSplu(theirs.TestSplu):
    def test_natural_permc(self):
        """Without the parameters that hold SciPy's own functions."""
        super().test_natural_permc(glpkbasis.splu, 1e-7)
