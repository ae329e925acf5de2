"""The special solution of A x = b, which is returned only after its residual has been checked."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .._base import Floats, Indices
from .._sparse import EPS, Matrix, Sparse, exponent, in_range, unit_rows
from ._dense import eliminate_dense
from ._echelon import Echelon
from ._inverse import moore_penrose, within
from ._pivots import PivotRule
from ._sparse_elimination import eliminate_sparse
from ._tuning import MOST_REFINEMENTS, rank_tolerance, residual_tolerance


class InconsistentSystemError(np.linalg.LinAlgError):
    """A x = b has no solution: row `row` of A depends on the rows above it, and its entry of b does not.

    `column` is the right-hand side at fault, or None if b is a vector.
    """

    def __init__(self, row: int, column: int | None = None) -> None:
        self.row, self.column = row, column
        entry = f"b[{row}]" if column is None else f"b[{row}, {column}]"
        super().__init__(
            f"the system is inconsistent: row {row} of A is zero or a combination of the rows above it, but "
            f"{entry} does not match; inverse(A) @ b is a least-squares solution"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.row, self.column)


class System:
    """A matrix with its rows brought to unit length, which changes neither the sets nor the solution."""

    def __init__(self, A: Matrix, tol: float | None) -> None:
        self.tol = rank_tolerance(tol, A.shape)
        self.A: Matrix
        self.A, self.exponents = unit_rows(A)

    def eliminate(self, rule: PivotRule) -> Echelon:
        if isinstance(self.A, Sparse):
            return eliminate_sparse(self.A, self.exponents, rule, self.tol)
        return eliminate_dense(self.A, self.exponents, rule, self.tol)

    def scaled(self, b: Floats) -> Floats:
        """b as columns, scaled as the rows of A were."""
        return in_range(b[:, None] if b.ndim == 1 else b, -self.exponents[:, None])

    def special_solution(self, echelon: Echelon, b: Floats, full: bool) -> Floats:
        """The solution in the row space of D. `full` tells that this is the row space of A."""
        columns, restore = self._moderate(b)
        x = self._refined(echelon.solve, columns, echelon.rows)
        errors = self._errors(x, columns)
        limit = residual_tolerance(self.tol)
        if (errors <= limit).all():
            return restore(x)
        # The errors of the rows used, which are at least rounding, reach the dependent rows.
        inherited = errors[echelon.rows].max(axis=0, initial=limit)
        errors[echelon.rows] = 0.0
        if not (wrong := errors / echelon.weights[:, None] > inherited).any():
            # The rows used, taken as they came, may be far worse conditioned than A. So fit all rows.
            inverse = moore_penrose(self.A, self.tol) if full else within(self.A, echelon.D)
            x = self._refined(inverse.matmat, columns, slice(None))
            if (self._errors(x, columns) <= limit).all():
                return restore(x)
            wrong = errors > inherited
        if not wrong.any():
            raise np.linalg.LinAlgError("these pivots lose all accuracy; choose larger sets")
        row, column = np.argwhere(wrong)[0]
        raise InconsistentSystemError(int(row), None if b.ndim == 1 else int(column))

    def least_norm(self, b: Floats) -> Floats | None:
        """The shortest solution, found without elimination, or None if there is none."""
        columns, restore = self._moderate(b)
        x = self._refined(moore_penrose(self.A, self.tol).matmat, columns, slice(None))
        return restore(x) if (self._errors(x, columns) <= residual_tolerance(self.tol)).all() else None

    def _moderate(self, b: Floats) -> tuple[Floats, Callable[[Floats], Floats]]:
        """The scaled columns of b with a largest entry near 1, and the way back for their solutions."""
        columns = self.scaled(b)
        exponents = exponent(np.abs(columns).max(axis=0, initial=0.0))
        return np.ldexp(columns, -exponents), lambda x: in_range(x[:, 0] if b.ndim == 1 else x, exponents)

    def _errors(self, x: Floats, b: Floats) -> Floats:
        """The backward error of each row."""
        size = np.linalg.norm(x, axis=0) + np.abs(b)
        return np.abs(b - self.A @ x) / np.where(size > 0, size, 1.0)

    def _refined(self, solve: Callable[[Floats], Floats], b: Floats, rows: Indices | slice) -> Floats:
        """solve(b), corrected for as long as that shrinks the errors of `rows`."""
        x = solve(b)
        error = self._errors(x, b)[rows].max(axis=0, initial=0.0)
        for _ in range(MOST_REFINEMENTS):
            if (error <= EPS).all():
                break
            corrected = x + solve(b - self.A @ x)
            remaining = self._errors(corrected, b)[rows].max(axis=0, initial=0.0)
            if not (better := remaining < error / 2).any():
                break
            x, error = np.where(better, corrected, x), np.where(better, remaining, error)
        return x
