"""The generalized LU factorization."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base import Floats, Indices, Stored, cached_property
from .._binding import generalized_lu
from .._sparse import CSC, MatrixLike, Sparse, VectorLike, as_right_sides, public, scale_rows
from ._arguments import as_matrix
from ._dense import DenseEchelon
from ._echelon import Echelon
from ._pivots import PivotRule, Pivots
from ._sparse_elimination import SparseEchelon
from ._system import System
from ._tuning import FADED, probe, residual_tolerance


@dataclass(frozen=True, eq=False)
class GeneralizedLU(Stored):
    """A = L U, made by `lu`. The factors are `CSC` if A was sparse, and arrays otherwise.

    L is m by m, and unit lower triangular with its rows and columns in `order`. U is m by n, and each of its
    rows is orthogonal, on sets[t], to every row t before it in that order. A dependent row of A has a zero
    row of U and an empty set; `rank` rows do not.
    """

    L: Floats | CSC
    U: Floats | CSC
    sets: list[Indices] = field(repr=False)
    rank: int
    _system: System = field(repr=False)
    _echelon: Echelon = field(repr=False)
    _full: bool = field(repr=False)
    _peaks: Floats | None = field(repr=False)

    @property
    def order(self) -> Indices:
        """All m rows in the order taken. That is 0, 1, 2, ... unless it was unsafe."""
        return self._echelon.row_order()

    @cached_property
    def growth(self) -> float:
        """The largest entry of any intermediate matrix over the largest of A."""
        A = scale_rows(self._system.A, self._system.exponents)
        largest = np.abs(A.data if isinstance(A, Sparse) else A).max(initial=0.0)
        peaks = (
            _replayed_peaks(np.asarray(self.L), np.asarray(self.U), self.order)
            if self._peaks is None
            else self._peaks
        )
        return max(float(peaks.max() / largest), 1.0) if largest else 1.0

    def solve(self, b: VectorLike) -> Floats:
        """The special solution of A x = b: L y = b, then the triangular (U D') z = y, and x = D' z.

        b has shape (m,) or (m, k). Raises InconsistentSystemError if there is no solution.
        """
        return self._system.special_solution(
            self._echelon, as_right_sides(b, self.L.shape[0], "b"), self._full
        )

    def elementary(self) -> Sequence[Floats | CSC]:
        """The m matrices whose product, in this order, is L. Each is the identity but for one column.

        Number t has column order[t], and is built when it is asked for.
        """
        return _Elementary(self.L, self.order)


def lu(A: MatrixLike, *, pivots: Pivots = "all", method: str = "elimination") -> GeneralizedLU:
    """Factorizes an m by n matrix by downward elimination with pivot vectors; `pivots` is `eliminate`'s.

    Single columns give LU with the columns left in place, and full sets give LQ. `method="crout"` computes
    each entry as one compensated inner product, which is slower and more accurate, and its `solve`
    refines with residuals of that kind.

    >>> lu([[1, 2], [3, 4]], pivots=[[0], [1]]).U
    array([[ 1.,  2.],
           [ 0., -2.]])
    """
    if method not in ("elimination", "crout"):
        raise ValueError(f"method must be 'elimination' or 'crout', not {method!r}")
    system = System(as_matrix(A), None, compensated=method == "crout")
    rule = PivotRule(pivots, system.A.shape)
    factors = system.in_safe_order(rule, lambda echelon: _assemble(system, echelon, rule.full))
    if not all(np.isfinite(F.data if isinstance(F, CSC) else F).all() for F in (factors.L, factors.U)):
        raise OverflowError("the factors are too large for float64")
    return factors


def _assemble(system: System, echelon: Echelon, full: bool) -> tuple[GeneralizedLU, float]:
    """The factors, and the error of their product in unit rows."""
    (m, n), exponents = system.A.shape, system.exponents
    factors: tuple[Floats | CSC, Floats | CSC, Floats | None]
    if isinstance(echelon, SparseEchelon):
        order = echelon.row_order()
        counts = np.zeros(m, np.intp)
        counts[echelon.rows] = np.diff(echelon.D.T.indptr)
        used = Sparse(np.append(0, counts[order].cumsum()), echelon.D.T.indices, echelon.D.T.data, n)
        lower, upper, peaks = generalized_lu(echelon.A, order, used, FADED, system.compensated)
        x = probe(n)
        b = echelon.A @ x
        if not (error := np.abs(lower @ (upper @ x) - b).max(initial=0.0)) <= residual_tolerance(system.tol):
            error = np.abs(lower.times(upper) @ x - b).max()  # Growth may have spoilt only the quick check.
        lower = lower.with_values(np.ldexp(lower.data, exponents[lower.indices] - exponents[lower.owner]))
        factors = public(lower), public(scale_rows(upper, exponents)), np.ldexp(peaks, exponents)
    else:
        assert isinstance(echelon, DenseEchelon) and not isinstance(system.A, Sparse)
        error = np.abs(echelon.L @ echelon.U - system.A).max(initial=0.0)
        L, U, rows = np.eye(m), np.zeros((m, n)), echelon.rows
        L[:, rows] = np.ldexp(echelon.L, exponents[:, None] - exponents[rows])
        U[rows] = scale_rows(echelon.U, exponents[rows])
        factors = L, U, None
    sets = [np.empty(0, np.intp)] * m
    for s, columns in zip(echelon.rows, echelon.sets, strict=True):
        sets[s] = columns
    return GeneralizedLU(*factors[:2], sets, len(echelon.rows), system, echelon, full, factors[2]), error


def _replayed_peaks(L: Floats, U: Floats, order: Indices) -> Floats:
    """The largest entry that each row held. Blocked elimination skips these, so its steps are undone here."""
    peaks = np.zeros(len(L))
    for i, multipliers in enumerate(L):
        steps = order[np.flatnonzero(multipliers[order])[::-1]]
        peaks[i] = np.abs(np.cumsum(multipliers[steps, None] * U[steps], axis=0)).max(initial=0.0)
    return peaks


class _Elementary(Stored, Sequence[Floats | CSC]):
    _order: Indices | None = None

    def __init__(self, L: Floats | CSC, order: Indices) -> None:
        self._order = order
        self._L = Sparse.of(L) if isinstance(L, CSC) else L

    def __len__(self) -> int:
        return self._L.shape[0]

    def __getitem__(self, t: Any) -> Any:
        m = len(self)
        if isinstance(t, slice):
            return [self[k] for k in range(m)[t]]
        t = range(m)[t] if self._order is None else self._order[range(m)[t]]
        if isinstance(self._L, Sparse):
            chosen = np.where(np.arange(m) == t, m, np.arange(m))
            return Sparse.identity(m).beside(self._L.columns(np.array([t]))).columns(chosen).to_csc()
        elementary = np.eye(m)
        elementary[:, t] = self._L[:, t]
        return elementary
