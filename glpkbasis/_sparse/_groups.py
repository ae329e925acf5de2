"""Reductions over the entries of a sparse matrix, grouped by their rows or columns."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .._base import Floats, Indices, Scalars

Groups = NDArray[np.integer]


def sum_by(group: Groups, terms: Scalars, count: int) -> Scalars:
    """The sum of the terms of each group."""
    if terms.dtype.kind == "c":
        sums = np.empty(count, np.complex128)
        sums.real, sums.imag = np.bincount(group, terms.real, count), np.bincount(group, terms.imag, count)
        return sums
    return np.bincount(group, terms, count).astype(np.float64, copy=False)


def largest_by(group: Groups, terms: Floats, count: int) -> Floats:
    """The largest size among the terms of each group, or zero."""
    largest = np.zeros(count)
    np.maximum.at(largest, group, np.abs(terms))
    return largest


def starts(counts: Sequence[int] | Indices) -> Indices:
    """Where groups of these sizes start when they lie one after another, and where the last ends."""
    start = np.zeros(len(counts) + 1, np.intp)
    np.cumsum(counts, out=start[1:])
    return start


def stable_order(group: Groups, count: int) -> Indices:
    """The order that sorts the entries by group. NumPy sorts 16 bits by radix, in linear time."""
    order = group.astype(np.uint16).argsort(kind="stable")
    if count > 1 << 16:
        order = order[np.argsort((group[order] >> 16).astype(np.uint16), kind="stable")]
    return order
