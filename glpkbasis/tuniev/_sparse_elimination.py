"""Elimination of a sparse matrix on the pseudo-basis: a transposed solve and a column replacement a step."""

from dataclasses import dataclass

import numpy as np

from .._base import Floats, Indices
from .._binding import SingularMatrixError
from .._sparse import Exponents, Sparse, Vector, length
from ._echelon import Echelon, RowOrder, UnsafeOrder
from ._extended import Engine, PseudoBasis
from ._pivots import Pivot, PivotRule, zero_on_set
from ._tuning import DUST, LEAST_STEPS, RENEWALS, SAFE_WEIGHT, doubt, noise


@dataclass
class SparseEchelon(Echelon):
    """Position rows[t] of the pseudo-basis holds direction t. The others keep their unit vectors."""

    D: Sparse
    A: Sparse
    basis: PseudoBasis

    def solve(self, b: Floats) -> Floats:
        return self.D.T @ self.basis.solve(b)[self.rows]

    def tableau(self, b: Floats) -> Sparse:
        m, n = self.A.shape
        rows = [Vector(np.empty(0, np.intp), np.empty(0))] * m
        for s in self.rows:
            rows[s] = _tableau_row(self.A, self.basis.multipliers(s), DUST)[0]
        z = self.basis.solve(b)[self.rows]
        t, k = np.nonzero(z)
        return Sparse.from_columns(rows, n).T.beside(Sparse.from_entries(self.rows[t], k, z[t, k], b.shape))

    def projector(self) -> Sparse:
        return self.D.T.times(self.tableau(np.empty((self.A.shape[0], 0))).rows(self.rows))


def eliminate_sparse(
    A: Sparse,
    exponents: Exponents,
    rule: PivotRule,
    tol: float,
    plan: RowOrder | None = None,
    engine: Engine = "auto",
) -> SparseEchelon:
    """Eliminates a matrix with unit rows, from which 2**exponents were taken out."""
    m, n = A.shape
    basis = PseudoBasis(A, engine=engine)
    rows: list[int] = []
    sets: list[Indices] = []
    weights, dust = np.ones(m), min(tol, DUST)
    for s in range(m) if plan is None else plan.rows.tolist():
        row, weights[s] = _tableau_row(A, basis.multipliers(s), dust)
        if noise(weights[s], tol) < length(row.value) <= doubt(weights[s], tol):
            row, weights[s] = _tableau_row(A, basis.refined_multipliers(s), dust)
        floor = float(noise(weights[s], tol))
        if plan is None and (len(rows) == n or length(row.value) <= floor):
            if not weights[s] <= SAFE_WEIGHT:
                raise UnsafeOrder
            continue
        pivot = rule.choose(s, len(rows), row, floor, exponents[s])
        if not take_step(basis, s, row, pivot):
            if plan is not None or length(row.value) > doubt(weights[s], tol):
                raise ill_conditioned(s)
            continue
        rows.append(s)
        sets.append(pivot.columns)
        if len(rows) % max(m // RENEWALS, LEAST_STEPS) == 0:
            try:
                basis.renew()
            except SingularMatrixError:
                raise ill_conditioned(s) from None
    D = Sparse.from_columns([basis.direction(s) for s in rows], n).T
    return SparseEchelon(
        np.array(rows, np.intp), sets, D, weights, A, basis, order=None if plan is None else plan.order
    )


def take_step(basis: PseudoBasis, s: int, row: Vector, pivot: Pivot, offset: int = 0) -> bool:
    """Pivots in row s, or finds it dependent. `offset` rows and columns come before those of the matrix."""
    index, value = pivot.direction
    try:
        basis.replace(offset + s, Vector(offset + index, value))
    except SingularMatrixError:
        # The pivot was lost to cancellation. If it held the largest entry, so was the whole row.
        if row.index[np.argmax(np.abs(row.value))] not in index:
            raise zero_on_set(s, pivot.columns) from None
        return False
    return True


def ill_conditioned(s: int) -> np.linalg.LinAlgError:
    return np.linalg.LinAlgError(
        f"row {s} is independent, but the pivot vectors up to it are too ill conditioned; choose larger sets"
    )


def _tableau_row(A: Sparse, multipliers: Vector, dust: float) -> tuple[Vector, float]:
    """The row that these multipliers make of A, and their length."""
    weight = length(multipliers.value)
    return A.T.combine(multipliers).above(float(noise(weight, dust))), weight
