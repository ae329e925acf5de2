"""The primal and the dual step of the extended simplex method."""

from collections.abc import Callable

import numpy as np

from ..._base import Floats, Indices
from ..._binding import SingularMatrixError
from ..._sparse import Vector
from ._program import Program, Stuck
from ._pseudo_basis import MIXED, unit
from ._ratio_test import RatioTest
from ._tuning import BATCH, RISKY_PIVOT, ROUNDING, TABLEAU_NOISE

Exchange = Callable[[int, Vector], None]
# From the columns that qualify, the best first, to the rising set of those that enter.
Chooser = Callable[[Indices], Indices]


class Unbounded(Exception):
    """Carries a ray, in scaled units."""


class Infeasible(Exception):
    """Carries a y with A'y >= 0 and b y < 0, in scaled units."""


class PrimalSteps:
    """With `pinned`, artificial variables are at zero and have to stay there."""

    def __init__(
        self, program: Program, tolerance: float, exchange: Exchange, choose: Chooser | None, pinned: bool
    ) -> None:
        self._choose = choose
        self._program, self._tolerance, self._exchange, self._pinned = program, tolerance, exchange, pinned
        basis = program.basis
        self._test = RatioTest(tolerance, lambda t: basis.extended @ basis.expand(t), basis.solve)

    def step(self, width: int) -> bool:
        """Takes a step, or returns False at the optimum."""
        program = self._program
        improving = program.improving(self._tolerance)
        if not improving.size:
            return False
        order = improving[np.argsort(program.estimates[improving] / program.metric[improving], kind="stable")]
        if min(width, len(order)) > 1 and self._try(_entering(order, width, self._choose), RISKY_PIVOT):
            return True
        if any(self._try(order[k : k + 1], least) for least in (RISKY_PIVOT, 0.0) for k in range(len(order))):
            return True
        raise Stuck("every pivot makes the pseudo-basis singular")

    def _try(self, columns: Indices, least_pivot: float) -> bool:
        program = self._program
        lengths, pivots, largest = self._positive_parts(columns)
        values = program.values
        if self._pinned:
            values = np.where(program.artificial, 0.0, values)
        position = self._test.choose(self._test.ties(values, lengths, pivots), values, lengths)
        if pivots[position] < least_pivot * largest:
            return False
        direction = unit(columns[0])
        if len(columns) > 1:
            row = program.tableau_row(position)[columns]
            if self._pinned and program.artificial[position] and -row.min() > row.max():
                row = -row
            if not (positive := row > RISKY_PIVOT * pivots[position]).any():
                return False
            direction = program.direction(columns[positive], row[positive])
        if program.values[position] < 0 or (self._pinned and program.artificial[position]):
            program.shift_value(position)
        return _accepted(self._exchange, position, direction)

    def _positive_parts(self, columns: Indices) -> tuple[Floats, Floats, float]:
        """For P = max(T, 0): the length and the largest entry of each row. Also the largest size in T."""
        program = self._program
        squares, pivots = np.zeros((2, len(program.b)))
        largest = 0.0
        metric = program.metric[columns] / program.metric[columns].min()
        for first in range(0, len(columns), BATCH):
            batch = slice(first, first + BATCH)
            T = program.tableau_columns(columns[batch])
            sizes = np.abs(T).max(axis=0, initial=0.0)
            P = np.where(program.artificial[:, None], np.abs(T), T) if self._pinned else T
            P = np.where(P > TABLEAU_NOISE * sizes, P, 0.0)
            if (free := np.flatnonzero(~P.any(axis=0))).size:
                raise Unbounded(self._ray(columns[batch][free[0]], T[:, free[0]]))
            squares += np.square(P / metric[batch]).sum(axis=1)
            pivots, largest = np.maximum(pivots, P.max(axis=1)), max(largest, sizes.max())
        return np.sqrt(squares), np.where(squares > 0, pivots, 0.0), largest

    def _ray(self, j: int, column: Floats) -> Floats:
        ray = self._program.basis.expand(np.maximum(-_without_dust(column), 0.0))[: len(self._program.c)]
        ray[j] += 1.0
        return ray


class DualSteps:
    def __init__(
        self, program: Program, tolerance: float, exchange: Exchange, choose: Chooser | None
    ) -> None:
        self._program, self._tolerance, self._exchange, self._choose = program, tolerance, exchange, choose
        self._test = RatioTest(tolerance, self._disturb, self._effect)

    def step(self, width: int) -> bool:
        """Takes a step, or returns False at a feasible point."""
        program = self._program
        infeasibilities = program.infeasibilities()
        violated = np.flatnonzero(infeasibilities > self._tolerance)
        if not violated.size:
            return False
        order = violated[np.argsort(-(infeasibilities * program.lengths)[violated], kind="stable")]
        if any(self._try(p, k, least) for k, least in ((width, RISKY_PIVOT), (1, 0.0)) for p in order):
            return True
        raise Stuck("every pivot makes the pseudo-basis singular")

    def _try(self, position: int, width: int, least_pivot: float) -> bool:
        program = self._program
        sign = np.sign(program.values[position])
        row = sign * program.tableau_row(position)
        largest = max(np.abs(row).max(initial=0.0), 1.0)
        pivots = np.where(row > TABLEAU_NOISE * largest, row, 0.0)
        if not pivots.any():
            refute(
                program, -sign * program.basis.multipliers(position).dense(len(program.b)), self._tolerance
            )
            program.shift_value(position, for_good=True)
            return True
        tied = self._test.ties(program.estimates, pivots, pivots)
        if min(width, len(tied)) > 1:
            columns = _entering(tied, width, self._choose)
        else:
            columns = np.array([self._test.choose(tied, program.estimates, pivots)])
        if pivots[columns].max() < least_pivot * largest:
            return False
        program.shift_estimates(columns, np.maximum(program.estimates[columns], 0.0))
        return _accepted(self._exchange, position, program.direction(columns, pivots[columns]))

    def _disturb(self, additions: Floats) -> Floats:
        """What to take off the costs of the columns of [A | I]."""
        disturbance = np.append(additions, np.zeros(len(self._program.b)))
        disturbance[self._program.plain] = 0.0
        return disturbance

    def _effect(self, disturbance: Floats) -> Floats:
        program = self._program
        columns = program.basis.columns
        y = program.basis.solve_transposed(np.where(columns == MIXED, 0.0, disturbance[columns]))
        return disturbance[: len(program.c)] - program.A.T @ y


def refute(program: Program, y: Floats, tolerance: float) -> None:
    """Raises Infeasible if y, which has A'y >= 0, shows more than the rounding of b."""
    y = _without_dust(y)
    if program.b @ y < -(tolerance + ROUNDING * (np.abs(program.b) @ np.abs(y))):
        raise Infeasible(y)


def _entering(candidates: Indices, width: int, choose: Chooser | None) -> Indices:
    return np.sort(candidates[:width]) if choose is None else choose(candidates)


def _accepted(exchange: Exchange, position: int, direction: Vector) -> bool:
    try:
        exchange(position, direction)
    except SingularMatrixError:
        return False
    return True


def _without_dust(x: Floats) -> Floats:
    """A certificate has to hold term by term, which the remains of exact zeros would spoil."""
    return np.where(np.abs(x) > ROUNDING * np.abs(x).max(initial=0.0), x, 0.0)
