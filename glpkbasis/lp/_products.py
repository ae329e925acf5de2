"""Products of a CSC matrix and a dense vector, with the sizes that bound their rounding errors."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats
from .._csc import CSC, entry_columns


def times(A: CSC, x: Floats) -> tuple[Floats, Floats]:
    """A x and |A| |x|."""
    return _sums(A.indices, A.data * np.repeat(x, np.diff(A.indptr)), A.shape[0])


def transposed_times(A: CSC, y: Floats) -> tuple[Floats, Floats]:
    """A' y and |A|' |y|."""
    return _sums(entry_columns(A), A.data * y[A.indices], A.shape[1])


def _sums(groups: NDArray[np.integer], terms: Floats, count: int) -> tuple[Floats, Floats]:
    return (
        np.bincount(groups, terms, count).astype(np.float64, copy=False),
        np.bincount(groups, np.abs(terms), count).astype(np.float64, copy=False),
    )
