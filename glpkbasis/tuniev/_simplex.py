"""The extended simplex method, for linear programs in the paper's form."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .._base import Floats, Indices, Status, Stored
from .._sparse import MatrixLike, Sparse, VectorLike, as_csc
from ._arguments import as_columns, as_engine, as_program
from ._extended import TOLERANCE, Engine, Outcome, Program, Solver, Stuck, columns_per_step
from ._optimality import closes_gap, margin

_MESSAGES = {
    Status.OPTIMAL: "The optimum was found",
    Status.LIMIT: "The callback stopped the method",
    Status.INFEASIBLE: "The problem is infeasible",
    Status.UNBOUNDED: "The problem is unbounded",
    Status.NUMERICAL: "Numerical difficulties: ",
}
_WIDTH_HINT = "return items of `columns`, such as columns[:3], and not a count or places in `estimates`"


@dataclass(frozen=True, eq=False)
class SimplexStep(Stored):
    """What the callback of `simplex` gets after step number `nit`, which counts from 1.

    Row `row` now has the pivot vector `direction`, of length 1, on `columns`. `x` is the new point and
    `fun` is c x. `phase` is 1 while the method looks for a feasible start, and 2 after that.
    """

    nit: int
    phase: int
    row: int
    columns: Indices
    direction: Floats
    x: Floats
    fun: float


@dataclass(frozen=True, eq=False)
class SimplexResult(Stored):
    """The result of `simplex`, after `nit` steps. Fields that do not apply are None.

    `status` is 0 (optimal), 1 (stopped), 2 (infeasible), 3 (unbounded) or 4 (numerical difficulties). At the
    optimum `fun` is c x = b y, and `estimates` is A'y - c >= 0. If unbounded, `x` is feasible and `ray` has
    A ray = 0, ray >= 0 and c ray > 0. If infeasible, `farkas` has A' farkas >= 0 and b farkas < 0.
    """

    status: int
    success: bool
    message: str
    nit: int
    x: Floats | None = None
    fun: float | None = None
    y: Floats | None = None
    estimates: Floats | None = None
    ray: Floats | None = None
    farkas: Floats | None = None


Callback = Callable[[SimplexStep], object] | None
WidthRule = Callable[[Indices, Floats], int | Iterable[int] | slice | str]


def simplex(
    c: VectorLike,
    A: MatrixLike,
    b: VectorLike,
    *,
    width: int | str | WidthRule = 4,
    dual: bool = False,
    callback: Callback = None,
    basis: Engine = "auto",
) -> SimplexResult:
    """Maximizes c x subject to A x = b and x >= 0. The optimum found need not be a vertex.

    A step brings in a combination of up to `width` columns, or of "all" that qualify: those with the most
    negative estimates, or with `dual` those that tie in the ratio test. Width 1 is the ordinary simplex
    method, to which any width narrows when progress stalls. A is dense or sparse and of any rank, and no
    feasible start is needed. `callback` may raise StopIteration to end the solve.

    A callable `width(columns, estimates)` gets the columns that qualify, the best first, whenever there are
    several, with one estimate for each. It returns those that enter: as columns of A, as a mask or a slice of
    `columns`, or as "all". An int is one column, not a count. `basis` is as for `eliminate`.

    >>> simplex([3, 2, 0, 0], [[1, 1, 1, 0], [1, 3, 0, 1]], [4, 6]).x.round(9)
    array([4., 0., 0., 2.])
    """
    costs, matrix, rhs = as_program(c, A, b)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be callable, not {type(callback).__name__}")
    most = columns_per_step("all" if callable(width) else width, len(costs))
    rule, engine = _checked_rule(width) if callable(width) else None, as_engine(basis)
    sparse = matrix if isinstance(matrix, Sparse) else Sparse.of(as_csc(matrix, "A"))
    try:
        with np.errstate(all="ignore"):  # Overflow shows in the verdict.
            return _run(costs, sparse, rhs, most, rule, dual, callback, engine)
    except Stuck as trouble:
        return SimplexResult(int(Status.NUMERICAL), False, f"{_MESSAGES[Status.NUMERICAL]}{trouble}.", 0)


def _run(
    costs: Floats,
    sparse: Sparse,
    rhs: Floats,
    most: int,
    rule: WidthRule | None,
    dual: bool,
    callback: Callback,
    engine: Engine,
) -> SimplexResult:
    program = Program(costs, sparse, rhs, as_given=True, engine=engine)
    program.start(program.slack_columns(feasible=not dual))
    observer = _Observer(program, costs, callback)

    def result(outcome: Outcome) -> SimplexResult:
        verdict = outcome.verdict
        fields: dict[str, Any] = {"ray": outcome.ray, "farkas": outcome.farkas}
        if verdict in (Status.OPTIMAL, Status.UNBOUNDED, Status.LIMIT):
            fields["x"] = program.x() if verdict == Status.LIMIT else np.maximum(program.x(), 0.0)
        if verdict in (Status.OPTIMAL, Status.LIMIT):
            fields["fun"] = float(costs @ fields["x"])
        if verdict == Status.OPTIMAL:
            fields["y"] = program.y * program.y_units
            fields["estimates"] = sparse.T @ fields["y"] - costs
        message = f"{_MESSAGES[verdict]}{outcome.reason}."
        return SimplexResult(int(verdict), verdict == Status.OPTIMAL, message, observer.nit, **fields)

    solver = Solver(
        program,
        lambda: not observer.stopped,
        observer,
        None if rule is None else partial(_chosen, rule, program),
    )
    outcome = solver.solve(most, lambda outcome: _holds(result(outcome), costs, sparse, rhs), dual=dual)
    if not _holds(result(outcome), costs, sparse, rhs):
        reason = f"the problem seems {outcome.verdict.name.lower()}, but that cannot be confirmed"
        outcome = Outcome(Status.NUMERICAL, reason=reason)
    return result(outcome)


def _checked_rule(rule: WidthRule) -> WidthRule:
    """A rule that cannot be called would otherwise go unnoticed until a step offers a choice."""
    try:
        inspect.signature(rule).bind(None, None)
    except ValueError:  # Some built-in functions have no signature.
        pass
    except TypeError:
        raise TypeError(
            "a callable width must take two arguments, the columns that qualify and their estimates, and "
            "return those that enter, as in lambda columns, estimates: columns[:3]"
        ) from None
    return rule


def _chosen(rule: WidthRule, program: Program, candidates: Indices) -> Indices:
    name = "width(columns, estimates)"
    answer: Any = rule(candidates.copy(), program.given_estimates(candidates))
    if isinstance(answer, str) and answer == "all":
        answer = candidates
    elif isinstance(answer, slice):
        answer = candidates[answer]
    elif isinstance(answer, (list, np.ndarray)) and (mask := np.asarray(answer)).dtype == bool:
        if mask.shape != candidates.shape:
            raise ValueError(f"{name} returned a mask of shape {mask.shape} for {len(candidates)} columns")
        answer = candidates[mask]
    try:
        columns = as_columns(answer, len(program.c), name)
    except IndexError as error:
        raise IndexError(f"{error}; {_WIDTH_HINT}") from None
    if not columns.size:
        raise ValueError(f"{name} returned no column")
    if (others := np.setdiff1d(columns, candidates)).size:
        raise ValueError(f"{name} returned column {others[0]}, which does not qualify; {_WIDTH_HINT}")
    return columns


def _holds(result: SimplexResult, c: Floats, A: Sparse, b: Floats) -> bool:
    """Whether the result's vectors prove its verdict."""
    if result.status in (Status.LIMIT, Status.NUMERICAL):
        return True
    ray, farkas = _at_unit_size(result.ray), _at_unit_size(result.farkas)
    equal = [(result.x, b), (ray, np.zeros(len(b)))]
    at_least = [(result.y, c), (farkas, np.zeros(len(c)))]
    return (
        all(x is None or (np.abs(A @ x - b) <= margin(A, x, b, TOLERANCE)).all() for x, b in equal)
        and all(y is None or (A.T @ y - c >= -margin(A.T, y, c, TOLERANCE)).all() for y, c in at_least)
        and (result.x is None or result.y is None or closes_gap(c, result.x, b, result.y))
    )


def _at_unit_size(direction: Floats | None) -> Floats | None:
    return None if direction is None else direction / np.abs(direction).max(initial=0.0)


class _Observer:
    def __init__(self, program: Program, c: Floats, callback: Callback) -> None:
        self.nit, self.stopped = 0, False
        self._program, self._c, self._callback = program, c, callback

    def __call__(self, phase: int, position: int) -> None:
        self.nit += 1
        if self._callback is None:
            return
        program = self._program
        columns, weights = program.basis.direction(position)
        direction = weights * program.metric[columns] / program.lengths[position]
        x = program.x()
        try:
            self._callback(
                SimplexStep(self.nit, phase, int(position), columns.copy(), direction, x, float(self._c @ x))
            )
        except StopIteration:
            self.stopped = True
