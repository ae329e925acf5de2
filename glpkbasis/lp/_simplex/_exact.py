"""The bounded primal simplex method in rational arithmetic, for the verdicts that float64 cannot reach.

The variables are the columns and then the rows' activities r, tied by r - A x = 0. The inverse of the basis
is kept in product form. Phase 1 minimizes the sum of infeasibilities, and Bland's rule prevents cycling.
"""

from fractions import Fraction
from itertools import pairwise
from math import inf

import numpy as np

from ..._base import Floats, Status
from ._basis import Basis, BasisStatus
from ._method import Claim, LinearProgram, Monitor
from ._precise import Precise
from ._tuning import EXACT_POLL, EXACT_WORK, LINEAR_BITS, QUADRATIC_BITS

Vector = dict[int, Fraction]
_ZERO = Fraction(0)


class _TooCostly(Exception):
    pass


class _OutOfTime(Exception):
    pass


def exact_simplex(
    problem: LinearProgram, basis: Basis | None, monitor: Monitor, *, in_decimal: bool = False
) -> Claim | None:
    """A claim that needs no check, or None if it takes too much work.

    With `in_decimal`, each number is read as it prints, so that 0.1 is a tenth.
    """
    if problem.A.data.size + sum(problem.shape) > EXACT_WORK // 10:
        return None
    try:
        claim = _Solver(problem, basis, monitor, in_decimal).run()
    except _TooCostly:
        return None
    except _OutOfTime:
        return Claim(Status.LIMIT, basis)
    numbers = claim.x, claim.y, claim.reduced, claim.objective
    if claim.status == Status.LIMIT or all(part is None or np.isfinite(part).all() for part in numbers):
        return claim
    reason = f"the problem is {claim.status.name.lower()}, but its solution overflows"
    return Claim(Status.NUMERICAL, claim.basis, reason=reason)


class _Solver:
    def __init__(
        self, problem: LinearProgram, basis: Basis | None, monitor: Monitor, in_decimal: bool
    ) -> None:
        self.m, self.n = m, n = problem.shape
        self.monitor, self.work, self.next_poll = monitor, 0, 0

        def read(number: float) -> Fraction:
            return self._charged(Fraction(repr(number) if in_decimal and number % 1 else number))

        rows, entries = problem.A.indices.tolist(), [read(-a) for a in problem.A.data.tolist()]
        self.columns = [
            dict(zip(rows[start:end], entries[start:end], strict=True))
            for start, end in pairwise(problem.A.indptr.tolist())
        ] + [{i: Fraction(1)} for i in range(m)]
        self.cost = {j: read(cost) for j, cost in enumerate(problem.c.tolist()) if cost}
        self.offset = Fraction(problem.offset)
        self.lower, self.upper = (
            [read(bound) if abs(bound) < inf else None for bound in np.concatenate(bounds).tolist()]
            for bounds in ((problem.col_lower, problem.row_lower), (problem.col_upper, problem.row_upper))
        )
        self.basic = list(range(n, n + m))
        self.etas: list[tuple[int, Fraction, Vector]] = []
        start = basis or Basis(np.full(n, BasisStatus.LOWER), np.full(m, BasisStatus.BASIC))
        self._start_from(np.concatenate([start.col_status, start.row_status]).tolist())

    def _start_from(self, status: list[int]) -> None:
        wanted = (j for j in range(self.n) if status[j] == BasisStatus.BASIC)
        open_rows = {i for i in range(self.m) if status[self.n + i] != BasisStatus.BASIC}
        for j in sorted(wanted, key=lambda j: len(self.columns[j])):
            column = self._solve(self.columns[j])
            if (row := min(open_rows.intersection(column), default=None)) is not None:
                open_rows.remove(row)
                self._exchange(row, j, column)
        self.value = [
            next(
                (side for side in (sides[::-1] if place == BasisStatus.UPPER else sides) if side is not None),
                _ZERO,
            )
            for place, *sides in zip(status, self.lower, self.upper, strict=True)
        ]
        residual: Vector = {}
        for j, value in enumerate(self.value):
            self._subtract(residual, value, self.columns[j])
        for row, change in self._solve(residual).items():
            self.value[self.basic[row]] += change

    def run(self) -> Claim:
        monitor = self.monitor
        while True:
            infeasibility = {j: Fraction(side) for j in self.basic if (side := self._side(j))}
            y = self._duals(infeasibility or self.cost)
            entering, direction = self._price({} if infeasibility else self.cost, y)
            if not direction:
                if infeasibility:
                    return Claim(Status.INFEASIBLE, self._basis(), farkas=_direction(y, self.m))
                return self._optimum(y)
            column = self._solve(self.columns[entering])
            edge = {entering: Fraction(direction)} | {
                self.basic[i]: a if direction < 0 else -a for i, a in column.items()
            }
            stops = [(step, j) for j, rate in edge.items() if (step := self._room(j, rate)) is not None]
            if not stops:
                return Claim(Status.UNBOUNDED, self._basis(), self._x(), ray=_direction(edge, self.n))
            if not monitor.may_continue():
                return Claim(Status.LIMIT, self._basis(), self._x())
            step, leaving = min(stops)
            for j, rate in edge.items():
                self.value[j] = self._charged(self.value[j] + step * rate)
            if leaving != entering:
                self._exchange(self.basic.index(leaving), entering, column)
            monitor.step(1 if infeasibility else 2, self._shown_x)

    def _side(self, j: int) -> int:
        """1 above the bounds, -1 below them, otherwise 0."""
        value, lower, upper = self.value[j], self.lower[j], self.upper[j]
        self._charge(1)
        return (upper is not None and value > upper) - (lower is not None and value < lower)

    def _room(self, j: int, rate: Fraction) -> Fraction | None:
        """The step that takes the variable to the next bound, if there is one."""
        side = self._side(j)
        if side * rate > 0:
            return None
        bound = (self.upper if (side or rate) > 0 else self.lower)[j]
        return None if bound is None else self._charged((bound - self.value[j]) / rate)

    def _price(self, cost: Vector, y: Vector) -> tuple[int, int]:
        """The first variable whose move lowers the cost, and its direction; 0 if there is none."""
        basic = set(self.basic)
        self._charge(len(self.columns) // 16)
        for j, column in enumerate(self.columns):
            if j not in basic and (reduced := cost.get(j, _ZERO) - self._dot(column, y)):
                if self.value[j] != (self.lower if reduced > 0 else self.upper)[j]:
                    return j, -1 if reduced > 0 else 1
        return -1, 0

    def _exchange(self, row: int, entering: int, column: Vector) -> None:
        self.basic[row] = entering
        self.etas.append((row, column.pop(row), column))

    def _solve(self, right_side: Vector) -> Vector:
        x = dict(right_side)
        self._charge(len(self.etas) // 16)
        for row, pivot, others in self.etas:
            if row in x:
                x[row] = self._charged(x[row] / pivot)
                self._subtract(x, x[row], others)
        return x

    def _duals(self, cost: Vector) -> Vector:
        y = {row: cost[j] for row, j in enumerate(self.basic) if j in cost}
        for row, pivot, others in reversed(self.etas):
            if rest := y.pop(row, _ZERO) - self._dot(others, y):
                y[row] = self._charged(rest / pivot)
        return y

    def _subtract(self, x: Vector, factor: Fraction, other: Vector) -> None:
        if factor:
            for i, entry in other.items():
                if rest := self._charged(x.pop(i, _ZERO) - factor * entry):
                    x[i] = rest

    def _dot(self, u: Vector, v: Vector) -> Fraction:
        total = _ZERO
        self._charge(1)
        for i in u.keys() & v.keys():
            total = self._charged(total + u[i] * v[i])
        return total

    def _charged(self, result: Fraction) -> Fraction:
        bits = result.numerator.bit_length() + result.denominator.bit_length()
        self._charge(1 + bits // LINEAR_BITS + bits * bits // QUADRATIC_BITS**2)
        return result

    def _charge(self, operations: int) -> None:
        self.work += operations
        if self.work >= self.next_poll:
            self.next_poll = self.work + EXACT_POLL
            if not self.monitor.has_time():
                raise _OutOfTime
            if self.work > EXACT_WORK:
                raise _TooCostly

    def _optimum(self, y: Vector) -> Claim:
        objective = self.offset + sum(cost * self.value[j] for j, cost in self.cost.items())
        duals = _rounded([-y.get(i, _ZERO) for i in range(self.m)])
        reduced = _rounded([self.cost.get(j, _ZERO) - self._dot(self.columns[j], y) for j in range(self.n)])[
            0
        ]
        return Claim(
            Status.OPTIMAL, self._basis(), self._x(), duals, objective=_float(objective), reduced=reduced
        )

    def _x(self) -> Precise:
        return _rounded(self.value[: self.n])

    def _shown_x(self) -> Floats:
        return self._x()[0]

    def _basis(self) -> Basis:
        status = np.full(self.n + self.m, BasisStatus.FREE)
        for j, (value, lower, upper) in enumerate(zip(self.value, self.lower, self.upper, strict=True)):
            if value == lower:
                status[j] = BasisStatus.FIXED if value == upper else BasisStatus.LOWER
            elif value == upper:
                status[j] = BasisStatus.UPPER
        status[self.basic] = BasisStatus.BASIC
        return Basis(status[: self.n], status[self.n :])


def _float(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return inf if value > 0 else -inf


def _rounded(values: list[Fraction]) -> Precise:
    high = [_float(value) for value in values]
    low = [
        float(value - Fraction(part)) if abs(part) < inf else 0.0
        for value, part in zip(values, high, strict=True)
    ]
    return np.array([high, low])


def _direction(vector: Vector, length: int) -> Precise:
    values = [vector.get(k, _ZERO) for k in range(length)]
    largest = max(map(abs, values))
    return _rounded([value / largest for value in values])
