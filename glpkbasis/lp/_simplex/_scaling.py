"""Scales a problem so that one set of absolute tolerances suits it. All factors are powers of two."""

from __future__ import annotations

import numpy as np

from ..._base import Floats
from ..._sparse import CSC, NOISE, equilibrated_orders, is_noise
from ._method import LinearProgram
from ._tuning import MOST_ORDERS, TYPICAL_ORDERS, WELL_SCALED


class Scaling:
    """The scaled problem has the matrix diag(row) A diag(column), x / column and costs cost * column * c."""

    def __init__(self, row: Floats, column: Floats, cost: float) -> None:
        self.row, self.column, self.cost = row, column, cost

    @classmethod
    def none(cls, problem: LinearProgram) -> Scaling:
        m, n = problem.shape
        return cls(np.ones(m), np.ones(n), 1.0)

    @classmethod
    def balanced(cls, problem: LinearProgram) -> Scaling:
        row, column = scale_factors(problem.A)
        bounds = np.concatenate([problem.row_lower, problem.row_upper, problem.col_lower, problem.col_upper])
        unit = _to_typical(bounds, np.concatenate([row, row, 1 / column, 1 / column]))
        return cls(row * unit, column / unit, _to_typical(problem.c, column) * unit)


def scale_factors(A: CSC) -> tuple[Floats, Floats]:
    """Factors for rows and columns that bring the entries near 1, and the largest of each column to it."""
    m, n = A.shape
    orders = np.log2(np.abs(A.data))
    if np.abs(orders[~is_noise(A)]).max(initial=0.0) <= WELL_SCALED:
        return np.ones(m), np.ones(n)
    row, column = equilibrated_orders(A)
    return _power_of_two(row), _power_of_two(column)


def _power_of_two(orders: Floats | float) -> Floats:
    return np.exp2(np.rint(orders).clip(-MOST_ORDERS, MOST_ORDERS))


def _to_typical(values: Floats, scale: Floats) -> float:
    """A further factor for scaled bounds or costs. Each size counts once, so that no "big M" rules."""
    telling = np.isfinite(values) & (np.abs(values) > NOISE)
    orders = np.unique(np.rint(np.log2(np.abs(values[telling] * scale[telling]))))
    if not orders.size:
        return 1.0
    small, large = orders[len(orders) // 4], orders[-1]
    return float(_power_of_two(max(TYPICAL_ORDERS[0] - large, 0.0) + min(TYPICAL_ORDERS[1] - small, 0.0)))
