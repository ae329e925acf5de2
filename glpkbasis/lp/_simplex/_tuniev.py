"""method="tuniev": the extended simplex method on the paper's form of the problem."""

import numpy as np

from ..._base import Status
from ..._sparse import NOISE, is_noise
from ...tuniev._extended import Outcome, Program, Solver, Stuck, columns_per_step
from ._basis import Basis, BasisStatus
from ._method import Claim, LinearProgram, Monitor
from ._paper_form import PaperForm
from ._precise import precise
from ._tuning import FAR_BOUND


def tuniev_simplex(problem: LinearProgram, basis: Basis | None, monitor: Monitor) -> Claim:
    """A claim about the simplified problem, which need not hold for the problem itself."""
    simpler = _simplified(problem)
    try:
        claim = _run(simpler, PaperForm(simpler), basis, monitor)
    except Stuck as trouble:
        return Claim(Status.NUMERICAL, reason=str(trouble))
    assert claim.basis is not None
    bounded = np.isfinite(problem.col_lower) | np.isfinite(problem.col_upper)
    if claim.status != Status.LIMIT and (bounded & (claim.basis.col_status == BasisStatus.FREE)).any():
        return Claim(Status.NUMERICAL, claim.basis, reason="a column rests between its bounds")
    return claim


def _simplified(problem: LinearProgram) -> LinearProgram:
    """The problem without far bounds and without rounding noise in its data."""
    simpler = problem.copy()
    far = (problem.col_lower <= -FAR_BOUND) & (problem.col_upper >= FAR_BOUND)
    simpler.col_lower[far], simpler.col_upper[far] = -np.inf, np.inf
    simpler.A.data[is_noise(problem.A)] = 0.0
    for values in (simpler.c, simpler.row_lower, simpler.row_upper):
        values[np.abs(values) <= NOISE] = 0.0
    return simpler.copy()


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
    return _claim(problem, form, program, solver.solve(width, lambda _: True, vertex=True))


def _claim(problem: LinearProgram, form: PaperForm, program: Program, outcome: Outcome) -> Claim:
    m = problem.shape[0]
    claim = Claim(outcome.verdict, x=precise(form.point(program.x())), reason=outcome.reason)
    claim.basis = form.basis(program.basis.leading_columns())
    if outcome.verdict == Status.OPTIMAL:
        claim.y = precise(-(program.y * program.y_units)[:m])
    if outcome.farkas is not None:
        claim.farkas = precise(outcome.farkas[:m])
    if outcome.ray is not None:
        claim.ray = precise(form.move(outcome.ray))
    return claim
