"""The optimality test for the special solution on a set of columns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .._base import Floats, Stored
from .._sparse import Matrix, MatrixLike, Sparse, VectorLike, as_csc
from ._arguments import as_columns, as_program
from ._extended import ROUNDING, TOLERANCE
from ._inverse import inverse
from ._pivots import Pivots
from ._tuning import RESIDUAL_CEILING


@dataclass(frozen=True, eq=False)
class Optimality(Stored):
    """The result of `check_optimality`. `x` has an entry for every column, and `reason` is a sentence."""

    optimal: bool
    x: Floats
    y: Floats
    estimates: Floats
    reason: str


def check_optimality(
    c: VectorLike, A: MatrixLike, b: VectorLike, columns: int | Iterable[int], *, pivots: Pivots = "all"
) -> Optimality:
    """Tests a set of columns K, of any size and rank, for max c x subject to A x = b and x >= 0.

    With X = inverse(A[:, K], pivots=pivots): x[K] = X b, y = X' c[K], and the estimates are A'y - c. If
    A x = b, x >= 0 and no estimate is negative, then x and y are optimal. The test is not a necessary one.
    K is taken in rising order, and sets in `pivots` count within it.

    >>> check_optimality([1, 1, 0], [[1, 1, 1]], [2], [0, 1]).x.round(12)
    array([1., 1., 0.])
    """
    costs, matrix, rhs = as_program(c, A, b)
    K = as_columns(columns, len(costs), "columns")
    chosen = matrix.columns(K) if isinstance(matrix, Sparse) else matrix[:, K]
    X = inverse(chosen, pivots=pivots)
    x = np.zeros(len(costs))
    x[K], y = X @ rhs, X.T @ costs[K]
    x[K] += X @ (rhs - chosen @ x[K])
    y += X.T @ (costs[K] - chosen.T @ y)
    estimates = matrix.T @ y - costs
    residual, allowed = rhs - matrix @ x, margin(chosen, x[K], rhs)
    if (missed := np.flatnonzero(np.abs(residual) > allowed)).size:
        reason = (
            f"A x = b has no solution on these columns: row {missed[0]} is off by {residual[missed[0]]:.3g}."
        )
    elif (abs(matrix) @ np.maximum(-x, 0.0) > allowed).any():
        reason = f"x is infeasible: x[{np.argmin(x)}] is {x.min():.3g}."
    elif (improving := np.flatnonzero(estimates < -margin(matrix.T, y, costs))).size:
        j = improving[np.argmin(estimates[improving])]
        reason = f"Column {j} has the negative estimate {estimates[j]:.3g}."
    elif not closes_gap(costs, x, rhs, y):
        reason = f"c x is {costs @ x:.3g}, but b y is {rhs @ y:.3g}."
    else:
        return Optimality(True, x, y, estimates, "x is feasible and no estimate is negative.")
    return Optimality(False, x, y, estimates, reason)


def margin(A: Matrix, x: Floats, b: Floats, negligible: float = 0.0) -> Floats:
    """How far A x may miss b, if the `negligible` share of the largest entry of b counts as zero.

    Entries of x that should be zero carry the rounding of the largest. The ceiling keeps one huge entry of
    A, x or b from excusing an error as large as the ordinary terms.
    """
    sizes = abs(A if isinstance(A, Sparse) else Sparse.of(as_csc(A, "A")))
    largest, least = np.abs(x).max(initial=0.0), np.full(len(b), np.inf)
    np.minimum.at(least, sizes.indices, sizes.data)
    ordinary = np.maximum(1.0, np.where(least < np.inf, least, 0.0) * largest)
    leaked = sizes @ np.full(len(x), ROUNDING * largest) + negligible * np.abs(b).max(initial=0.0)
    own = sizes @ (TOLERANCE * np.abs(x)) + TOLERANCE * np.abs(b)
    return own + np.minimum(leaked, RESIDUAL_CEILING * ordinary)


def closes_gap(c: Floats, x: Floats, b: Floats, y: Floats) -> bool:
    """Whether c x = b y. A residual within its margin still leaves a gap if its dual is huge."""
    terms = np.concatenate([c * x, -b * y])
    return bool(abs(terms.sum()) <= (TOLERANCE * np.abs(terms)).sum() + RESIDUAL_CEILING < np.inf)
