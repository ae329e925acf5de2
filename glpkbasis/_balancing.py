"""Geometric scaling of a sparse matrix, on the binary orders of its entries."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats

# Balancing stops when no factor moves by more than this many binary orders, or after so many passes.
_SETTLED = 0.25
_MOST_PASSES = 30


def balanced_orders(
    rows: NDArray[np.integer], columns: NDArray[np.integer], orders: Floats, m: int, n: int
) -> tuple[Floats, Floats]:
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
