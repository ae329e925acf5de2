"""The special solution of A x = b, which is returned only after its residual has been checked."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from itertools import chain
from typing import Any, NoReturn

import numpy as np

from .._base import Floats, Indices
from .._sparse import EPS, Matrix, Sparse, exponent, in_range, unit_rows
from ._compensated import residuals
from ._crout import crout
from ._dense import eliminate_dense
from ._echelon import Echelon, RowOrder
from ._extended import Engine
from ._inverse import moore_penrose, within
from ._pivots import PivotRule
from ._row_order import Result, RowOrders, lost_accuracy, most_accurate
from ._sparse_elimination import eliminate_sparse
from ._tuning import (
    MOST_COMPENSATED_REFINEMENTS,
    MOST_REFINEMENTS,
    TOLERABLE,
    probe,
    rank_tolerance,
    residual_tolerance,
)


class InconsistentSystemError(np.linalg.LinAlgError, ValueError):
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

    compensated = False  # Whether sums are accumulated in twice the precision.

    def __init__(
        self, A: Matrix, tol: float | None, engine: Engine = "auto", compensated: bool = False
    ) -> None:
        self.tol, self._engine, self.compensated = rank_tolerance(tol, A.shape), engine, compensated
        self.A: Matrix
        self.A, self.exponents = unit_rows(A)

    def eliminate(self, rule: PivotRule) -> Echelon:
        """Its check is to solve for a right-hand side that is consistent."""

        def checked(echelon: Echelon) -> tuple[Echelon, float]:
            b = self.A @ probe(self.A.shape[1])
            return echelon, np.abs(b - self.A @ self.refined(echelon.solve, b, echelon.rows)).max(initial=0.0)

        return self.in_safe_order(rule, checked)

    def in_safe_order(self, rule: PivotRule, finish: Callable[[Echelon], tuple[Result, float]]) -> Result:
        """Eliminates, until `finish` makes a result of it with a small error in each unit row."""
        orders = RowOrders(self.A, self.tol)

        def attempt(plan: RowOrder | None) -> tuple[Result, float]:
            echelon: Echelon
            if isinstance(self.A, Sparse):
                echelon = eliminate_sparse(self.A, self.exponents, rule, self.tol, plan, self._engine)
            else:
                echelon = (crout if self.compensated else eliminate_dense)(
                    self.A, self.exponents, rule, self.tol, plan
                )
            if plan is None:
                orders.require_safe(echelon)
            result, error = finish(echelon)
            return result, error / residual_tolerance(self.tol)

        return most_accurate(orders.safe() if rule.named else chain([None], orders.others()), attempt, rule)

    def check_null(self, x: Floats) -> None:
        """Raises an error unless A x = 0, for an x that was made from entries of about size 1."""
        if not np.abs(self.A @ x).max(initial=0.0) <= TOLERABLE * residual_tolerance(self.tol):
            raise lost_accuracy()

    def scaled(self, b: Floats) -> Floats:
        """b as columns, scaled as the rows of A were."""
        return in_range(b[:, None] if b.ndim == 1 else b, -self.exponents[:, None])

    def special_solution(self, echelon: Echelon, b: Floats, full: bool) -> Floats:
        """The solution in the row space of D. `full` tells that this is the row space of A."""
        columns, restore = self._moderate(b)
        x = self.refined(echelon.solve, columns, echelon.rows)
        if self.compensated:
            x = self._polished(echelon.solve, x, columns)
        errors = _errors(self.A, x, columns)
        limit = residual_tolerance(self.tol)
        if (errors <= limit).all():
            return restore(x)
        if echelon.order is None:
            # The errors of the rows used, which are at least rounding, reach the dependent rows.
            inherited = errors[echelon.rows].max(axis=0, initial=limit)
            errors[echelon.rows] = 0.0
            if (wrong := errors / echelon.weights[:, None] > inherited).any():
                row, column = np.argwhere(wrong)[0]
                raise InconsistentSystemError(int(row), None if b.ndim == 1 else int(column))
        # The rows used are worse conditioned than A. So fit all rows.
        inverse = moore_penrose(self.A, self.tol) if full else within(self.A, echelon.D)
        x = self.refined(inverse.matmat, columns)
        if not (_errors(self.A, x, columns) <= limit).all():
            self._blame(columns, b.ndim)
        return restore(x)

    def least_norm(self, b: Floats) -> Floats:
        """The shortest solution, found without elimination."""
        columns, restore = self._moderate(b)
        x, wrong = self._fit(self.A, columns)
        if wrong.any():
            self._blame(columns, b.ndim)
        return restore(x)

    def refined(
        self, solve: Callable[[Floats], Floats], b: Floats, rows: Indices | slice = slice(None)
    ) -> Floats:
        return _refined(self.A, solve, b, rows)

    def _fit(self, A: Matrix, b: Floats) -> tuple[Floats, np.ndarray]:
        """The least-squares solutions, and which of them miss a row."""
        x = _refined(A, moore_penrose(A, self.tol).matmat, b, slice(None))
        return x, ~(_errors(A, x, b).max(axis=0, initial=0.0) <= residual_tolerance(self.tol))

    def _blame(self, b: Floats, dimensions: int) -> NoReturn:
        """Finds the first row that contradicts those above it, by bisection."""

        def wrong(last: int) -> np.ndarray:
            top = np.arange(last + 1)
            return self._fit(self.A.rows(top) if isinstance(self.A, Sparse) else self.A[top], b[top])[1]

        if not wrong(len(b) - 1).any():
            raise lost_accuracy()
        row = bisect_left(range(len(b) - 1), True, key=lambda last: bool(wrong(last).any()))
        raise InconsistentSystemError(row, None if dimensions == 1 else int(wrong(row).argmax()))

    def _polished(self, solve: Callable[[Floats], Floats], x: Floats, b: Floats) -> Floats:
        """x, corrected from residuals in twice the precision for as long as the corrections shrink."""
        last = np.abs(x).max(axis=0, initial=0.0)
        for _ in range(MOST_COMPENSATED_REFINEMENTS):
            correction = solve(residuals(self.A, x, b))
            size = np.abs(correction).max(axis=0, initial=0.0)
            if not (better := size < last / 2).any():
                break
            x, last = np.where(better, x + correction, x), np.where(better, size, 0.0)
        return x

    def _moderate(self, b: Floats) -> tuple[Floats, Callable[[Floats], Floats]]:
        """The scaled columns of b with a largest entry near 1, and the way back for their solutions."""
        columns = self.scaled(b)
        exponents = exponent(np.abs(columns).max(axis=0, initial=0.0))
        return np.ldexp(columns, -exponents), lambda x: in_range(x[:, 0] if b.ndim == 1 else x, exponents)


def _errors(A: Matrix, x: Floats, b: Floats) -> Floats:
    """The backward error of each row."""
    size = np.linalg.norm(x, axis=0) + np.abs(b)
    return np.abs(b - A @ x) / np.where(size > 0, size, 1.0)


def _refined(A: Matrix, solve: Callable[[Floats], Floats], b: Floats, rows: Indices | slice) -> Floats:
    """solve(b), corrected for as long as that shrinks the errors of `rows`."""
    x = solve(b)
    error = _errors(A, x, b)[rows].max(axis=0, initial=0.0)
    for _ in range(MOST_REFINEMENTS):
        if (error <= EPS).all():
            break
        corrected = x + solve(b - A @ x)
        remaining = _errors(A, corrected, b)[rows].max(axis=0, initial=0.0)
        if not (better := remaining < error / 2).any():
            break
        x, error = np.where(better, corrected, x), np.where(better, remaining, error)
    return x
