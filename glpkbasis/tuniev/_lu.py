"""The generalized LU factorization."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base import Floats, Indices, Stored, cached_property
from .._sparse import CSC, MatrixLike, Sparse, VectorLike, as_right_sides, public, scale_rows
from ._arguments import as_matrix
from ._crout import crout
from ._dense import eliminate_dense
from ._echelon import Echelon
from ._pivots import PivotRule, Pivots
from ._sparse_elimination import eliminate_sparse
from ._sparse_lu import sparse_factors
from ._system import System


@dataclass(frozen=True, eq=False)
class GeneralizedLU(Stored):
    """A = L U, made by `lu`. The factors are `CSC` if A was sparse, and arrays otherwise.

    L is m by m and unit lower triangular. U is m by n, and each of its rows is orthogonal, on sets[t], to
    every earlier row t. A dependent row of A has a zero row of U and an empty set; `rank` rows do not.
    """

    L: Floats | CSC
    U: Floats | CSC
    sets: list[Indices] = field(repr=False)
    rank: int
    _system: System = field(repr=False)
    _echelon: Echelon = field(repr=False)
    _full: bool = field(repr=False)
    _peaks: Floats | None = field(repr=False)

    @cached_property
    def growth(self) -> float:
        """The largest entry of any intermediate matrix over the largest of A."""
        A = scale_rows(self._system.A, self._system.exponents)
        largest = np.abs(A.data if isinstance(A, Sparse) else A).max(initial=0.0)
        peaks = (
            _replayed_peaks(np.asarray(self.L), np.asarray(self.U)) if self._peaks is None else self._peaks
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
        """The m matrices whose product, in this order, is L. Number t is the identity but for column t.

        Each is built when it is asked for.
        """
        return _Elementary(self.L)


def lu(A: MatrixLike, *, pivots: Pivots = "all", method: str = "elimination") -> GeneralizedLU:
    """Factorizes an m by n matrix by downward elimination with pivot vectors; `pivots` is `eliminate`'s.

    Single columns give LU with the columns left in place, and full sets give LQ. `method="crout"` computes
    each entry as one compensated inner product, which is slower and more accurate.

    >>> lu([[1, 2], [3, 4]], pivots=[[0], [1]]).U
    array([[ 1.,  2.],
           [ 0., -2.]])
    """
    if method not in ("elimination", "crout"):
        raise ValueError(f"method must be 'elimination' or 'crout', not {method!r}")
    system = System(as_matrix(A), None)
    scaled, exponents = system.A, system.exponents
    m, n = scaled.shape
    rule = PivotRule(pivots, (m, n))
    echelon: Echelon
    factors: tuple[Floats | CSC, Floats | CSC, Floats | None]
    if isinstance(scaled, Sparse):
        echelon = eliminate_sparse(scaled, exponents, rule, system.tol)
        lower, upper, peaks = sparse_factors(echelon, compensated=method == "crout")
        lower = lower.with_values(np.ldexp(lower.data, exponents[lower.indices] - exponents[lower.owner]))
        factors = public(lower), public(scale_rows(upper, exponents)), np.ldexp(peaks, exponents)
    else:
        echelon = (crout if method == "crout" else eliminate_dense)(scaled, exponents, rule, system.tol)
        L, U, rows = np.eye(m), np.zeros((m, n)), echelon.rows
        L[:, rows] = np.ldexp(echelon.L, exponents[:, None] - exponents[rows])
        U[rows] = scale_rows(echelon.U, exponents[rows])
        factors = L, U, None
    sets = [np.empty(0, np.intp)] * m
    for s, columns in zip(echelon.rows, echelon.sets, strict=True):
        sets[s] = columns
    return GeneralizedLU(*factors[:2], sets, len(echelon.rows), system, echelon, rule.full, factors[2])


def _replayed_peaks(L: Floats, U: Floats) -> Floats:
    """The largest entry that each row held. Blocked elimination skips these, so its steps are undone here."""
    peaks = np.zeros(len(L))
    for i, multipliers in enumerate(L):
        steps = np.flatnonzero(multipliers)[::-1]
        peaks[i] = np.abs(np.cumsum(multipliers[steps, None] * U[steps], axis=0)).max(initial=0.0)
    return peaks


class _Elementary(Sequence[Floats | CSC]):
    def __init__(self, L: Floats | CSC) -> None:
        self._L = Sparse.of(L) if isinstance(L, CSC) else L

    def __len__(self) -> int:
        return self._L.shape[0]

    def __getitem__(self, t: Any) -> Any:
        m = len(self)
        if isinstance(t, slice):
            return [self[k] for k in range(m)[t]]
        t = range(m)[t]
        if isinstance(self._L, Sparse):
            chosen = np.where(np.arange(m) == t, m, np.arange(m))
            return Sparse.identity(m).beside(self._L.columns(np.array([t]))).columns(chosen).to_csc()
        elementary = np.eye(m)
        elementary[:, t] = self._L[:, t]
        return elementary
