"""A pseudo-basis's factors on `bflib.SCFINT`, the Schur-complement factorization of Makhorin's paper."""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import factorize
from ..._base import Floats, Indices
from ..._binding import SingularMatrixError
from ..._sparse import CSC, Sparse, Vector
from ...bflib import SCFINT
from ._tuning import ROUNDING

_LU, _GIVENS = 1, 2


class SchurFactors:
    """The part of `Factorization` that a pseudo-basis uses, for a matrix that is not empty.

    SCFINT leaves it to its caller to keep the matrix, to factorize when an update is refused, and to check
    the solutions. That is done here.
    """

    def __init__(self, W: CSC, repair: bool = False) -> None:
        self._W, self._driver = Sparse.of(W), SCFINT(_LU)
        self.repaired: list[tuple[int, int]] = []
        if self._driver.factorize(W):
            # SCFINT does not tell where pivots are missing. Without `repair`, this raises the error.
            regular = factorize(W, repair=repair)
            self._W, self.repaired = Sparse.of(regular.matrix()), list(regular.repaired)
            self._factorize()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.matrix(),)

    def matrix(self) -> CSC:
        return self._W.to_csc()

    def replace_column(self, j: int, column: tuple[Indices, Floats]) -> None:
        old, m = self._W, self._W.shape[0]
        entering = Sparse.from_columns([Vector(*column)], m)
        self._W = old.beside(entering).columns(np.where(np.arange(m) == j, m, np.arange(m)))
        if self._driver.update(_GIVENS, j + 1, column[0] + 1, column[1]):
            try:
                self._factorize()
            except SingularMatrixError:
                self._W = old
                self._factorize()
                raise

    def solve(self, b: Floats, trans: str = "N") -> Floats:
        if b.ndim == 2:
            return np.array([self.solve(column, trans) for column in b.T]).reshape(b.shape[::-1]).T
        x, sound = self._refined(b, trans == "T")
        if not sound and self._driver.scf.nn:
            self._factorize()
            x = self._refined(b, trans == "T")[0]
        return x

    def solve_sparse(self, index: Indices, value: Floats, trans: str) -> tuple[Indices, Floats]:
        x = self.solve(Vector(index, value).dense(self._W.shape[0]), trans)
        return np.flatnonzero(x), x[x != 0]

    def _refined(self, b: Floats, transposed: bool) -> tuple[Floats, bool]:
        """The solution after a step of refinement, and whether that step was only rounding."""
        solve = self._driver.btran if transposed else self._driver.ftran
        x = solve(b)
        if not np.isfinite(residual := b - (x @ self._W if transposed else self._W @ x)).all():
            return x, False
        correction = solve(residual)
        return x + correction, bool(np.abs(correction).max() <= ROUNDING**0.5 * np.abs(x).max())

    def _factorize(self) -> None:
        if code := self._driver.factorize(self._W):
            raise SingularMatrixError(code - 1, [], [])
