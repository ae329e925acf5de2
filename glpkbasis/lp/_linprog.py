"""`scipy.optimize.linprog`'s arguments as a Problem."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from .._base import Floats, as_floats
from .._sparse import CSC, MatrixLike, Sparse, VectorLike, as_csc, entry_columns
from ._problem import Problem, checked_vector
from ._result import Progress, Result
from ._simplex import Basis, BasisStatus, Options
from ._solve import OPTION_NAMES, solve

Bounds = Sequence[float | None]

_SCIPY_METHODS = {
    **dict.fromkeys(("highs", "highs-ds", "highs-ipm", "interior-point"), "dual"),
    **dict.fromkeys(("simplex", "revised simplex"), "primal"),
}


class SciPyBounds(Protocol):
    lb: Floats
    ub: Floats


def linprog(
    c: ArrayLike,
    A_ub: VectorLike | None = None,
    b_ub: ArrayLike | None = None,
    A_eq: MatrixLike | None = None,
    b_eq: ArrayLike | None = None,
    bounds: Bounds | Sequence[Bounds] | ArrayLike | SciPyBounds | None = (0, None),
    method: str = "dual",
    callback: Callable[[Progress], object] | None = None,
    options: Mapping[str, float | str | None] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
    *,
    basis: Basis | None = None,
) -> Result:
    """Minimizes c x with A_ub x <= b_ub, A_eq x = b_eq and bounds on x, as `scipy.optimize.linprog` does.

    The matrices may be dense or sparse. `bounds` is one (lower, upper) pair for all variables or a pair
    for each, with None or NaN for no bound. `method`, `callback`, `basis` and the keys of `options` are those
    of `Problem.solve`. SciPy's names of methods stand for "dual" or "primal", and its other options are
    ignored, all but "presolve" with a warning. Without a `basis`, the solve starts from the bounds and rows
    that are active at `x0`. In the result's `basis` and `farkas` the rows of A_ub come before those of A_eq.

    Raises ValueError or TypeError, naming the entry, for a wrong shape, NaN, an infinite coefficient, or an
    `integrality` that is not zero.

    >>> result = linprog([-1, -2], A_ub=[[1, 1]], b_ub=[4], bounds=(0, 3))
    >>> result.fun, result.x, result.ineqlin.marginals
    (-7.0, array([1., 3.]), array([-1.]))
    """
    cost = _squeezed(c, "c")
    n = len(cost)
    if integrality is not None and (integers := np.flatnonzero(_squeezed(integrality, "integrality"))).size:
        raise ValueError(f"integrality[{integers[0]}] is not 0, but there are no integer variables here")
    inequalities, upper = _constraints(A_ub, b_ub, "ub", n)
    equalities, target = _constraints(A_eq, b_eq, "eq", n)
    problem = Problem(
        cost,
        _stacked(inequalities, equalities),
        np.concatenate([np.full(len(upper), -np.inf), target]),
        np.concatenate([upper, target]),
        *_bounds(bounds, n),
    )
    start = (
        None if x0 is None else _basis_at(problem, checked_vector(_squeezed(x0, "x0"), "x0", n, finite=True))
    )
    ours = _SCIPY_METHODS.get(method.lower(), method) if isinstance(method, str) else method
    settings = _known_options(options, lenient=ours is not method)
    return solve(problem, ours, start if basis is None else basis, callback, settings)


def _basis_at(problem: Problem, x: Floats) -> Basis:
    def statuses(values: Floats, lower: Floats, upper: Floats) -> ArrayLike:
        near = Options.primal_feasibility_tolerance
        active = [values <= lower + near, values >= upper - near]
        return np.select(active, [BasisStatus.LOWER, BasisStatus.UPPER], BasisStatus.BASIC)

    rows = statuses(problem.A @ x, problem.row_lower, problem.row_upper)
    return Basis(statuses(x, problem.col_lower, problem.col_upper), rows)


def _squeezed(values: ArrayLike, name: str) -> Floats:
    return np.atleast_1d(as_floats(values, name).squeeze())


def _constraints(A: Any, b: ArrayLike | None, kind: str, n: int) -> tuple[CSC, Floats]:
    if A is None or (isinstance(A, list | tuple) and not A):
        A = np.empty((0, n))
    matrix = as_csc(A, f"A_{kind}")
    m = matrix.shape[0]
    if matrix.shape[1] != n:
        raise ValueError(f"A_{kind} must have {n} columns, as c has {n} entries, not {matrix.shape[1]}")
    right = _squeezed([] if b is None else b, f"b_{kind}")
    if right.shape != (m,):
        raise ValueError(f"b_{kind} must have shape ({m},), as A_{kind} has {m} rows, not {right.shape}")
    return matrix, checked_vector(right, f"b_{kind}", m, finite=True)


def _stacked(top: CSC, bottom: CSC) -> CSC:
    return Sparse.from_entries(
        np.concatenate([top.indices, bottom.indices + top.shape[0]]),
        np.concatenate([entry_columns(top), entry_columns(bottom)]),
        np.concatenate([top.data, bottom.data]),
        (top.shape[0] + bottom.shape[0], top.shape[1]),
    )


def _bounds(bounds: Any, n: int) -> tuple[Floats, Floats]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.stack(np.broadcast_arrays(bounds.lb, bounds.ub), axis=-1)
    if bounds is None or not (pairs := _pairs(bounds)).size:
        pairs = np.array([0, np.inf])
    if pairs.shape in ((2,), (1, 2), (2, 1)):
        pairs = np.broadcast_to(pairs.ravel(), (n, 2))
    if pairs.shape != (n, 2):
        raise ValueError(f"bounds must be one (lower, upper) pair or {n} of them, not of shape {pairs.shape}")
    lower, upper = np.where(np.isnan(pairs), [-np.inf, np.inf], pairs).T
    return lower, upper


def _pairs(bounds: Any) -> Floats:
    """The bounds as numbers, with NaN for None."""
    if not isinstance(bounds, np.ndarray) or bounds.dtype == object:
        given = np.array(bounds, dtype=object)
        bounds = np.where(np.equal(given, np.array(None)), np.nan, given).tolist()
    return as_floats(bounds, "bounds")


def _known_options(options: Mapping[str, Any] | None, *, lenient: bool) -> dict[str, Any]:
    """None stands for the default. So does a tolerance that is out of range, and if `lenient` any value."""
    if options is None:
        return {}
    if not isinstance(options, Mapping):
        raise TypeError(f"options must be a dict, not {type(options).__name__}")
    given = {name: value for name, value in options.items() if value is not None}
    # SciPy's "presolve" changes no answer, so it passes in silence.
    if unknown := {name: given[name] for name in given if name not in (*OPTION_NAMES, "presolve")}:
        _warn(
            f"Unrecognized options detected: {unknown}. They are ignored; linprog knows {list(OPTION_NAMES)}"
        )
    for name in [name for name in given if lenient or _is_tolerance(name, given[name])]:
        try:
            if name in ("disp", "presolve") and given[name] not in (False, True):
                raise ValueError(f"{name} must be True or False, not {given[name]!r}")
            if name in OPTION_NAMES:
                Options(**{name: given[name]})
        except ValueError as error:
            _warn(f"Invalid option value, so the default holds: {error}")
            del given[name]
    return {name: value for name, value in given.items() if name in OPTION_NAMES}


def _is_tolerance(name: str, value: object) -> bool:
    return (
        name in OPTION_NAMES and name.endswith("_tolerance") and isinstance(value, Real) and float(value) > 0
    )


def _warn(message: str) -> None:
    """A program that filters SciPy's kind of UserWarning has imported it."""
    category = getattr(sys.modules.get("scipy.optimize"), "OptimizeWarning", UserWarning)
    warnings.warn(message, category, stacklevel=4)
