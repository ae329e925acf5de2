"""From a method's first claim to a confirmed verdict.

The dual and primal methods start in their own ways and clean up after each other. Where a check fails, they
go on with the errors magnified, then without scaling, and at last in rational arithmetic. A problem that
is infeasible only by the rounding of its data is solved again with leeway in its rows.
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
from ._leeway import narrowed, widened
from ._method import Claim, LinearProgram, Monitor
from ._precise import dot, precise
from ._primal import run_primal
from ._scaling import Scaling
from ._tableau import Breakdown, Tableau
from ._tuniev import tuniev_simplex
from ._tuning import DATA_ROUNDING, EXACT_ROWS, LENIENT_ZOOMS, MOST_TURNS, MOST_ZOOMS
from ._zoom import zoom_bounds, zoom_costs

Run = Callable[[Tableau, Monitor], tuple[Status, Evidence | None]]
METHODS = ("dual", "primal", "tuniev")


def minimize(problem: LinearProgram, method: str, basis: Basis | None, monitor: Monitor) -> Claim:
    """A confirmed verdict, or else LIMIT or NUMERICAL."""
    if reason := crossed_bounds(problem):
        return Claim(Status.INFEASIBLE, farkas=precise(np.zeros(problem.shape[0])), reason=reason)
    checker = Checker(problem, monitor.options)
    claim, finding = _in_floats(checker, method, basis, monitor)
    if _barely_infeasible(claim, finding):
        claim = _with_leeway(checker, claim, monitor)
        if claim.status != Status.INFEASIBLE:
            return claim
    doubtful = finding.is_delicate() if problem.shape[0] <= EXACT_ROWS else finding.hides_a_term()
    if claim.status == Status.LIMIT or (finding and not doubtful):
        return claim
    if reviewed := _in_fractions(checker, claim, finding, monitor):
        return reviewed
    if finding:
        return claim
    if claim.status != Status.NUMERICAL:
        reason = f"the problem seems {claim.status.name.lower()}, but {finding.objection}"
        claim = replace(claim, status=Status.NUMERICAL, reason=reason)
    rows_hold = claim.x is not None and checker.point(claim.x.copy())
    return claim if rows_hold else _with_leeway(checker, claim, monitor)


def _in_fractions(checker: Checker, claim: Claim, finding: Finding, monitor: Monitor) -> Claim | None:
    """The verdict on a claim that is doubtful or has failed its check, or None if that costs too much."""
    exact = exact_simplex(checker.problem, claim.basis, monitor)
    if exact is None:
        return None
    # Decimal data seldom make dependent rows agree exactly. That is what the tolerances are for.
    if claim.status == Status.OPTIMAL and exact.status in (Status.INFEASIBLE, Status.UNBOUNDED):
        if finding and not finding.hides_a_term():
            return claim
    if exact.status == Status.INFEASIBLE:
        return _with_leeway(checker, exact, monitor)
    # Rounding can also make such rows independent, or tilt a level edge, and so change the verdict.
    if (
        claim.status != Status.NUMERICAL
        and exact.status != Status.LIMIT
        and not _agree(checker, claim, exact)
    ):
        decimal = exact_simplex(checker.problem, claim.basis, monitor, in_decimal=True)
        if decimal and (
            decimal.status == Status.LIMIT
            or _barely_infeasible(claim, finding)
            or _agree(checker, claim, decimal)
        ):
            exact = decimal
    return replace(exact, x=claim.x) if exact.status == Status.LIMIT and exact.x is None else exact


def _barely_infeasible(claim: Claim, finding: Finding) -> bool:
    """Whether it is confirmed, but may rest on the last bits of the data."""
    return bool(finding) and claim.status == Status.INFEASIBLE and finding.margin <= DATA_ROUNDING


def _agree(checker: Checker, claim: Claim, exact: Claim) -> bool:
    """Whether both have the same verdict and optimum."""
    if claim.status != exact.status or claim.x is None or exact.objective is None:
        return claim.status == exact.status
    objective = dot(checker.problem.c, claim.x, checker.problem.offset)
    return bool(abs(objective.high[0] - exact.objective) <= checker.allowed_gap(objective))


def _with_leeway(checker: Checker, claim: Claim, monitor: Monitor) -> Claim:
    """The verdict with leeway in the rows, if only their rounding stands in the way. Or `claim`."""
    if not checker.rounded_constraints:
        return claim
    wider = widened(checker)
    if claim.farkas is None or not wider.farkas(claim.farkas.copy()):
        second, finding = _in_floats(wider, "dual", claim.basis, monitor)
        stands = finding and second.status != Status.INFEASIBLE
        if stands and claim.farkas is None:
            # The problem itself may have an optimum, which the leeway must not have moved.
            unmoved = second.x is None or second.y is None or checker.duals(second.x, second.y)
            stands = unmoved and not finding.hides_a_term()
        if stands or second.status == Status.LIMIT:
            return narrowed(second, checker.problem)
    if claim.farkas is not None and checker.farkas(claim.farkas.copy()).margin <= DATA_ROUNDING:
        reason = "the last digits of the data decide that, so try a larger primal_feasibility_tolerance"
        return replace(claim, reason=reason)
    return claim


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
        zoom_bounds(tableau, feasible=bool(x.finding), lenient=zoom < LENIENT_ZOOMS)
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
