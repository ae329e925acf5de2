"""The methods "dual" and "primal": each starts in its own way, and both clean up after each other."""

from collections.abc import Callable

from ..._base import Floats, Status
from ._basis import Basis
from ._confirm import objection
from ._dual import run_dual
from ._method import Claim, LinearProgram, Method, Monitor
from ._primal import run_primal
from ._scaling import Scaling
from ._tableau import Breakdown, Tableau
from ._tuniev import tuniev_simplex
from ._tuning import MOST_TURNS

Run = Callable[[Tableau, Monitor], tuple[Status, Floats | None]]

# A verdict on the scaled problem may fail in the user's units. The method then goes on from its basis
# with the next of these scalings and factors for the tolerances.
_ATTEMPTS = (
    (Scaling.balanced, 1.0),
    (Scaling.balanced, 1e-2),
    (Scaling.balanced, 1e-4),
    (Scaling.none, 0.5),
    (Scaling.balanced, 1e-6),
)


def dual(problem: LinearProgram, basis: Basis | None, monitor: Monitor) -> Claim:
    """The dual simplex method."""
    return _solve(problem, basis, monitor, run_dual)


def primal(problem: LinearProgram, basis: Basis | None, monitor: Monitor) -> Claim:
    """The primal simplex method."""
    return _solve(problem, basis, monitor, run_primal)


def _solve(problem: LinearProgram, basis: Basis | None, monitor: Monitor, method: Run) -> Claim:
    options = monitor.options
    for scaling, tightening in _ATTEMPTS:
        try:
            tableau = Tableau(problem, scaling(problem), basis)
            tableau.state.primal_tolerance = tightening * options.primal_feasibility_tolerance
            tableau.state.dual_tolerance = tightening * options.dual_feasibility_tolerance
            claim = _take_turns(tableau, monitor, method, cold=basis is None)
        except Breakdown as error:
            claim = Claim(Status.NUMERICAL, reason=str(error))
        if claim.status != Status.NUMERICAL and not objection(problem, claim, options):
            break
        basis = claim.basis
    return claim


def _take_turns(tableau: Tableau, monitor: Monitor, method: Run, *, cold: bool) -> Claim:
    ray = status = None
    tableau.restore()
    for turn in range(MOST_TURNS):
        feasible = not tableau.primal_infeasibility().any()
        if feasible and not tableau.dual_infeasibility().any():
            break
        if status == Status.NUMERICAL:
            method = run_primal if method is run_dual else run_dual
        elif feasible and (turn or not cold):
            method = run_primal
        elif turn:
            method = run_dual
        status, certificate = method(tableau, monitor)
        if status == Status.UNBOUNDED:
            # The ray still needs a feasible point to start from, and any will do.
            ray, tableau.true_cost[:] = certificate, 0.0
        tableau.restore()
        if status == Status.INFEASIBLE:
            return Claim(status, tableau.basis(), farkas=certificate)
        if status == Status.LIMIT:
            return Claim(status, tableau.basis(), tableau.point())
    if ray is not None:
        return Claim(Status.UNBOUNDED, tableau.basis(), tableau.point(), ray=ray)
    return Claim(Status.OPTIMAL, tableau.basis(), tableau.point(), tableau.row_duals())


METHODS: dict[str, Method] = {"dual": dual, "primal": primal, "tuniev": tuniev_simplex}
