"""The measure of accuracy that the commands print."""

import numpy as np

from .._base import Scalars
from .._sparse import CSC


def backward_error(A: CSC, x: Scalars, b: Scalars) -> float:
    """|A x - b| / (|A| |x| + |b|) in the infinity norm; the largest, if there are several columns."""
    norm = np.bincount(A.indices, np.abs(A.data)).max(initial=0)
    residual, x_size, b_size = (np.abs(v).max(axis=0, initial=0) for v in (A @ x - b, x, b))
    scale = norm * x_size + b_size
    return float(np.max(residual / np.where(scale == 0, 1, scale), initial=0))
