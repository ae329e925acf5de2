"""Downward elimination of a dense matrix with pivot vectors, in blocks."""

from dataclasses import dataclass

import numpy as np

from .._base import Floats, Indices, cached_property
from .._sparse import Exponents, row_lengths
from ._echelon import Echelon, RowOrder
from ._pivots import PivotRule
from ._tuning import DIRECT_ORDER, FAR_FROM_DEPENDENT, PANEL, doubt, noise

_UPPER = np.tri(DIRECT_ORDER, dtype=bool).T


@dataclass
class DenseEchelon(Echelon):
    """A = L U, with a column of L and a row of U for each of `rows`. U D' is upper triangular."""

    D: Floats
    L: Floats
    U: Floats

    def solve(self, b: Floats) -> Floats:
        return self._substitute(self._forward(b))[1]

    def tableau(self, b: Floats) -> Floats:
        tableau = np.zeros((len(b), self.U.shape[1] + b.shape[1]))
        tableau[self.rows] = self._substitute(np.hstack([self.U, self._forward(b)]))[0]
        return tableau

    def projector(self) -> Floats:
        return self._substitute(self.U)[1]

    def _forward(self, b: Floats) -> Floats:
        whole = len(self.rows) == len(b) and self.order is None
        return _solve_lower(self.L if whole else self.L[self.rows], b[self.rows])

    def _substitute(self, y: Floats) -> tuple[Floats, Floats]:
        """z with (U D') z = y, and x = D' z. Of U D' only the diagonal blocks are formed."""
        z, x = np.empty_like(y), np.zeros((self.U.shape[1], y.shape[1]))
        for steps, triangle in reversed(self._triangles):
            z[steps] = _solve_lower(triangle[::-1, ::-1], (y[steps] - self.U[steps] @ x)[::-1])[::-1]
            x += self.D[steps].T @ z[steps]
        return z, x

    @cached_property
    def _triangles(self) -> list[tuple[slice, Floats]]:
        return [(steps, self.U[steps] @ self.D[steps].T) for steps in _panels(0, len(self.rows))]


def eliminate_dense(
    A: Floats, exponents: Exponents, rule: PivotRule, tol: float, plan: RowOrder | None = None
) -> DenseEchelon:
    """Eliminates a matrix with unit rows, from which 2**exponents were taken out."""
    with np.errstate(over="ignore", invalid="ignore"):  # Multipliers may overflow; `noise` allows for it.
        return _Sweep(A, exponents, rule, tol, plan).run()


def orthogonalize(A: Floats, tol: float, plan: RowOrder | None = None) -> DenseEchelon:
    """Elimination with full sets. It has no growth, so it is the judge of which rows are dependent."""
    return eliminate_dense(A, np.zeros(len(A), np.intc), PivotRule("all", A.shape), tol, plan)


class _Sweep:
    """Recursive elimination, so that nearly all the work is in matrix products.

    After those of A, the columns of `work` hold the multiples of the rows used that each row has received.
    Its row i is row `names[i]` of A.
    """

    def __init__(
        self, A: Floats, exponents: Exponents, rule: PivotRule, tol: float, plan: RowOrder | None
    ) -> None:
        self._A, self._exponents, self._rule, self._tol = A, exponents.tolist(), rule, tol
        m, n = A.shape
        self._n, capacity = n, min(m, n)
        self._work = np.zeros((m, n + capacity))
        self._plan, self._names = plan, np.arange(m) if plan is None else plan.order
        self._work[:, :n] = A if plan is None else A[plan.order]
        self._rows: list[int] = []
        self._sets: list[Indices] = []
        self._L = np.zeros((m, capacity))
        self._U = np.zeros((capacity, n + capacity))
        self._D = np.zeros((capacity, n))

    def run(self) -> DenseEchelon:
        if len(self._A):
            self._reduce(0, len(self._A))
        rank = len(self._rows)
        weights = np.fmin(self._weights(slice(None)), np.finfo(float).max)
        D, L, U = self._D[:rank], self._L[:, :rank], self._U[:rank, : self._n]
        if self._plan is None:
            return DenseEchelon(np.array(self._rows, np.intp), self._sets, D, weights, L, U)
        order, rows = self._plan
        back = np.argsort(order)
        return DenseEchelon(rows, self._sets, D, weights[back], L[back], U, order=order)

    def _reduce(self, first: int, last: int, promising: bool = False) -> None:
        """Eliminates rows first to last - 1, from which all earlier pivots have been taken out."""
        promising = promising or self._any_independent(first, first + 1)
        if not (promising or self._any_independent(first + 1, last)):
            return
        if last - first == 1:
            return self._pivot(first)
        if self._rule.full and last - first <= PANEL and self._pivot_together(first, last):
            return
        middle, known = (first + last) // 2, len(self._rows)
        self._reduce(first, middle, promising)
        for steps in _panels(known, len(self._rows)):
            self._take_out(steps, slice(middle, last))
        self._reduce(middle, last)

    def _any_independent(self, first: int, last: int) -> bool:
        if len(self._rows) == self._n or first == last:
            return False
        if self._plan is not None:
            return bool(self._independent[first:last].any())
        lengths, weights = row_lengths(self._work[first:last, : self._n]), self._weights(slice(first, last))
        if self._rule.full:
            return bool((lengths > noise(weights, self._tol)).any())
        # Smaller sets magnify what is left of a dependent row, so they are trusted only by a wide margin.
        return bool((lengths > doubt(weights, self._tol)).any() or self._independent[first:last].any())

    @cached_property
    def _independent(self) -> np.ndarray:
        return np.isin(self._names, (self._plan or orthogonalize(self._A, self._tol)).rows)

    def _weights(self, rows: slice) -> Floats:
        return np.hypot(1.0, row_lengths(self._work[rows, self._n : self._n + len(self._rows)]))

    def _pivot(self, s: int) -> None:
        n, t = self._n, len(self._rows)
        floor = float(noise(self._weights(slice(s, s + 1))[0], self._tol)) if self._rule.named else 0.0
        name = int(self._names[s])
        columns, direction = self._rule.choose(name, t, self._work[s, :n], floor, self._exponents[name])
        self._rows.append(s)
        self._sets.append(columns)
        self._D[t, direction.index] = direction.value
        self._U[t, : n + t] = self._work[s, : n + t]
        self._L[s, t] = self._U[t, n + t] = 1.0

    def _pivot_together(self, first: int, last: int) -> bool:
        """With full sets, rows that are far from dependent take their steps at once, by Cholesky's method."""
        n, t, count = self._n, len(self._rows), last - first
        if self._plan is not None and not self._independent[first:last].all():
            return False
        block = self._work[first:last, : n + t]
        gram = block[:, :n] @ block[:, :n].T
        lengths = np.sqrt(gram.diagonal())
        if t + count > n or not lengths.all():
            return False
        if np.linalg.eigvalsh(gram / np.outer(lengths, lengths))[0] < FAR_FROM_DEPENDENT:
            return False
        L = np.linalg.cholesky(gram)
        L = L / L.diagonal()
        inverse = _solve_lower(L, np.eye(count))
        U = np.hstack([inverse @ block, inverse])
        lengths = row_lengths(U[:, :n])
        if not (lengths > noise(row_lengths(U[:, n:]), self._tol)).all():
            return False
        steps = slice(t, t + count)
        self._L[first:last, steps], self._U[steps, : n + t + count] = L, U
        self._D[steps] = U[:, :n] / lengths[:, None]
        self._rows += range(first, last)
        self._sets += [self._rule.every_column] * count
        return True

    def _take_out(self, steps: slice, rows: slice) -> None:
        width, sets = self._n + steps.stop, self._sets[steps]
        U, block = self._U[steps, :width], self._work[rows, :width]
        narrow = 2 * sum(map(len, sets)) < self._n
        columns = sorted({j for K in sets for j in K.tolist()}) if narrow else slice(self._n)
        D = self._D[steps, columns]
        self._L[rows, steps] = multipliers = _solve_lower(D @ U[:, columns].T, D @ block[:, columns].T).T
        block -= multipliers * U if len(U) == 1 else multipliers @ U  # NumPy's outer product by @ is slow.
        if single := [K[0] for K in sets if len(K) == 1]:
            block[:, single] = 0.0


def _panels(first: int, last: int) -> list[slice]:
    return [slice(start, min(start + PANEL, last)) for start in range(first, last, PANEL)]


def _solve_lower(L: Floats, b: Floats) -> Floats:
    """inv(tril(L)) b."""
    if len(L) == 1:
        return b / L
    if 2 < len(L) <= DIRECT_ORDER:  # Reversed, so that LAPACK finds no rows to exchange.
        upper = np.where(_UPPER[: len(L), : len(L)], L[::-1, ::-1], 0.0)
        return np.ascontiguousarray(np.linalg.solve(upper, b[::-1])[::-1], float)
    if not len(L):
        return b
    half = len(L) // 2
    head = _solve_lower(L[:half, :half], b[:half])
    return np.concatenate([head, _solve_lower(L[half:, half:], b[half:] - L[half:, :half] @ head)])
