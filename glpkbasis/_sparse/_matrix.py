"""The sparse arithmetic that the methods need, spelled as for NumPy arrays so that they can share code."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base import Floats, Indices, cached_property
from ._csc import CSC
from ._groups import Groups, stable_order, starts, sum_by
from ._tuning import SORT_COST

EPS = float(np.finfo(np.float64).eps)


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


class Sparse(CSC):
    """A `CSC` that is known to be sound, with rising indices, and whose arrays are shared and never changed.

    So it is not checked when it is used, and it keeps its transpose. Users get a plain copy, by `to_csc`.
    """

    indptr: Indices
    indices: Indices

    def __init__(self, start: Indices, index: Indices, value: Floats, rows: int) -> None:
        self.indptr, self.indices, self.data = start, index, value
        self.shape = (rows, len(start) - 1)

    @classmethod
    def of(cls, A: CSC) -> Sparse:
        return cls(A.indptr.astype(np.intp), A.indices.astype(np.intp), A.data, A.shape[0])

    @classmethod
    def from_columns(cls, columns: Sequence[Vector], rows: int) -> Sparse:
        index = np.concatenate([np.empty(0, np.intp), *(column.index for column in columns)])
        value = np.concatenate([np.empty(0), *(column.value for column in columns)])
        return cls(starts([len(column.index) for column in columns]), index, value, rows)

    @classmethod
    def from_entries(cls, row: Groups, column: Groups, value: Floats, shape: tuple[int, int]) -> Sparse:
        """Entries in any order. If a position occurs twice, the result is fit only for `as_csc`."""
        order = np.lexsort((row, column))
        start = starts(np.bincount(column, minlength=shape[1]))
        return cls(start, row[order].astype(np.intp, copy=False), value[order], shape[0])

    @classmethod
    def identity(cls, order: int) -> Sparse:
        return cls(np.arange(order + 1), np.arange(order), np.ones(order), order)

    @cached_property
    def owner(self) -> Indices:
        """The column of each entry."""
        return np.arange(self.shape[1]).repeat(self.indptr[1:] - self.indptr[:-1])

    @cached_property
    def T(self) -> Sparse:
        m, n = self.shape
        order = stable_order(self.indices, m)
        return Sparse(starts(np.bincount(self.indices, minlength=m)), self.owner[order], self.data[order], n)

    def _entries(self) -> tuple[Groups, Groups, Floats]:
        return self.indices, self.owner, self.data

    def __abs__(self) -> Sparse:
        return Sparse(self.indptr, self.indices, np.abs(self.data), self.shape[0])

    def column(self, j: int) -> Vector:
        entries = slice(self.indptr[j], self.indptr[j + 1])
        return Vector(self.indices[entries], self.data[entries])

    def columns(self, chosen: Indices) -> Sparse:
        """A[:, chosen]."""
        first = self.indptr[chosen]
        counts = self.indptr[1:][chosen] - first
        start = starts(counts)
        entries = (first - start[:-1]).repeat(counts) + np.arange(start[-1])
        return Sparse(start, self.indices[entries], self.data[entries], self.shape[0])

    def rows(self, chosen: Indices) -> Sparse:
        """A[chosen]."""
        return self.T.columns(chosen).T

    def beside(self, other: Sparse) -> Sparse:
        """[A | other]."""
        start = np.concatenate([self.indptr, other.indptr[1:] + self.indptr[-1]])
        index, value = np.concatenate([self.indices, other.indices]), np.concatenate([self.data, other.data])
        return Sparse(start, index, value, self.shape[0])

    def with_values(self, value: Floats) -> Sparse:
        other = Sparse(self.indptr, self.indices, value, self.shape[0])
        if "owner" in vars(self):
            vars(other)["owner"] = self.owner
        return other

    def combine(self, weights: Vector) -> Vector:
        """A @ weights, at a cost that follows the entries used. Sums that cancel to rounding are dropped."""
        if len(weights.index) == 1:
            index, value = self.column(weights.index[0])
            return Vector(index, value * weights.value[0])
        used = self.columns(weights.index)
        terms = used.data * np.repeat(weights.value, np.diff(used.indptr))
        if SORT_COST * len(terms) < self.shape[0]:
            index, group = np.unique(used.indices, return_inverse=True)
        else:
            index, group = np.arange(self.shape[0]), used.indices
        sums = sum_by(group, terms, len(index))
        keep = np.abs(sums) > EPS * sum_by(group, np.abs(terms), len(index))
        return Vector(index[keep], sums[keep])

    def times(self, other: Sparse) -> Sparse:
        columns = [self.combine(other.column(j)) for j in range(other.shape[1])]
        return Sparse.from_columns(columns, self.shape[0])

    def to_csc(self) -> CSC:
        return CSC(self.indptr.astype(np.int32), self.indices.astype(np.int32), self.data.copy(), self.shape)


Matrix = Floats | Sparse


def public(A: Matrix) -> Floats | CSC:
    """A copy for the caller."""
    return A.to_csc() if isinstance(A, Sparse) else A.copy()
