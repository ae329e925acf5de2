"""Runs a method on a problem and turns its claim, once confirmed, into a result."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from .._base import Floats, Status
from .._sparse import exponent
from ._problem import Problem
from ._result import Progress, Result, Sensitivity
from ._simplex import (
    METHODS,
    Basis,
    BasisStatus,
    Claim,
    Monitor,
    Options,
    Precise,
    dot,
    minimize,
    precise,
    product,
    transposed_product,
)

OPTION_NAMES = tuple(field.name for field in fields(Options))

_MESSAGES = {
    Status.OPTIMAL: "Optimization terminated successfully",
    Status.INFEASIBLE: "The problem is infeasible",
    Status.UNBOUNDED: "The problem is unbounded",
    Status.NUMERICAL: "Numerical difficulties",
}


def solve(
    problem: Problem,
    method: str,
    basis: Basis | None,
    callback: Callable[[Progress], object] | None,
    settings: Mapping[str, Any],
) -> Result:
    """`Problem.solve`, for a problem that has just been checked and that nobody else holds."""
    _check_arguments(problem, method, basis, callback, settings)
    options = Options(**settings)
    monitor = Monitor(options, None if callback is None else _observer(problem, callback))
    with np.errstate(all="ignore"):  # Overflow shows in the verdict.
        result = _result(problem, minimize(_minimization(problem), method.lower(), basis, monitor), monitor)
    if options.disp:
        print(f"{result.message} Iterations: {result.nit}. Objective: {result.fun}.")
    return result


def _check_arguments(
    problem: Problem, method: object, basis: object, callback: object, settings: Mapping[str, Any]
) -> None:
    if not isinstance(method, str) or method.lower() not in METHODS:
        raise ValueError(f"method must be one of {', '.join(map(repr, METHODS))}, not {method!r}")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be callable, not {type(callback).__name__}")
    if unknown := [name for name in settings if name not in OPTION_NAMES]:
        raise TypeError(f"unknown option {unknown[0]!r}; the options are {', '.join(OPTION_NAMES)}")
    if basis is None:
        return
    if not isinstance(basis, Basis):
        raise TypeError(f"basis must be a Basis, such as result.basis, not {type(basis).__name__}")
    if (shape := (len(basis.row_status), len(basis.col_status))) != problem.shape:
        raise ValueError(f"basis is for a problem of shape {shape}, not {problem.shape}")


def _sign(problem: Problem) -> float:
    return 1.0 if problem.sense == "min" else -1.0


def _minimization(problem: Problem) -> Problem:
    if problem.sense == "min":
        return problem
    negated = problem.copy()
    negated.c, negated.offset, negated.sense = -problem.c, -problem.offset, "min"
    return negated


def _observer(
    problem: Problem, callback: Callable[[Progress], object]
) -> Callable[[int, int, Floats], object]:
    callers_state = np.geterr()

    def observe(nit: int, phase: int, x: Floats) -> object:
        point = precise(x)
        slack, con = _residuals(problem, product(problem.A, point).high)
        progress = Progress(nit, phase, _objective(problem, point), x, slack, con)
        with np.errstate(**callers_state):
            return callback(progress)

    return observe


def _objective(problem: Problem, x: Precise) -> float:
    return float(dot(problem.c, x, problem.offset).high[0])


def _residuals(problem: Problem, activity: Floats) -> tuple[Floats, Floats]:
    """The distance of each inequality from its nearer bound, and b - A x for the equalities."""
    equality = problem.row_lower == problem.row_upper
    below_upper = problem.row_upper - activity
    return np.minimum(below_upper, activity - problem.row_lower)[~equality], below_upper[equality]


def _result(problem: Problem, claim: Claim, monitor: Monitor) -> Result:
    if claim.status == Status.LIMIT:
        message = monitor.stop_reason
    else:
        message = _MESSAGES[claim.status] + (f": {claim.reason}." if claim.reason else ".")
    result = Result(
        message=message,
        success=claim.status == Status.OPTIMAL,
        status=int(claim.status),
        nit=monitor.nit,
        ineqlin=Sensitivity(),
        eqlin=Sensitivity(),
        lower=Sensitivity(),
        upper=Sensitivity(),
        basis=claim.basis,
    )
    sign = _sign(problem)
    if claim.status == Status.INFEASIBLE and claim.farkas is not None:
        result.farkas = _normalized(claim.farkas)
    elif claim.status == Status.UNBOUNDED and claim.ray is not None and claim.x is not None:
        result.ray, result.ray_origin = _normalized(claim.ray), claim.x[0] + 0.0
    elif claim.x is not None and np.isfinite(claim.x).all():
        _add_point(result, problem, claim.x[0])
        result.fun = _objective(problem, claim.x) if claim.objective is None else sign * claim.objective + 0.0
        if claim.status == Status.OPTIMAL and claim.y is not None:
            reduced = claim.reduced
            if reduced is None:
                reduced = transposed_product(problem.A, -claim.y, sign * problem.c).high
            _add_marginals(result, problem, sign * claim.y[0] + 0.0, sign * reduced + 0.0)
    return result


def _normalized(direction: Precise) -> Floats:
    """Rounded, with its largest entry between 1 and 2."""
    return np.ldexp(direction[0], 1 - exponent(np.abs(direction[0]).max(initial=0.0))) + 0.0


def _add_point(result: Result, problem: Problem, x: Floats) -> None:
    result.x = x + 0.0  # Turns -0.0 into 0.0.
    result.row_activity = product(problem.A, precise(x)).high.copy()
    result.slack, result.con = _residuals(problem, result.row_activity)
    result.ineqlin.residual, result.eqlin.residual = result.slack, result.con
    result.lower.residual, result.upper.residual = x - problem.col_lower, problem.col_upper - x


def _add_marginals(result: Result, problem: Problem, duals: Floats, reduced: Floats) -> None:
    sign = _sign(problem)
    if result.basis is not None:
        reduced[result.basis.col_status == BasisStatus.BASIC] = 0.0
    equality = problem.row_lower == problem.row_upper
    result.row_duals, result.reduced_costs = duals, reduced
    result.ineqlin.marginals, result.eqlin.marginals = duals[~equality], duals[equality]
    result.lower.marginals = np.where((sign * reduced > 0) & np.isfinite(problem.col_lower), reduced, 0.0)
    result.upper.marginals = np.where((sign * reduced < 0) & np.isfinite(problem.col_upper), reduced, 0.0)
