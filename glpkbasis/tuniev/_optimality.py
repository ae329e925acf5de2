"""The optimality test for the special solution on a set of columns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .._base import Floats, Stored
from .._sparse import Matrix, MatrixLike, Sparse, VectorLike
from ._arguments import as_columns, as_program
from ._extended import ROUNDING, TOLERANCE
from ._inverse import moore_penrose
from ._tuning import rank_tolerance


@dataclass(frozen=True, eq=False)
class Optimality(Stored):
    """The result of `check_optimality`. `x` has an entry for every column, and `reason` is a sentence."""

    optimal: bool
    x: Floats
    y: Floats
    estimates: Floats
    reason: str


def check_optimality(c: VectorLike, A: MatrixLike, b: VectorLike, columns: int | Iterable[int]) -> Optimality:
    """Tests a set of columns K, of any size and rank, for max c x subject to A x = b and x >= 0.

    With X the Moore-Penrose inverse of A[:, K]: x[K] = X b, y = X' c[K], and the estimates are A'y - c. If
    A x = b, x >= 0 and no estimate is negative, then x and y are optimal. The test is not a necessary one.

    >>> check_optimality([1, 1, 0], [[1, 1, 1]], [2], [0, 1]).x.round(12)
    array([1., 1., 0.])
    """
    costs, matrix, rhs = as_program(c, A, b)
    K = as_columns(columns, len(costs), "columns")
    chosen = matrix.columns(K) if isinstance(matrix, Sparse) else matrix[:, K]
    X = moore_penrose(chosen, rank_tolerance(None, chosen.shape))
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
    else:
        return Optimality(True, x, y, estimates, "x is feasible and no estimate is negative.")
    return Optimality(False, x, y, estimates, reason)


def margin(A: Matrix, x: Floats, b: Floats) -> Floats:
    """How far A x may miss b. Entries of x that should be zero carry the rounding of the largest."""
    uncertainty = TOLERANCE * np.abs(x) + ROUNDING * np.abs(x).max(initial=0.0)
    return abs(A) @ uncertainty + TOLERANCE * np.abs(b)
