"""What elimination leaves behind, dense or sparse."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from .._base import Floats, Indices
from .._sparse import Matrix


@dataclass
class Echelon(ABC):
    """The pivots of a matrix whose rows have unit length.

    Row rows[t] has the set sets[t] and the direction D[t]. The other rows are dependent. weights[i] is the
    length of the multipliers that reduced row i, by which errors in the other rows reach it.
    """

    rows: Indices
    sets: list[Indices]
    D: Matrix
    weights: Floats

    @abstractmethod
    def solve(self, b: Floats) -> Floats:
        """D' inv(A[rows] D') b[rows], for b of shape (m, k)."""

    @abstractmethod
    def tableau(self, b: Floats) -> Matrix:
        """[A | b] after the last step, with zeros in the dependent rows."""

    @abstractmethod
    def projector(self) -> Matrix:
        """D' inv(A[rows] D') A[rows]."""
