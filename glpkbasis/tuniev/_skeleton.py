"""The rank of a sparse matrix, with well-conditioned independent rows I and columns J.

A sparse LU factorization proposes A[I, J], but it pivots for sparsity and does not reveal the rank. So the
proposal is corrected by exchanges on the pseudo-basis, which holds the columns J and the unit vectors of
the rows outside I. A few solves find a large entry in a block of the tableau, and a pivot on it shrinks
A[I, J], enlarges its determinant, or borders it.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import factorize
from .._base import Floats, Indices
from .._binding import SingularMatrixError
from .._sparse import Sparse, length, unit_rows
from ._extended import PseudoBasis, unit
from ._pivots import PivotRule
from ._sparse_elimination import eliminate_sparse
from ._tuning import LARGEST_MULTIPLIER, POWER_STEPS, rank_tolerance

Mask = NDArray[np.bool_]


class Skeleton(NamedTuple):
    """I and J, and a pseudo-basis that holds J in `positions`.

    `least` estimates the least singular value of A[I, J], over the largest of A.
    """

    rows: Indices
    columns: Indices
    basis: PseudoBasis
    positions: Indices
    least: float


def skeleton(A: Sparse, tol: float) -> Skeleton:
    """Singular values below `tol` times the largest count as zero. The entries of A are at most 1."""
    if not A.data.size:
        none = np.empty(0, np.intp)
        return Skeleton(none, none, PseudoBasis(A), none, 1.0)
    with np.errstate(over="raise", invalid="raise"):
        for propose in (_by_sparsity, _by_size):
            # The inverse of a proposed A[I, J] may be beyond float64.
            with suppress(FloatingPointError, OverflowError, np.linalg.LinAlgError):
                return _Search(A, propose(A), tol).run()
        return _Search(A, None, tol).run()


def _by_size(A: Sparse) -> Indices:
    """A pseudo-basis from the largest entry of each reduced row. This takes a Python step for each."""
    scaled, exponents = unit_rows(A)
    echelon = eliminate_sparse(scaled, exponents, PivotRule(1, A.shape), rank_tolerance(None, A.shape))
    return echelon.basis.leading_columns()


def _by_sparsity(A: Sparse) -> Indices:
    """A pseudo-basis from the pivots of A, padded with zeros to a square."""
    m, n = A.shape
    order = max(m, n)
    square = Sparse(np.pad(A.indptr, (0, order - n), "edge"), A.indices, A.data, order)
    columns, rows = np.array(factorize(square.to_csc(), repair=True).repaired, np.intp).reshape(-1, 2).T
    return np.concatenate([np.setdiff1d(np.arange(n), columns), n + rows[rows < m]])


class _Search:
    def __init__(self, A: Sparse, columns: Indices | None, tol: float) -> None:
        self._A = A
        self._basis = PseudoBasis(A, columns)
        self._random = np.random.default_rng(0)
        self._norm = self._largest_singular_value()
        self._floor = tol * self._norm
        self._classify()

    def run(self) -> Skeleton:
        m, n = self._A.shape
        seen = set()
        while True:
            least = self._shrink()
            # A singular value at the tolerance can lead back to a state already seen. Either rank is right.
            state = hash(self._outside.tobytes())
            if state in seen or self._held.sum() == min(m, n) or not self._improve():
                break
            seen.add(state)
        rows, positions = np.flatnonzero(self._outside[n:]), np.flatnonzero(self._held)
        return Skeleton(
            rows, self._basis.columns[positions], self._basis, positions, min(least / self._norm, 1.0)
        )

    def _classify(self) -> None:
        """Marks the positions that hold columns of A, and the columns of [A | I] outside the basis."""
        m, n = self._A.shape
        self._held = self._basis.columns < n
        self._outside = np.ones(n + m, bool)
        self._outside[self._basis.columns] = False
        of_A = np.arange(n + m) < n
        self._other_columns, self._rows_used = self._outside & of_A, self._outside & ~of_A

    def _shrink(self) -> float:
        """Drops rows and columns until the least singular value, which is returned, is not zero."""
        n = self._A.shape[1]
        while self._held.any():
            u = self._random.standard_normal(len(self._held))
            for _ in range(POWER_STEPS):
                v = self._basis.solve(_unit_length(u * self._rows_used[n:])) * self._held
                u = self._basis.solve_transposed(_unit_length(v))
            if (least := 1.0 / length(u)) > self._floor:
                return least
            position = int(np.argmax(np.abs(v)))
            self._exchange(position, int(np.argmax(np.abs(self._row(position)) * self._rows_used)))
        return self._norm

    def _improve(self) -> bool:
        """Exchanges a column or a row for a better one, or else adds one of each."""
        for positions, columns in ((self._held, self._other_columns), (~self._held, self._rows_used)):
            if positions.any() and columns.any():
                position, j, column = self._peak(positions, columns)
                if abs(column[position]) > LARGEST_MULTIPLIER:
                    self._exchange(position, j)
                    return True
        position, j, column = self._peak(~self._held, self._other_columns)
        spread = np.hypot(1.0, length(column[self._held])) * length(self._basis.multipliers(position).value)
        if abs(column[position]) <= self._floor * spread:  # Their ratio is about the new singular value.
            return False
        self._exchange(position, j)
        return True

    def _peak(self, positions: Mask, columns: Mask) -> tuple[int, int, Floats]:
        """The position and column of a large entry in a block of the tableau, and that whole column."""
        extended = self._basis.extended
        probe = self._basis.solve(extended @ (self._random.standard_normal(len(columns)) * columns))
        j = _largest(self._row(_largest(probe, positions)), columns)
        column = self._basis.solve(extended.column(j).dense(len(positions)))
        return _largest(column, positions), j, column

    def _row(self, position: int) -> Floats:
        return self._basis.extended.T @ self._basis.multipliers(position).dense(len(self._held))

    def _exchange(self, position: int, j: int) -> None:
        try:
            self._basis.replace(position, unit(j))
        except SingularMatrixError:
            columns = self._basis.columns.copy()
            columns[position] = j
            self._basis = PseudoBasis(self._A, columns)
        self._classify()

    def _largest_singular_value(self) -> float:
        v = self._random.standard_normal(self._A.shape[1])
        for _ in range(POWER_STEPS):
            v = self._A.T @ _unit_length(self._A @ v)
        return length(v)


def _largest(values: Floats, among: Mask) -> int:
    return int(np.argmax(np.where(among, np.abs(values), -1.0)))


def _unit_length(x: Floats) -> Floats:
    if not np.isfinite(x).all():
        raise FloatingPointError
    return x / length(x)
