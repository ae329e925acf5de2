"""Semi-inverses of a sparse matrix, as products of sparse solves. The entries of A are at most 1."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .. import Factorization, factorize
from .._base import Floats, Indices
from .._binding import SingularMatrixError, rook_pivots
from .._sparse import Sparse, Vector, length
from ._extended import PseudoBasis
from ._pivots import PivotRule
from ._sparse_elimination import ill_conditioned, take_step
from ._tuning import AFFORDABLE_CONDITION, AUGMENTED_REFINEMENTS, CONVERGED, SMALL_NULLITY, rank_tolerance


@dataclass(frozen=True)
class BlockOfInverse:
    """Multiplies by inv(M)[outputs, inputs], or by inv(M')[outputs, inputs] if `transposed`."""

    M: Sparse
    factors: Factorization
    outputs: slice | Indices
    inputs: slice | Indices
    transposed: bool = False

    @property
    def T(self) -> BlockOfInverse:
        return replace(self, outputs=self.inputs, inputs=self.outputs, transposed=not self.transposed)

    def __matmul__(self, b: Floats) -> Floats:
        M, trans = self.M, "T" if self.transposed else "N"
        padded = np.zeros((M.shape[0], *b.shape[1:]))
        padded[self.inputs] = b
        x = self.factors.solve(padded, trans)
        for _ in range(AUGMENTED_REFINEMENTS):
            correction = self.factors.solve(padded - ((x.T @ M).T if self.transposed else M @ x), trans)
            x += correction
            change, size = (np.abs(v[self.outputs]).max(axis=0) for v in (correction, x))
            if (change <= CONVERGED * size).all():
                break
        return x[self.outputs]


@dataclass(frozen=True)
class Deflation:
    """Multiplies by I - Q Q', where the columns of Q are orthonormal."""

    Q: Floats

    @property
    def T(self) -> Deflation:
        return self

    def __matmul__(self, b: Floats) -> Floats:
        return b - self.Q @ (self.Q.T @ b)


Factor = Sparse | BlockOfInverse | Deflation


def moore_penrose_factors(A: Sparse, tol: float) -> tuple[list[Factor], int]:
    """The factors of pinv(A) = pinv(A[I, :]) A[I, J] pinv(A[:, J]), and the rank.

    An outer factor is a solve with an augmented matrix. If the null space on its side is small, it is
    cheaper to project that out and to solve with A[I, J], which then cancels the middle factor.
    """
    try:
        return _factors(A, tol)
    except SingularMatrixError:
        if tol >= (default := rank_tolerance(None, A.shape)):
            raise
        return _factors(A, default)  # The tolerance has let rounding errors count as singular values.


def _factors(A: Sparse, tol: float) -> tuple[list[Factor], int]:
    m, n = A.shape
    rows, columns, condition = rook_pivots(A, tol)
    rows, columns, rank, least = np.sort(rows), np.sort(columns), len(rows), 1.0 / condition
    if rank == 0:
        return [A.T.with_values(np.zeros(len(A.data)))], 0
    few_rows, few_columns = m - rank <= SMALL_NULLITY, n - rank <= SMALL_NULLITY
    if rank == n and not few_rows:
        return [_least_squares(A, least)], rank
    if rank == m and not few_columns:
        return [_least_squares(A.T, least).T], rank
    upper, left = A.rows(rows), A.columns(columns)
    block = upper.columns(columns)
    if not (few_rows or few_columns):
        return [_least_squares(upper.T, least).T, block, _least_squares(left, least)], rank
    core = BlockOfInverse(block, factorize(block.to_csc()), slice(None), slice(None))
    first = _embedding(upper, columns, core) if few_columns else [_least_squares(upper.T, least).T]
    last = _embedding(left.T, rows, core.T) if few_rows else [_least_squares(left, least).T]
    middle = [core] if few_rows and few_columns else []
    return [*first, *middle, *(factor.T for factor in reversed(last))], rank


class NormalRows:
    """The rows of A'A, for the matrix A * 2**exponent. `row_basis` is `rank` independent rows of A."""

    def __init__(self, A: Sparse, exponent: int, tol: float) -> None:
        rows, _, self.condition = rook_pivots(A, tol)
        self.row_basis, self.rank = A.rows(np.sort(rows)), len(rows)
        self._A, self._exponent, self._tol = A, exponent, tol

    def directions(self, rows: Indices, rule: PivotRule) -> Sparse:
        """D from these rows, which are independent.

        Eliminating the first m rows of the augmented matrix leaves a multiple of A'A. A pseudo-basis that
        holds its first m columns therefore gives the reduced rows of A'A, and the product is never formed.
        """
        A, (m, n), diagonal = self._A, self._A.shape, _diagonal(1.0 / self.condition)
        basis = PseudoBasis(_augmented(A, diagonal), np.concatenate([np.arange(m), 2 * m + n + np.arange(n)]))
        directions: list[Vector] = []
        for s in rows.tolist():
            index, value = basis.multipliers(m + s)
            residual = Vector(index[index < m], -diagonal * value[index < m])
            row = A.T.combine(residual)
            pivot = rule.choose(
                s, len(directions), row, self._tol * length(residual.value), 2 * self._exponent
            )
            if not take_step(basis, s, row, pivot, offset=m):
                raise ill_conditioned(s)
            directions.append(pivot.direction)
        return Sparse.from_columns(directions, n).T


def _embedding(B: Sparse, columns: Indices, core: BlockOfInverse) -> list[Factor]:
    """The factors of pinv(B) B[:, columns], where `core` is the inverse of B[:, columns]."""
    n = B.shape[1]
    if len(columns) == n:
        return []
    others = np.delete(np.arange(n), columns)
    null = np.zeros((n, len(others)))
    null[columns] = -(core @ B.columns(others).toarray())
    null[others] = np.eye(len(others))
    return [Deflation(np.linalg.qr(null)[0]), Sparse.identity(n).columns(columns)]


def _least_squares(B: Sparse, least: float) -> BlockOfInverse:
    """pinv(B), for independent columns whose least singular value is about `least`."""
    M = _augmented(B, _diagonal(least))
    return BlockOfInverse(M, factorize(M.to_csc()), slice(B.shape[0], None), slice(B.shape[0]))


def _diagonal(least: float) -> float:
    """The augmented matrix has a condition of about max(1 / a, a / least**2). A larger a gives less fill."""
    return min(max(least, AFFORDABLE_CONDITION * least**2), 1.0)


def _augmented(B: Sparse, diagonal: float) -> Sparse:
    """[[diagonal I, B], [B', 0]]."""
    (m, n), count = B.shape, len(B.data)
    start = np.concatenate([B.T.indptr + np.arange(m + 1), B.indptr[1:] + m + count])
    index, value = np.empty(m + 2 * count, np.intp), np.empty(m + 2 * count)
    below = np.arange(1, count + 1) + B.T.owner
    index[start[:m]], index[below], index[m + count :] = np.arange(m), m + B.T.indices, B.indices
    value[start[:m]], value[below], value[m + count :] = diagonal, B.T.data, B.data
    return Sparse(start, index, value, m + n)
