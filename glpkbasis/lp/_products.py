"""Products of a CSC matrix and a dense vector, with the sizes that bound their rounding errors."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats
from .._csc import CSC, entry_columns

# Data that was computed has rounding errors of up to this relative size where zeros were meant.
NOISE = 1e-14


def times(A: CSC, x: Floats) -> tuple[Floats, Floats]:
    """A x and |A| |x|."""
    return _sums(A.indices, A.data * np.repeat(x, np.diff(A.indptr)), A.shape[0])


def transposed_times(A: CSC, y: Floats) -> tuple[Floats, Floats]:
    """A' y and |A|' |y|."""
    return _sums(entry_columns(A), A.data * y[A.indices], A.shape[1])


def is_noise(A: CSC) -> NDArray[np.bool_]:
    """By stored entry: whether it is negligible beside both its row and its column."""
    sizes, columns = np.abs(A.data), entry_columns(A)
    if sizes.min(initial=np.inf) > NOISE * sizes.max(initial=0.0):
        return np.zeros(len(sizes), bool)
    row_sums, col_sums = np.bincount(A.indices, sizes), np.bincount(columns, sizes)
    return np.less_equal(sizes, NOISE * np.minimum(row_sums[A.indices], col_sums[columns]))


def _sums(groups: NDArray[np.integer], terms: Floats, count: int) -> tuple[Floats, Floats]:
    return (
        np.bincount(groups, terms, count).astype(np.float64, copy=False),
        np.bincount(groups, np.abs(terms), count).astype(np.float64, copy=False),
    )
