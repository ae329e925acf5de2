"""method="tuniev": the extended simplex method on the paper's form of the problem."""

import numpy as np

from ..._base import Status
from ..._sparse import NOISE, is_noise, largest_by
from ...tuniev._extended import Outcome, Program, Solver, Stuck, columns_per_step
from ._basis import Basis, BasisStatus
from ._confirm import objection
from ._method import Claim, LinearProgram, Monitor, Options
from ._paper_form import PaperForm
from ._tuning import FAR_BOUND


def tuniev_simplex(problem: LinearProgram, basis: Basis | None, monitor: Monitor) -> Claim:
    options = monitor.options
    claim = None
    if (simpler := _simplified(problem)) is not None:
        claim = _solve(simpler, basis, monitor)
        basis = claim.basis
    if claim is None or not _stands(problem, claim, options):
        claim = _solve(problem, basis, monitor)
    if claim.farkas is not None:
        # Half of the tolerance is left for the errors of the solve.
        widened = _widened(problem, options.primal_feasibility_tolerance / 2)
        if objection(widened, claim, options):
            near_miss = _solve(widened, None, monitor)
            if _stands(problem, near_miss, options):
                assert near_miss.basis is not None
                rows = near_miss.basis.row_status
                rows[(problem.row_lower == problem.row_upper) & (rows != BasisStatus.BASIC)] = (
                    BasisStatus.FIXED
                )
                return near_miss
    return claim


def _simplified(problem: LinearProgram) -> LinearProgram | None:
    """The problem without far bounds and without rounding noise in its data, or None if it has neither."""
    simpler = problem.copy()
    far = (problem.col_lower <= -FAR_BOUND) & (problem.col_upper >= FAR_BOUND)
    far &= np.isfinite(problem.col_lower) | np.isfinite(problem.col_upper)
    simpler.col_lower[far], simpler.col_upper[far] = -np.inf, np.inf
    noise = is_noise(problem.A)
    simpler.A.data[noise] = 0.0
    changed = far.any() or noise.any()
    for values in (simpler.c, simpler.row_lower, simpler.row_upper):
        noise = (values != 0) & (np.abs(values) <= NOISE)
        values[noise], changed = 0.0, changed or noise.any()
    return simpler.copy() if changed else None


def _widened(problem: LinearProgram, margin: float) -> LinearProgram:
    """A row of small entries is widened in proportion, or it would vanish within the margin."""
    A, widened = problem.A, problem.copy()
    margins = margin * np.minimum(largest_by(A.indices, A.data, A.shape[0]), 1.0)
    widened.row_lower, widened.row_upper = problem.row_lower - margins, problem.row_upper + margins
    return widened


def _stands(problem: LinearProgram, claim: Claim, options: Options) -> bool:
    """Whether a claim on a variant holds for the problem too, with no column resting between its bounds."""
    if claim.status == Status.NUMERICAL or claim.basis is None or objection(problem, claim, options):
        return False
    bounded = np.isfinite(problem.col_lower) | np.isfinite(problem.col_upper)
    return not np.any(bounded & (claim.basis.col_status == BasisStatus.FREE))


def _solve(problem: LinearProgram, basis: Basis | None, monitor: Monitor) -> Claim:
    try:
        return _run(problem, PaperForm(problem), basis, monitor)
    except Stuck as trouble:
        return Claim(Status.NUMERICAL, reason=str(trouble))


def _run(problem: LinearProgram, form: PaperForm, basis: Basis | None, monitor: Monitor) -> Claim:
    program = Program(form.c, form.A, form.b, as_given=False)
    if basis is None:
        program.start(program.slack_columns(feasible=True))
    else:
        program.start(form.columns(basis))
        program.start(form.oriented(program.basis.columns, program.values))
    solver = Solver(
        program, monitor.may_continue, lambda phase, _: monitor.step(phase, lambda: form.point(program.x()))
    )
    width = columns_per_step(monitor.options.width, len(form.c))

    def holds(outcome: Outcome) -> bool:
        return not objection(problem, _claim(problem, form, program, outcome), monitor.options)

    return _claim(problem, form, program, solver.solve(width, holds, vertex=True))


def _claim(problem: LinearProgram, form: PaperForm, program: Program, outcome: Outcome) -> Claim:
    m = problem.shape[0]
    claim = Claim(outcome.verdict, x=form.point(program.x()), reason=outcome.reason)
    claim.basis = form.basis(program.basis.leading_columns())
    if outcome.verdict == Status.OPTIMAL:
        claim.y = -(program.y * program.y_units)[:m]
    if outcome.farkas is not None:
        claim.farkas = outcome.farkas[:m]
    if outcome.ray is not None:
        claim.ray = form.move(outcome.ray)
    return claim
