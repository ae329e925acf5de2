"""Reductions over the entries of a sparse matrix, grouped by their rows or columns."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._base import Floats

Groups = NDArray[np.integer]


def sum_by(group: Groups, terms: Floats, count: int) -> Floats:
    """The sum of the terms of each group."""
    return np.bincount(group, terms, count).astype(np.float64, copy=False)


def largest_by(group: Groups, terms: Floats, count: int) -> Floats:
    """The largest size among the terms of each group, or zero."""
    largest = np.zeros(count)
    np.maximum.at(largest, group, np.abs(terms))
    return largest
