"""Semi-inverses of a sparse matrix, as products of sparse solves. The entries of A are at most 1."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .. import Factorization, factorize
from .._base import Floats, Indices
from .._binding import NormalEquations, generalized_lu, skeleton
from .._sparse import CSC, EPS, Sparse, Vector, length
from ._extended import PseudoBasis
from ._pivots import PivotRule
from ._sparse_elimination import ill_conditioned, take_step
from ._tuning import (
    AFFORDABLE_CONDITION,
    AUGMENTED_REFINEMENTS,
    CONVERGED,
    LARGEST_TOLERANCE,
    LEAST_SIZE,
    NULL_FILL,
    SMALL_NULLITY,
    SOUND,
    SQUARE_FLOPS,
    TOLERANCE_STEP,
    probe,
    rank_tolerance,
    residual_tolerance,
)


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
class LeastSquares:
    """Multiplies by pinv(B), or by its transpose."""

    equations: NormalEquations
    transposed: bool = False

    @property
    def T(self) -> LeastSquares:
        return LeastSquares(self.equations, not self.transposed)

    def __matmul__(self, b: Floats) -> Floats:
        return self.equations.solve(b, self.transposed)


@dataclass(frozen=True)
class Deflation:
    """Multiplies by I - Q Q', where the columns of Q are orthonormal."""

    Q: Floats

    @property
    def T(self) -> Deflation:
        return self

    def __matmul__(self, b: Floats) -> Floats:
        return b - self.Q @ (self.Q.T @ b)


@dataclass(frozen=True)
class Complement:
    """Multiplies by I - N pinv(N), given the normal equations of N."""

    equations: NormalEquations

    @property
    def T(self) -> Complement:
        return self

    def __matmul__(self, b: Floats) -> Floats:
        return self.equations.residual(b)


@dataclass(frozen=True)
class Embedding:
    """Multiplies by the columns `chosen` of the identity of this order, or by their transpose."""

    chosen: Indices
    order: int
    transposed: bool = False

    @property
    def T(self) -> Embedding:
        return Embedding(self.chosen, self.order, not self.transposed)

    def __matmul__(self, b: Floats) -> Floats:
        if self.transposed:
            return b[self.chosen]
        x = np.zeros((self.order, *b.shape[1:]))
        x[self.chosen] = b
        return x


Factor = Sparse | BlockOfInverse | LeastSquares | Deflation | Complement | Embedding


def moore_penrose_factors(A: CSC, tol: float) -> tuple[list[Factor], int]:
    """The factors of pinv(A) for a tall or square A, and the rank.

    They give the least-squares solution on some independent columns, and then take out the null space.
    """
    (m, n), count = A.shape, len(A.data)
    most_flops = SQUARE_FLOPS * count if m - n <= SMALL_NULLITY else np.inf
    equations = NormalEquations(A, may_skip=True, most_flops=most_flops)
    if (Q := equations.proven_null_space(tol)) is not None:
        basic = LeastSquares(equations)
        return [Deflation(Q), basic] if Q.size else [basic], equations.rank
    sound = Sparse.of(A)
    while True:
        try:
            factors, rank = _from_rank(sound, equations, tol)
            _check(sound, factors, tol)
            return factors, rank
        except np.linalg.LinAlgError:  # The tolerance has let singular values count that rounding swamps.
            if (tol := max(TOLERANCE_STEP * tol, rank_tolerance(None, A.shape))) > LARGEST_TOLERANCE:
                raise


def _check(A: Sparse, factors: list[Factor], tol: float) -> None:
    """Raises an error unless the factors solve a consistent system."""
    start = probe(A.shape[1])[:, 0]
    x = b = A @ start
    for factor in reversed(factors):
        x = factor @ x
    size = length(A.data) * (length(start) + length(x))
    if not length(b - A @ x) <= SOUND * residual_tolerance(tol) * size:
        raise np.linalg.LinAlgError("the sparse inverse has lost its accuracy; give A as a dense array")


def _from_rank(A: Sparse, equations: NormalEquations, tol: float) -> tuple[list[Factor], int]:
    """Rook pivoting chooses the columns. `equations` are those of A, for any columns."""
    (m, n), count = A.shape, len(A.data)
    rows, columns, condition, null = skeleton(A, tol, NULL_FILL * count + SMALL_NULLITY * n)
    if (rank := len(rows)) == 0:
        return [A.T.with_values(np.zeros(count))], 0
    used = np.zeros(n, bool)
    used[columns] = True
    if (used != equations.used).any():
        equations.factorize(used)
    # A dense row fills the normal equations of L as it does those of A.
    sparse = equations.analyzed or np.bincount(A.indices, used[A.owner]).max() ** 2 <= count
    if equations:
        basic: list[Factor] = [LeastSquares(equations)]
    elif sparse and m - rank > SMALL_NULLITY and (factors := _by_triangles(A, rows, columns, tol)):
        return factors, rank
    elif rank == n:
        basic = _left_inverse(A, rows, condition)
    else:
        basic = [Embedding(columns, n), *_left_inverse(A.columns(columns), rows, condition)]
    return (basic if rank == n else [*_onto_row_space(A, rows, condition, null), *basic]), rank


def _by_triangles(A: Sparse, rows: Indices, columns: Indices, tol: float) -> list[Factor] | None:
    """pinv(U) pinv(L), after Peters and Wilkinson: rook pivoting leaves the ill condition to the pivots."""
    (m, n), rank = A.shape, len(rows)
    order = np.concatenate([rows, np.delete(np.arange(m), rows)])
    sets = Sparse(np.minimum(np.arange(m + 1), rank), columns, np.ones(rank), n)
    L, U, _ = generalized_lu(A, order, sets, min(EPS, tol / LEAST_SIZE))
    lower = _by_normal_equations(L.columns(rows))
    upper = lower and _by_normal_equations(U.T.columns(rows))
    return [upper.T, lower] if lower and upper else None


def _onto_row_space(A: Sparse, rows: Indices, condition: float, null: CSC | None) -> list[Factor]:
    """The factors of the projection that takes out the null space."""
    if null is not None and (equations := NormalEquations(null)):
        return [Complement(equations)]
    upper = A.rows(rows)
    return [(_by_normal_equations(upper.T) or _by_augmented(upper.T, condition)).T, upper]


def _left_inverse(B: Sparse, rows: Indices, condition: float) -> list[Factor]:
    """The factors of pinv(B) by LU, where B[rows] is square and regular.

    If few rows are left over, it is cheapest to project out the null space of B' and to solve with B[rows].
    """
    m, n = B.shape
    if m - n > SMALL_NULLITY:
        return [_by_augmented(B, condition)]
    block = B if m == n else B.rows(rows)
    core = BlockOfInverse(block, factorize(block.to_csc()), slice(None), slice(None))
    if m == n:
        return [core]
    others = np.delete(np.arange(m), rows)
    null = np.zeros((m, m - n))
    null[rows], null[others] = -(core.T @ B.T.columns(others).toarray()), np.eye(m - n)
    return [core, Embedding(rows, m).T, Deflation(np.linalg.qr(null)[0])]


class NormalRows:
    """The rows of A'A, for the matrix A * 2**exponent. `row_basis` is `rank` independent rows of A."""

    def __init__(self, A: Sparse, exponent: int, tol: float) -> None:
        rows, _, self.condition, _ = skeleton(A, tol)
        self.row_basis, self.rank = A.rows(np.sort(rows)), len(rows)
        self._A, self._exponent, self._tol = A, exponent, tol

    def directions(self, rows: Indices, rule: PivotRule) -> Sparse:
        """D from these rows, which are independent.

        Eliminating the first m rows of the augmented matrix leaves a multiple of A'A. A pseudo-basis that
        holds its first m columns therefore gives the reduced rows of A'A, and the product is never formed.
        """
        A, (m, n), diagonal = self._A, self._A.shape, _diagonal(self.condition)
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


def _by_normal_equations(B: Sparse) -> LeastSquares | None:
    return LeastSquares(equations) if (equations := NormalEquations(B.to_csc())) else None


def _by_augmented(B: Sparse, condition: float) -> BlockOfInverse:
    """pinv(B), for independent columns."""
    M = _augmented(B, _diagonal(condition))
    return BlockOfInverse(M, factorize(M.to_csc()), slice(B.shape[0], None), slice(B.shape[0]))


def _diagonal(condition: float) -> float:
    """The augmented matrix has a condition of about max(1 / a, a condition**2). A larger a fills less."""
    least = 1.0 / condition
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
