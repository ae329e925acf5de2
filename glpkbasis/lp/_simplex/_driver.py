"""From a method's first claim to a confirmed verdict.

The dual and primal methods start in their own ways and clean up after each other. Where a check fails, they
go on with the errors magnified, then without scaling, and at last in rational arithmetic.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..._base import Status
from ._basis import Basis
from ._certificates import Evidence, point, row_duals
from ._confirm import Checker, Finding, crossed_bounds
from ._dual import run_dual
from ._exact import exact_simplex
from ._method import Claim, LinearProgram, Monitor
from ._precise import precise
from ._primal import run_primal
from ._scaling import Scaling
from ._tableau import Breakdown, Tableau
from ._tuniev import tuniev_simplex
from ._tuning import EXACT_ROWS, MOST_TURNS, MOST_ZOOMS
from ._zoom import zoom_bounds, zoom_costs

Run = Callable[[Tableau, Monitor], tuple[Status, Evidence | None]]
METHODS = ("dual", "primal", "tuniev")


def minimize(problem: LinearProgram, method: str, basis: Basis | None, monitor: Monitor) -> Claim:
    """A confirmed verdict, or else LIMIT or NUMERICAL."""
    if reason := crossed_bounds(problem):
        return Claim(Status.INFEASIBLE, farkas=precise(np.zeros(problem.shape[0])), reason=reason)
    claim, finding = _in_floats(Checker(problem, monitor.options), method, basis, monitor)
    if claim.status == Status.LIMIT:
        return claim
    if not finding:
        if claim.status != Status.NUMERICAL:
            reason = f"the problem seems {claim.status.name.lower()}, but {finding.objection}"
            claim = replace(claim, status=Status.NUMERICAL, reason=reason)
    elif not (finding.is_delicate() if problem.shape[0] <= EXACT_ROWS else finding.hides_a_term()):
        return claim
    exact = exact_simplex(problem, claim.basis, monitor)
    if exact is None:
        return claim
    # Decimal data seldom make dependent rows agree exactly. That is what the tolerances are for.
    near_miss = claim.status == Status.OPTIMAL and exact.status in (Status.INFEASIBLE, Status.UNBOUNDED)
    return claim if near_miss and not finding.hides_a_term() else exact


def _in_floats(checker: Checker, method: str, basis: Basis | None, monitor: Monitor) -> tuple[Claim, Finding]:
    if method == "tuniev":
        claim = tuniev_simplex(checker.problem, basis, monitor)
        finding = checker.claim(claim)
        # Its evidence is not refined, which is good enough for a clear case.
        clear = finding.margin > checker.options.primal_feasibility_tolerance and not finding.is_delicate()
        if (finding and clear) or claim.status == Status.LIMIT:
            return claim, finding
        basis = claim.basis
    for scaling in Scaling.balanced, Scaling.none:
        try:
            tableau = Tableau(checker, scaling(checker.problem), basis)
            claim, finding = _refine(
                tableau, monitor, run_dual if method == "dual" else run_primal, basis is None
            )
        except Breakdown as error:
            claim, finding = Claim(Status.NUMERICAL, basis, reason=str(error)), Finding(str(error))
        if finding or claim.status == Status.LIMIT:
            break
        basis = claim.basis
    return claim, finding


def _refine(tableau: Tableau, monitor: Monitor, method: Run, cold: bool) -> tuple[Claim, Finding]:
    ray = None
    for zoom in range(MOST_ZOOMS + 1):
        status, certificate = _take_turns(tableau, monitor, method, cold=cold and not zoom)
        if status == Status.INFEASIBLE and certificate:
            return Claim(status, tableau.basis(), farkas=certificate.vector), certificate.finding
        if status == Status.LIMIT:
            return Claim(status, tableau.basis(), precise(tableau.point())), Finding()
        x, ray = point(tableau), ray or certificate
        if ray:
            claim = Claim(Status.UNBOUNDED, tableau.basis(), x.vector, ray=ray.vector)
            finding = x.finding + ray.finding
        else:
            y = row_duals(tableau, x.vector)
            claim, finding = Claim(Status.OPTIMAL, tableau.basis(), x.vector, y.vector), x.finding + y.finding
        if finding or status == Status.NUMERICAL:
            break
        zoom_bounds(tableau, feasible=bool(x.finding))
        if not ray:
            zoom_costs(tableau)
    return claim, finding


def _take_turns(
    tableau: Tableau, monitor: Monitor, method: Run, *, cold: bool
) -> tuple[Status, Evidence | None]:
    """Runs the methods until neither has anything left to do. A ray, if one was met, comes with the end."""
    ray = status = None
    tableau.restore()
    for turn in range(MOST_TURNS):
        feasible = not tableau.primal_infeasibility().any()
        if feasible and not tableau.dual_infeasibility().any():
            return Status.OPTIMAL, ray
        if status == Status.NUMERICAL:
            method = run_primal if method is run_dual else run_dual
        elif feasible and (turn or not cold):
            method = run_primal
        elif turn:
            method = run_dual
        status, certificate = method(tableau, monitor)
        if status == Status.UNBOUNDED:
            # The ray still needs a feasible point to start from, and any will do.
            ray, tableau.true_cost = certificate, 0.0 * tableau.true_cost
        tableau.restore()
        if status in (Status.INFEASIBLE, Status.LIMIT):
            return status, certificate
    return Status.NUMERICAL, ray
