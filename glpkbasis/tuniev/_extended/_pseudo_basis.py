"""A basis whose columns are combinations of columns of A."""

from typing import Literal

import numpy as np

from ... import Factorization, factorize
from ..._base import Floats, Indices
from ..._sparse import Sparse, Vector, sum_by
from ._scfint import SchurFactors

Engine = Literal["auto", "scfint"]
MIXED = -1
_ONE = np.ones(1)


def unit(j: int) -> Vector:
    return Vector(np.array([j]), _ONE)


class PseudoBasis:
    """W = [A | I] D', factorized, where row p of D is the direction in position p.

    The tableau is inv(W) [A | I]. `extended` is [A | I], so column n + i is the unit vector of row i.
    columns[p] is the column in position p if its direction is a unit vector, and MIXED otherwise.
    """

    def __init__(self, A: Sparse, columns: Indices | None = None, engine: Engine = "auto") -> None:
        """Starts from the identity, or from m columns, of which unit vectors replace any dependent ones."""
        m, n = A.shape
        self.extended = A.beside(Sparse.identity(m))
        self.columns = np.arange(n, n + m) if columns is None else columns.copy()
        self._mixed: dict[int, Vector] = {}
        W = self.extended.columns(self.columns).to_csc()
        self.factors: Factorization | SchurFactors
        self.factors = SchurFactors(W, repair=True) if engine == "scfint" and m else factorize(W, repair=True)
        for position, row in self.factors.repaired:
            self.columns[position] = n + row

    def direction(self, position: int) -> Vector:
        return self._mixed[position] if position in self._mixed else unit(self.columns[position])

    def leading_columns(self) -> Indices:
        """The column that weighs most in each direction."""
        columns = self.columns.copy()
        for position, (index, value) in self._mixed.items():
            columns[position] = index[np.argmax(np.abs(value))]
        return columns

    def replace(self, position: int, direction: Vector) -> None:
        """One step of elimination. A SingularMatrixError leaves the pseudo-basis as it was."""
        self.factors.replace_column(position, (*self.extended.combine(direction),))
        if len(direction.index) == 1 and direction.value[0] == 1.0:
            self.columns[position] = direction.index[0]
            self._mixed.pop(position, None)
        else:
            self.columns[position] = MIXED
            self._mixed[position] = direction

    def renew(self) -> None:
        """Factorizes anew, and frees the old factors first. So a failure leaves the pseudo-basis unusable."""
        W, on_scfint = self.factors.matrix(), isinstance(self.factors, SchurFactors)
        del self.factors
        self.factors = SchurFactors(W) if on_scfint else factorize(W)

    def solve(self, b: Floats) -> Floats:
        """inv(W) b."""
        return self.factors.solve(b)

    def solve_transposed(self, c: Floats) -> Floats:
        """inv(W') c."""
        return self.factors.solve(c, "T")

    def multipliers(self, position: int) -> Vector:
        """A row of inv(W): the multiples of the rows of A that add up to that row of the tableau."""
        index, value = self.factors.solve_sparse(*unit(position), "T")
        order = np.argsort(index)
        return Vector(index[order], value[order])

    def refined_multipliers(self, position: int) -> Vector:
        """The same from a dense solve, which costs more and checks its residual."""
        row = self.solve_transposed(unit(position).dense(len(self.columns)))
        return Vector(np.flatnonzero(row), row[row != 0])

    def expand(self, t: Floats) -> Floats:
        """D' t: from a value for each position to one for each column of [A | I]."""
        positions, columns, weights = self._entries()
        return sum_by(columns, weights * t[positions], self.extended.shape[1])

    def project(self, c: Floats) -> Floats:
        """D c: from a value for each column of [A | I] to one for each position."""
        positions, columns, weights = self._entries()
        return sum_by(positions, weights * c[columns], len(self.columns))

    def _entries(self) -> tuple[Indices, Indices, Floats]:
        plain = np.flatnonzero(self.columns != MIXED)
        mixed = Sparse.from_columns(list(self._mixed.values()), self.extended.shape[1])
        return (
            np.concatenate([plain, np.fromiter(self._mixed, np.intp)[mixed.owner]]),
            np.concatenate([self.columns[plain], mixed.indices]),
            np.concatenate([np.ones(len(plain)), mixed.data]),
        )
