"""`scipy.optimize.linprog`'s arguments as a Problem."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from .._base import Floats, as_floats
from .._sparse import CSC, MatrixLike, Sparse, VectorLike, as_csc, entry_columns
from ._problem import Problem, checked_vector
from ._result import Progress, Result
from ._simplex import Basis
from ._solve import OPTION_NAMES, solve

Bounds = Sequence[float | None]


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
    *,
    basis: Basis | None = None,
) -> Result:
    """Minimizes c x with A_ub x <= b_ub, A_eq x = b_eq and bounds on x, as `scipy.optimize.linprog` does.

    The matrices may be dense or sparse. `bounds` is one (lower, upper) pair for all variables or a pair
    for each, with None for no bound. `method`, `callback`, `basis` and the keys of `options` are those of
    `Problem.solve`; other keys are ignored, all but "presolve" with a warning. In the result's `basis` and
    `farkas` the rows of A_ub come before those of A_eq.

    Raises ValueError or TypeError, naming the entry, for a wrong shape, NaN, or an infinite coefficient.

    >>> result = linprog([-1, -2], A_ub=[[1, 1]], b_ub=[4], bounds=(0, 3))
    >>> result.fun, result.x, result.ineqlin.marginals
    (-7.0, array([1., 3.]), array([-1.]))
    """
    cost = _squeezed(c, "c")
    n = len(cost)
    inequalities, upper = _constraints(A_ub, b_ub, "ub", n)
    equalities, target = _constraints(A_eq, b_eq, "eq", n)
    problem = Problem(
        cost,
        _stacked(inequalities, equalities),
        np.concatenate([np.full(len(upper), -np.inf), target]),
        np.concatenate([upper, target]),
        *_bounds(bounds, n),
    )
    return solve(problem, method, basis, callback, _known_options(options))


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
    if bounds is None or (isinstance(bounds, list | tuple) and not bounds):
        bounds = (0, None)
    pairs = _pairs(bounds)
    if pairs.shape in ((2,), (1, 2), (2, 1)):
        pairs = np.broadcast_to(pairs.ravel(), (n, 2))
    if pairs.shape != (n, 2):
        raise ValueError(f"bounds must be one (lower, upper) pair or {n} of them, not of shape {pairs.shape}")
    lower, upper = np.where(np.isnan(pairs), [-np.inf, np.inf], pairs).T
    return lower, upper


def _pairs(bounds: Any) -> Floats:
    """The bounds as numbers, with NaN for None."""
    missing = np.False_
    if not isinstance(bounds, np.ndarray) or bounds.dtype == object:
        given = np.array(bounds, dtype=object)
        missing = np.equal(given, np.array(None))
        bounds = np.where(missing, 0, given).tolist()
    pairs = as_floats(bounds, "bounds")
    if (bad := np.argwhere(np.isnan(pairs))).size:
        raise ValueError(f"bounds{bad[0].tolist()} is nan; write None for no bound")
    return np.where(missing, np.nan, pairs)


def _known_options(options: Mapping[str, Any] | None) -> dict[str, Any]:
    if options is None:
        return {}
    if not isinstance(options, Mapping):
        raise TypeError(f"options must be a dict, not {type(options).__name__}")
    # SciPy's "presolve" changes no answer, so it passes in silence.
    if unknown := [name for name in options if name not in (*OPTION_NAMES, "presolve")]:
        warnings.warn(f"linprog ignores the options {unknown}; it knows {list(OPTION_NAMES)}", stacklevel=3)
    return {name: value for name, value in options.items() if name in OPTION_NAMES}
