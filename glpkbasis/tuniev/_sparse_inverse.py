"""Semi-inverses of a sparse matrix, as products of sparse solves. The entries of A are at most 1."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .. import Factorization, factorize
from .._base import Floats, Indices
from .._sparse import Sparse, Vector, length, unit_rows
from ._extended import PseudoBasis
from ._pivots import PivotRule
from ._skeleton import skeleton
from ._sparse_elimination import eliminate_sparse, take_step
from ._tuning import AFFORDABLE_CONDITION, AUGMENTED_REFINEMENTS, SMALL_NULLITY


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
        M, trans = (self.M.T, "T") if self.transposed else (self.M, "N")
        padded = np.zeros((M.shape[0], *b.shape[1:]))
        padded[self.inputs] = b
        x = self.factors.solve(padded, trans)
        for _ in range(AUGMENTED_REFINEMENTS):
            x += self.factors.solve(padded - M @ x, trans)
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
    m, n = A.shape
    rows, columns, basis, positions, least = skeleton(A, tol)
    rank = len(rows)
    if rank == 0:
        return [A.T.with_values(np.zeros(len(A.data)))], 0
    core = BlockOfInverse(basis.extended.columns(basis.columns), basis.factors, positions, rows)
    few_rows, few_columns = m - rank <= SMALL_NULLITY, n - rank <= SMALL_NULLITY
    upper, left = A.rows(rows), A.columns(columns)
    first = _embedding(upper, columns, core) if few_columns else [_least_squares(upper.T, least).T]
    last = _embedding(left.T, rows, core.T) if few_rows else [_least_squares(left, least).T]
    middle: list[Factor] = [] if few_rows != few_columns else [core if few_rows else upper.columns(columns)]
    return [*first, *middle, *(factor.T for factor in reversed(last))], rank


def normal_directions(A: Sparse, exponent: int, rule: PivotRule, tol: float) -> Sparse:
    """D from the rows of A'A, for the matrix A * 2**exponent.

    Eliminating the first m rows of the augmented matrix leaves a multiple of A'A. A pseudo-basis that holds
    its first m columns therefore gives the reduced rows of A'A, and the product is never formed.
    """
    m, n = A.shape
    rows, *_, least = skeleton(A, tol)
    transposed, exponents = unit_rows(A.rows(rows).T)
    independent = eliminate_sparse(transposed, exponents, PivotRule(1, transposed.shape), tol).rows
    diagonal = _diagonal(least)
    basis = PseudoBasis(_augmented(A, diagonal), np.concatenate([np.arange(m), 2 * m + n + np.arange(n)]))
    directions: list[Vector] = []
    for s in independent.tolist():
        index, value = basis.multipliers(m + s)
        residual = Vector(index[index < m], -diagonal * value[index < m])
        row = A.T.combine(residual)
        pivot = rule.choose(s, len(directions), row, tol * length(residual.value), 2 * exponent)
        if take_step(basis, s, row, pivot, offset=m):
            directions.append(pivot.direction)
    return Sparse.from_columns(directions, n).T


def _embedding(B: Sparse, columns: Indices, core: BlockOfInverse) -> list[Factor]:
    """The factors of pinv(B) B[:, columns], where `core` is the inverse of B[:, columns]."""
    n = B.shape[1]
    others = np.setdiff1d(np.arange(n), columns)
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
    m, n = B.shape
    row = np.concatenate([np.arange(m), B.indices, m + B.owner])
    column = np.concatenate([np.arange(m), m + B.owner, B.indices])
    value = np.concatenate([np.full(m, diagonal), B.data, B.data])
    return Sparse.from_entries(row, column, value, (m + n, m + n))
