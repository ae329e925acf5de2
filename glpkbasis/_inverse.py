"""The inverse of a factorized matrix, as an operator."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._base import Scalars, Stored, as_scalars
from ._sparse import MatrixLike, VectorLike, as_right_sides, is_sparse

if TYPE_CHECKING:
    from ._factorization import Factorization


class Inverse(Stored):
    """The operator X = inv(A), made by `Factorization.inverse`. It follows every change of A.

    `X @ b` takes b of shape (n,) or (n, k), and `b @ X` the transposed shapes. Each product is a solve, with
    a dense result. SciPy takes X wherever it takes a `LinearOperator`.
    """

    __array_ufunc__ = None  # so that `array @ X` reaches __rmatmul__

    def __init__(
        self, factorization: Factorization, transposed: bool = False, conjugated: bool = False
    ) -> None:
        self._factorization, self._transposed, self._conjugated = factorization, transposed, conjugated

    @property
    def shape(self) -> tuple[int, int]:
        """That of the current matrix."""
        return self._factorization.shape

    @property
    def dtype(self) -> np.dtype[np.float64] | np.dtype[np.complex128]:
        """That of the current matrix."""
        return self._factorization.dtype

    @property
    def T(self) -> Inverse:
        """The transposed operator."""
        return Inverse(self._factorization, not self._transposed, self._conjugated)

    @property
    def H(self) -> Inverse:
        """The adjoint: the transposed and conjugated operator."""
        return Inverse(self._factorization, not self._transposed, not self._conjugated)

    def __matmul__(self, b: VectorLike) -> Scalars:
        solve = self._factorization.solve
        if self._transposed:
            return solve(b, "H" if self._conjugated else "T")
        if self._conjugated:
            return solve(as_right_sides(b, self.shape[0], "b", allow_complex=True).conj()).conj()
        return solve(b)

    def __rmatmul__(self, b: MatrixLike) -> Scalars:
        rows: Any = b if is_sparse(b) else as_scalars(b, "b")
        shape, n = np.shape(rows), self.shape[0]
        if len(shape) not in (1, 2) or shape[-1] != n:
            raise ValueError(f"b must have shape ({n},) or (k, {n}), not {shape}")
        return (self.T @ rows.T).T

    def matvec(self, b: VectorLike) -> Scalars:
        """X @ b."""
        return self @ b

    def rmatvec(self, b: VectorLike) -> Scalars:
        """X.H @ b."""
        return self.H @ b

    matmat, rmatmat = matvec, rmatvec

    def __repr__(self) -> str:
        view = ("", " conjugated", " transposed", " adjoint")[2 * self._transposed + self._conjugated]
        return f"<Inverse{view} of order {self.shape[0]}, {self.dtype}>"
