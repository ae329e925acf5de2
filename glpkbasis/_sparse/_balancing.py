"""Geometric scaling of a sparse matrix, on the binary orders of its entries."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._base import Floats
from ._csc import CSC, entry_columns
from ._groups import Groups

# Data that was computed has rounding errors of up to this relative size where zeros were meant.
NOISE = 1e-14
# Balancing stops when no factor moves by more than this many binary orders, or after so many passes.
_SETTLED = 0.25
_MOST_PASSES = 30


def is_noise(A: CSC) -> NDArray[np.bool_]:
    """By stored entry: whether it is negligible beside both its row and its column."""
    sizes, columns = np.abs(A.data), entry_columns(A)
    if sizes.min(initial=np.inf) > NOISE * sizes.max(initial=0.0):
        return np.zeros(len(sizes), bool)
    row_sums, col_sums = np.bincount(A.indices, sizes), np.bincount(columns, sizes)
    return np.less_equal(sizes, NOISE * np.minimum(row_sums[A.indices], col_sums[columns]))


def balanced_orders(rows: Groups, columns: Groups, orders: Floats, m: int, n: int) -> tuple[Floats, Floats]:
    """The orders to add to the rows and to the columns so that the mean order in each line is 0."""
    row_counts = np.maximum(np.bincount(rows, minlength=m), 1)
    col_counts = np.maximum(np.bincount(columns, minlength=n), 1)
    column = np.zeros(n)
    for _ in range(_MOST_PASSES):
        row = -np.bincount(rows, orders + column[columns], m) / row_counts
        before, column = column, -np.bincount(columns, orders + row[rows], n) / col_counts
        if np.abs(column - before).max(initial=0.0) <= _SETTLED:
            break
    return row, column
