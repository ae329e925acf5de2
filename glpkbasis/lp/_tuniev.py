"""method="tuniev": the extended simplex method on the paper's form of the problem."""

from __future__ import annotations

import numpy as np

from ..tuniev._program import Program
from ..tuniev._simplex import columns_per_step
from ..tuniev._solver import Outcome, Solver, Verdict
from ._basis import Basis, BasisStatus
from ._confirm import objection
from ._method import Claim, Monitor
from ._paper_form import PaperForm
from ._problem import Problem
from ._result import Status

# A column measured from a bound this far off loses most of its digits. Such bounds seldom hold anything back,
# so the problem is first solved without them.
_FAR = 1e6


def tuniev_simplex(problem: Problem, basis: Basis | None, monitor: Monitor) -> Claim:
    far = (problem.col_lower <= -_FAR) & (problem.col_upper >= _FAR)
    far &= np.isfinite(problem.col_lower) | np.isfinite(problem.col_upper)
    if far.any():
        relaxed = problem.copy()
        relaxed.col_lower[far], relaxed.col_upper[far] = -np.inf, np.inf
        claim = _solve(relaxed, basis, monitor)
        basis = claim.basis
        assert basis is not None
        at_vertex = (basis.col_status[far] == BasisStatus.BASIC).all()
        if at_vertex and not objection(problem, claim, monitor.options):
            return claim
    return _solve(problem, basis, monitor)


def _solve(problem: Problem, basis: Basis | None, monitor: Monitor) -> Claim:
    form = PaperForm(problem)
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


def _claim(problem: Problem, form: PaperForm, program: Program, outcome: Outcome) -> Claim:
    m = problem.shape[0]
    claim = Claim(Status(outcome.verdict), x=form.point(program.x()), reason=outcome.reason)
    claim.basis = form.basis(program.basis.leading_columns())
    if outcome.verdict == Verdict.OPTIMAL:
        claim.y = -(program.y * program.y_units)[:m]
    if outcome.farkas is not None:
        claim.farkas = outcome.farkas[:m]
    if outcome.ray is not None:
        claim.ray = form.move(outcome.ray)
    return claim
