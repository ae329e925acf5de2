"""What elimination leaves behind, dense or sparse."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .._base import Floats, Indices
from .._sparse import Matrix


class RowOrder(NamedTuple):
    """All rows in the order to take them, and in the same order those that are independent."""

    order: Indices
    rows: Indices


class UnsafeOrder(np.linalg.LinAlgError):
    """The rows cannot be taken as they are given."""


@dataclass
class Echelon(ABC):
    """The pivots of a matrix whose rows have unit length.

    Row rows[t] has the set sets[t] and the direction D[t]. The other rows are dependent. weights[i] is the
    length of the multipliers that reduced row i, by which errors in the other rows reach it. If the
    rows were prescribed by a RowOrder, `order` is its own, and the weights are not to be relied on.
    """

    rows: Indices
    sets: list[Indices]
    D: Matrix
    weights: Floats
    order: Indices | None = field(default=None, kw_only=True)

    def row_order(self) -> Indices:
        return np.arange(len(self.weights)) if self.order is None else self.order.copy()

    @abstractmethod
    def solve(self, b: Floats) -> Floats:
        """D' inv(A[rows] D') b[rows], for b of shape (m, k)."""

    @abstractmethod
    def tableau(self, b: Floats) -> Matrix:
        """[A | b] after the last step, with zeros in the dependent rows."""

    @abstractmethod
    def projector(self) -> Matrix:
        """D' inv(A[rows] D') A[rows]."""
