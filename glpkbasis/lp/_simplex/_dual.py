"""The bounded dual simplex method, with steepest-edge pricing and a bound-flipping ratio test."""

import numpy as np

from ..._base import Status, lib
from ._certificates import Evidence, farkas_vector
from ._method import Monitor
from ._phase import Phase, Step
from ._tableau import AT_LOWER, AT_UPPER, Tableau, check
from ._tuning import COST_PERTURBATION


class DualPhase(Phase):
    """Keeps the reduced costs feasible and drives infeasible variables out of the basis."""

    def step(self, candidate: int) -> Step:
        state, row = self.state, candidate
        if status := lib.gbi_lp_compute_row(state, row):
            check(status)
        entering = lib.gbi_lp_dual_ratio_test(state, row)
        if entering < 0:
            return Step.ENDLESS
        if status := lib.gbi_lp_compute_column(state, entering):
            check(status)
        return self.judge_pivot(row) or self.outcome(lib.gbi_lp_dual_pivot(state, row, entering))

    def refresh(self) -> None:
        self.tableau.compute_reduced()
        lib.gbi_lp_dual_make_feasible(self.state)
        self.tableau.complete(self.tableau.value)
        lib.gbi_lp_dual_rank(self.state)

    def perturb(self) -> None:
        tableau = self.tableau
        side = np.subtract(tableau.place == AT_LOWER, tableau.place == AT_UPPER, dtype=np.float64)
        size = COST_PERTURBATION * self.state.dual_tolerance * (1.0 + np.abs(tableau.cost))
        tableau.cost += side * size * tableau.jitter

    def certify(self, candidate: int) -> Status | None:
        if self.number == 1:
            return None
        tableau = self.tableau
        infeasibility = np.zeros(len(tableau.value))
        leaving = tableau.basic[candidate]
        infeasibility[leaving] = np.sign(tableau.value[leaving] - self.state.target)
        self.certificate = farkas_vector(tableau, infeasibility)
        return None if self.certificate is None else Status.INFEASIBLE


def run_dual(tableau: Tableau, monitor: Monitor) -> tuple[Status, Evidence | None]:
    """Finds a feasible basis that is optimal for changed costs, or a Farkas vector.

    The changes are small unless no basis is dual feasible.
    """
    tableau.start_ranking(tableau.m)
    boxed = np.isfinite(tableau.upper - tableau.lower)
    needs_phase_1 = (tableau.dual_infeasibility() & ~boxed).any()
    _rest_by_reduced_cost(tableau)
    DualPhase(tableau, monitor, 2).perturb()
    if needs_phase_1 and _phase_1(tableau, monitor) == Status.LIMIT:
        return Status.LIMIT, None
    phase = DualPhase(tableau, monitor, 2)
    return phase.run(), phase.certificate


def _phase_1(tableau: Tableau, monitor: Monitor) -> Status:
    """Minimizes the sum of dual infeasibilities, which is the same problem in boxes around zero."""
    tableau.lower[:], tableau.upper[:] = -1.0 * np.isinf(tableau.lower), np.isinf(tableau.upper)
    _rest_by_reduced_cost(tableau)
    status = DualPhase(tableau, monitor, 1).run()
    tableau.lower[:], tableau.upper[:] = tableau.true_lower, tableau.true_upper
    _rest_by_reduced_cost(tableau)
    return status


def _rest_by_reduced_cost(tableau: Tableau) -> None:
    decided = np.abs(tableau.reduced) > tableau.state.dual_tolerance
    tableau.rest_at_bounds(np.where(decided, tableau.reduced < 0, tableau.place == AT_UPPER))
