"""The tests that SciPy installs for its `linprog` with HiGHS and the revised simplex method, run on ours."""

import pytest
import scipy.optimize
from scipy.optimize.tests import test_linprog as theirs

from glpkbasis import linprog

# By the end of the test's name: why it fails here. Each of these must fail.
FAILING = {
    **dict.fromkeys([f"test_mip{k}" for k in range(1, 7)], "needs integer variables"),
    "test_mip_rel_gap_passdown": "needs integer variables",
    "test_bug_17380": "needs integer variables",
    "test_semi_continuous": "needs semi-continuous variables",
    "test_integrality_without_highs": "expects integrality to be ignored; it is refused",
    "test_bounds_fixed": "needs presolve, to take no iteration",
    "test_singleton_row_eq_1": "needs presolve, to take no iteration",
    "test_singleton_row_ub_1": "needs presolve, to take no iteration",
    "DualSimplex::test_maxiter": "expects more than three iterations, which suffice",
    "Point::test_maxiter": "expects more than three iterations, which suffice",
    "Point::test_crossover": "needs an interior-point method",
    "::test_callback": "expects a callback to be refused; it is called",
    "test_deprecation": "expects SciPy's old methods to be deprecated",
    "test_highs_status_message": "expects the wording of HiGHS",
    "RevisedSimplex::test_zero_column_2": "needs presolve, to take no iteration",
    "RevisedSimplex::test_zero_row_3": "needs presolve, to take no iteration",
    "RevisedSimplex::test_unbounded_no_nontrivial_constraints_1": "expects an infinite x from presolve",
    "RevisedSimplex::test_unbounded_no_nontrivial_constraints_2": "expects an infinite x from presolve",
    "RevisedSimplex::test_unbounded_below_no_presolve_corrected": "expects status 5 for an unbounded problem",
    "RevisedSimplex::test_nontrivial_problem_with_bad_guess": "expects an infeasible x0 to be refused",
    "RevisedSimplex::test_sparse_constraints": "expects sparse matrices to be refused",
}

pytestmark = pytest.mark.filterwarnings("ignore::scipy.optimize.OptimizeWarning")


@pytest.fixture(autouse=True)
def ours_for_theirs(monkeypatch, request):
    for module in theirs, scipy.optimize:
        monkeypatch.setattr(module, "linprog", linprog)
    for name, reason in FAILING.items():
        if request.node.nodeid.endswith(name):
            request.applymarker(pytest.mark.xfail(reason=reason, strict=True))


class TestDualSimplex(theirs.TestLinprogHiGHSSimplexDual):
    def test_bug_20336(self):
        """Without the mark by which SciPy expects its own solver to fail."""
        super().test_bug_20336()


class TestInteriorPoint(theirs.TestLinprogHiGHSIPM):
    # These would only repeat the solves of the class above, for seconds.
    test_marginals = test_bug_20336 = None


class TestRevisedSimplex(theirs.TestLinprogRSCommon):
    # SciPy skips these for its own method.
    test_bug_5400 = theirs.LinprogCommonTests.test_bug_5400
    test_bug_8662 = theirs.LinprogCommonTests.test_bug_8662
    test_network_flow = theirs.LinprogCommonTests.test_network_flow
    test_cyclic_bland = theirs.LinprogCommonTests.test_cyclic_bland


class TestIntegers(theirs.TestLinprogHiGHSMIP):
    pass


globals().update({name: test for name, test in vars(theirs).items() if name.startswith("test_")})
