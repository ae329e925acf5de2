"""The bounded primal simplex method, with projected steepest-edge pricing."""

import numpy as np
from numpy.typing import NDArray

from ..._base import Status, lib
from ._certificates import Evidence, farkas_vector, ray
from ._method import Monitor
from ._phase import Phase, Step
from ._tableau import BASIC, Tableau, check
from ._tuning import BOUND_PERTURBATION


class PrimalPhase(Phase):
    """Brings in variables that lower the sum of infeasibilities (phase 1) or the objective (phase 2)."""

    def step(self, candidate: int) -> Step:
        state, entering = self.state, candidate
        check(lib.gbi_lp_compute_column(state, entering))
        if not lib.gbi_lp_primal_confirm_merit(state, entering):
            return Step.OVERRATED
        row = lib.gbi_lp_primal_ratio_test(state, entering, self.number)
        if row == lib.GBI_LP_NO_BOUND:
            return Step.ENDLESS
        if row == lib.GBI_LP_OWN_BOUND:
            lib.gbi_lp_primal_flip(state, entering)
            step = Step.TAKEN
        else:
            check(lib.gbi_lp_primal_compute_row(state, row, entering))
            step = self.judge_pivot(row) or self.outcome(
                lib.gbi_lp_primal_pivot(state, row, entering, self.number)
            )
        if step is Step.TAKEN and self.number == 1:
            check(lib.gbi_lp_primal_update_costs(state))
        return step

    def refresh(self) -> None:
        tableau = self.tableau
        tableau.complete(tableau.value)
        infeasibility = tableau.primal_infeasibility()
        if self.number == 1:
            tableau.cost[:] = infeasibility
        else:
            self._widen(infeasibility < 0, infeasibility > 0, self.state.primal_tolerance)
        tableau.compute_reduced()
        lib.gbi_lp_primal_rank(self.state)

    def perturb(self) -> None:
        tableau = self.tableau
        chosen = (tableau.place == BASIC) & (tableau.primal_infeasibility() == 0)
        self._widen(chosen, chosen, BOUND_PERTURBATION * self.state.primal_tolerance)

    def _widen(self, lower: NDArray[np.bool_], upper: NDArray[np.bool_], margin: float) -> None:
        """Moves the chosen bounds, if need be, to a random distance of about `margin` beyond the values."""
        tableau = self.tableau
        distance = margin * tableau.jitter
        np.minimum(tableau.lower, tableau.value - distance, out=tableau.lower, where=lower)
        np.maximum(tableau.upper, tableau.value + distance, out=tableau.upper, where=upper)

    def certify(self, candidate: int) -> Status | None:
        self.certificate = ray(self.tableau, candidate) if self.number == 2 else None
        return None if self.certificate is None else Status.UNBOUNDED


def run_primal(tableau: Tableau, monitor: Monitor) -> tuple[Status, Evidence | None]:
    """Finds a basis that is optimal within slightly wider bounds, a Farkas vector or a ray."""
    tableau.start_ranking(len(tableau.value))
    tableau.reference[:] = tableau.place != BASIC
    if tableau.primal_infeasibility().any():
        if PrimalPhase(tableau, monitor, 1).run() == Status.LIMIT:
            return Status.LIMIT, None
        if tableau.cost.any():
            if farkas := farkas_vector(tableau, tableau.cost):
                return Status.INFEASIBLE, farkas
            # Variables that left the basis just beyond their bounds add up in a dependent equation, where no
            # step can mend it.
            tableau.restore()
            if tableau.primal_infeasibility().any():
                return Status.NUMERICAL, None
        tableau.cost[:] = tableau.true_cost
    phase = PrimalPhase(tableau, monitor, 2)
    return phase.run(), phase.certificate
