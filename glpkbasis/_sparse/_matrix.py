"""The sparse arithmetic that the methods need, spelled as for NumPy arrays so that they can share code."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base import Floats, Indices, cached_property
from ._csc import CSC
from ._groups import sum_by

EPS = float(np.finfo(np.float64).eps)
# Sorting the terms of a sum costs about this many times more, per term, than a pass over a dense vector.
_SORT_COST = 16


class Vector(NamedTuple):
    """A sparse vector. Its indices rise."""

    index: Indices  # type: ignore[assignment]
    value: Floats

    def dense(self, length: int) -> Floats:
        full = np.zeros(length)
        full[self.index] = self.value
        return full

    def above(self, floor: float) -> Vector:
        """The entries larger in size than `floor`."""
        keep = np.abs(self.value) > floor
        return Vector(self.index[keep], self.value[keep])


class Sparse:
    """Compressed columns with rising indices. The arrays are shared and never changed."""

    def __init__(self, start: Indices, index: Indices, value: Floats, rows: int) -> None:
        self.start, self.index, self.value = start, index, value
        self.shape = (rows, len(start) - 1)

    @classmethod
    def of(cls, A: CSC) -> Sparse:
        return cls(A.indptr.astype(np.intp), A.indices.astype(np.intp), A.data, A.shape[0])

    @classmethod
    def from_columns(cls, columns: Sequence[Vector], rows: int) -> Sparse:
        index = np.concatenate([np.empty(0, np.intp), *(column.index for column in columns)])
        value = np.concatenate([np.empty(0), *(column.value for column in columns)])
        return cls(_starts([len(column.index) for column in columns]), index, value, rows)

    @classmethod
    def from_entries(cls, row: Indices, column: Indices, value: Floats, shape: tuple[int, int]) -> Sparse:
        """No position may occur twice."""
        order = np.lexsort((row, column))
        return cls(_starts(np.bincount(column, minlength=shape[1])), row[order], value[order], shape[0])

    @classmethod
    def from_dense(cls, A: Floats) -> Sparse:
        column, row = np.nonzero(A.T)
        return cls.from_entries(row, column, A[row, column], (A.shape[0], A.shape[1]))

    @classmethod
    def identity(cls, order: int) -> Sparse:
        return cls(np.arange(order + 1), np.arange(order), np.ones(order), order)

    @cached_property
    def owner(self) -> Indices:
        """The column of each entry."""
        return np.repeat(np.arange(self.shape[1]), np.diff(self.start))

    @cached_property
    def T(self) -> Sparse:
        return Sparse.from_entries(self.owner, self.index, self.value, self.shape[::-1])

    def __matmul__(self, x: Floats) -> Floats:
        if x.ndim == 1:
            return sum_by(self.index, self.value * x[self.owner], self.shape[0])
        product = np.empty((self.shape[0], x.shape[1]))
        for k in range(x.shape[1]):
            product[:, k] = self @ x[:, k]
        return product

    def __abs__(self) -> Sparse:
        return Sparse(self.start, self.index, np.abs(self.value), self.shape[0])

    def column(self, j: int) -> Vector:
        entries = slice(self.start[j], self.start[j + 1])
        return Vector(self.index[entries], self.value[entries])

    def columns(self, chosen: Indices) -> Sparse:
        """A[:, chosen]."""
        counts = self.start[chosen + 1] - self.start[chosen]
        start = _starts(counts)
        entries = np.repeat(self.start[chosen] - start[:-1], counts) + np.arange(start[-1])
        return Sparse(start, self.index[entries], self.value[entries], self.shape[0])

    def rows(self, chosen: Indices) -> Sparse:
        """A[chosen]."""
        return self.T.columns(chosen).T

    def beside(self, other: Sparse) -> Sparse:
        """[A | other]."""
        start = np.concatenate([self.start, other.start[1:] + self.start[-1]])
        index, value = np.concatenate([self.index, other.index]), np.concatenate([self.value, other.value])
        return Sparse(start, index, value, self.shape[0])

    def with_values(self, value: Floats) -> Sparse:
        return Sparse(self.start, self.index, value, self.shape[0])

    def combine(self, weights: Vector) -> Vector:
        """A @ weights, at a cost that follows the entries used. Sums that cancel to rounding are dropped."""
        if len(weights.index) == 1:
            index, value = self.column(weights.index[0])
            return Vector(index, value * weights.value[0])
        used = self.columns(weights.index)
        terms = used.value * np.repeat(weights.value, np.diff(used.start))
        if _SORT_COST * len(terms) < self.shape[0]:
            index, group = np.unique(used.index, return_inverse=True)
        else:
            index, group = np.arange(self.shape[0]), used.index
        sums = sum_by(group, terms, len(index))
        keep = np.abs(sums) > EPS * sum_by(group, np.abs(terms), len(index))
        return Vector(index[keep], sums[keep])

    def times(self, other: Sparse) -> Sparse:
        columns = [self.combine(other.column(j)) for j in range(other.shape[1])]
        return Sparse.from_columns(columns, self.shape[0])

    def toarray(self) -> Floats:
        dense = np.zeros(self.shape)
        dense[self.index, self.owner] = self.value
        return dense

    def to_csc(self) -> CSC:
        return CSC(self.start.astype(np.int32), self.index.astype(np.int32), self.value.copy(), self.shape)


Matrix = Floats | Sparse


def public(A: Matrix) -> Floats | CSC:
    """A copy for the caller."""
    return A.to_csc() if isinstance(A, Sparse) else A.copy()


def _starts(counts: Sequence[int] | Indices) -> Indices:
    start = np.zeros(len(counts) + 1, np.intp)
    np.cumsum(counts, out=start[1:])
    return start
