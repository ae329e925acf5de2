"""Semi-inverses and the Moore-Penrose inverse, as operators."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import Floats, Stored
from .._binding import tall_copy
from .._sparse import (
    EPS,
    Matrix,
    MatrixLike,
    Sparse,
    VectorLike,
    as_right_sides,
    exponent,
    in_range,
    is_sparse,
    unit_rows,
)
from . import _dense_inverse, _sparse_inverse
from ._arguments import as_matrix
from ._echelon import RowOrder
from ._pivots import PivotRule, Pivots
from ._row_order import RowOrders, most_accurate
from ._tuning import MODERATE, probe, rank_tolerance, residual_tolerance


class SemiInverse(Stored):
    """An n by m operator X, made by `inverse`. It fits `scipy.sparse.linalg.aslinearoperator`.

    `X @ b` takes b of shape (m,) or (m, k), and `b @ X` the transposed shapes. `rank` is that of A.
    """

    dtype = np.dtype(np.float64)
    __array_ufunc__ = None  # Makes NumPy leave b @ X to __rmatmul__.

    def __init__(
        self,
        factors: Sequence[Floats | _sparse_inverse.Factor],
        exponent: int,
        shape: tuple[int, ...],
        rank: int,
    ) -> None:
        self._factors, self._exponent = factors, exponent
        self.shape, self.rank = shape, rank

    @property
    def T(self) -> SemiInverse:
        """The transposed operator."""
        factors = [factor.T for factor in reversed(self._factors)]
        return SemiInverse(factors, self._exponent, self.shape[::-1], self.rank)

    def __matmul__(self, b: VectorLike) -> Floats:
        # For a small matrix, the checks and the scaling below take longer than the product.
        if type(b) is np.ndarray and b.shape == self.shape[1:] and b.dtype == self.dtype:
            if abs(self._exponent) < MODERATE and 2.0**-MODERATE < np.vdot(b, b) < 2.0**MODERATE:
                if np.vdot(x := self._times(b), x) < np.inf:
                    return x * 2.0**self._exponent
        x = as_right_sides(b, self.shape[1], "b")
        size = exponent(np.abs(x).max(axis=0, initial=0.0))
        return in_range(self._times(np.ldexp(x, -size)), size + self._exponent)

    def _times(self, x: Floats) -> Floats:
        for factor in reversed(self._factors):
            x = factor @ x
        return x

    def __rmatmul__(self, b: ArrayLike) -> Floats:
        return (self.T @ np.transpose(b)).T

    def matvec(self, b: VectorLike) -> Floats:
        """X @ b."""
        return self @ b

    def rmatvec(self, b: VectorLike) -> Floats:
        """X.T @ b."""
        return self.T @ b

    matmat, rmatmat = matvec, rmatvec

    def toarray(self) -> Floats:
        """X as a dense array."""
        n, m = self.shape
        return self @ np.eye(m) if m <= n else np.eye(n) @ self

    def __repr__(self) -> str:
        return f"<SemiInverse of shape {self.shape} and rank {self.rank}>"


def inverse(A: MatrixLike, *, pivots: Pivots = "all", tol: float | None = None) -> SemiInverse:
    """The semi-inverse X = D' pinv(A D') of an m by n matrix, where D comes from the rows of A'A.

    A X A = A, X A X = X and A X is symmetric, so X @ b is a least-squares solution. With `pivots="all"` X is
    the Moore-Penrose inverse. Other `pivots` are as for `eliminate`, and apply to the n rows of A'A, which
    is never formed. Singular values up to `tol` times the largest count as zero. A sparse A stays sparse.

    >>> inverse([[1, 1], [1, 1]]).toarray().round(12)
    array([[0.25, 0.25],
           [0.25, 0.25]])
    """
    full = isinstance(pivots, str) and pivots == "all"
    if full and is_sparse(A):
        return _of_sparse(A, tol)
    matrix = as_matrix(A)
    tol = rank_tolerance(tol, matrix.shape)
    if full:
        return moore_penrose(matrix, tol)
    rule = PivotRule(pivots, (matrix.shape[1],) * 2)
    scaled, size = _at_most_one(matrix)
    normal: _sparse_inverse.NormalRows | _dense_inverse.NormalRows
    if isinstance(scaled, Sparse):
        normal = _sparse_inverse.NormalRows(scaled, size, tol)
    else:
        normal = _dense_inverse.NormalRows(scaled, size, tol)
    sizes: Matrix = abs(scaled) if isinstance(scaled, Sparse) else np.abs(scaled)
    b = probe(matrix.shape[0])
    # Rounding leaves the residual of any least-squares solution uncertain by EPS times the condition number.
    expected = max(residual_tolerance(tol), EPS * normal.condition) * np.linalg.norm(np.abs(b).T @ sizes)

    def attempt(plan: RowOrder | None) -> tuple[SemiInverse, float]:
        assert plan is not None
        X = within(scaled, normal.directions(plan.rows, rule))
        gradient = np.linalg.norm(scaled.T @ (b - scaled @ (X @ b)))
        error = np.inf if X.rank != normal.rank else gradient and gradient / expected
        return SemiInverse(X._factors, X._exponent - size, X.shape, X.rank), float(error)

    # Rows of A'A depend on each other as the columns of A do. The rank has been decided already.
    orders = RowOrders(unit_rows(normal.row_basis.T)[0], min(tol, rank_tolerance(None, matrix.shape)))
    return most_accurate(orders.safe(), attempt, rule)


def moore_penrose(A: Matrix, tol: float) -> SemiInverse:
    if isinstance(A, Sparse):
        return _of_sparse(A.to_csc(), tol)
    scaled, size = _at_most_one(A)
    factors, rank = _dense_inverse.moore_penrose_factors(np.asarray(scaled), tol)
    return SemiInverse(factors, -size, A.shape[::-1], rank)


def _of_sparse(A: Any, tol: float | None) -> SemiInverse:
    tall, size = tall_copy(A)
    factors, rank = _sparse_inverse.moore_penrose_factors(tall, rank_tolerance(tol, tall.shape))
    X = SemiInverse(factors, -size, tall.shape[::-1], rank)
    return X if tall.shape == A.shape else X.T


def within(A: Matrix, D: Matrix) -> SemiInverse:
    """D' pinv(A D'): least squares within the row space of D. The columns of A D' are independent."""
    span: Matrix
    if isinstance(A, Sparse) and isinstance(D, Sparse):
        span = D.T
        inner = moore_penrose(A.times(span), EPS)
    else:
        span = _dense_inverse.orthonormal_columns(np.asarray(D))
        inner = moore_penrose(A @ span, EPS)
    return SemiInverse([span, *inner._factors], inner._exponent, A.shape[::-1], inner.rank)


def _at_most_one(A: Matrix) -> tuple[Matrix, int]:
    """A over the power of two that brings its largest entry just below 1, and the exponent."""
    entries = A.data if isinstance(A, Sparse) else A
    size = int(exponent(np.abs(entries).max(initial=0.0)))
    scaled = np.ldexp(entries, -size)
    return (A.with_values(scaled) if isinstance(A, Sparse) else scaled), size
