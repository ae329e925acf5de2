"""Products of a CSC matrix and a dense vector, with the sizes that bound their rounding errors."""

from __future__ import annotations

import numpy as np

from .._base import Floats
from ._csc import CSC, entry_columns
from ._groups import Groups, sum_by


def times(A: CSC, x: Floats) -> tuple[Floats, Floats]:
    """A x and |A| |x|."""
    return _sums(A.indices, A.data * np.repeat(x, np.diff(A.indptr)), A.shape[0])


def transposed_times(A: CSC, y: Floats) -> tuple[Floats, Floats]:
    """A' y and |A|' |y|."""
    return _sums(entry_columns(A), A.data * y[A.indices], A.shape[1])


def _sums(groups: Groups, terms: Floats, count: int) -> tuple[Floats, Floats]:
    return sum_by(groups, terms, count), sum_by(groups, np.abs(terms), count)
