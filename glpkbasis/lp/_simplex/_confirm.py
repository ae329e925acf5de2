"""Checks the evidence for a verdict on the problem as the user gave it, using nothing but products with A.

Evidence and sums have twice the precision, so no tolerance has to grow with the size of x. Each check first
moves the entries of its vector that are on the wrong side of a bound, or of zero, onto it, in place.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..._base import Floats, Status, cached_property
from ..._sparse import EPS, NOISE, entry_columns, is_noise
from . import _tuning
from ._method import Claim, LinearProgram, Options
from ._precise import Precise, Sums, dot, product, transposed_product

_OUT_OF_RANGE = "the numbers overflowed or underflowed"


@dataclass
class Finding:
    """The result of a check, which is true if the evidence stands.

    `allowed` has the violations that were let pass, each with the sums in which they occur.
    `unexplained` says that there are some although no data were rounded. `margin` is the least share by which
    terms must change to take an entry of the evidence, or the gap that it proves, to zero.
    """

    objection: str = ""
    allowed: list[tuple[Floats, Sums]] = field(default_factory=list)
    unexplained: bool = False
    margin: float = 1.0

    def __bool__(self) -> bool:
        return not self.objection

    def __add__(self, other: "Finding") -> "Finding":
        return Finding(
            self.objection or other.objection,
            self.allowed + other.allowed,
            self.unexplained or other.unexplained,
            min(self.margin, other.margin),
        )

    def hides_a_term(self) -> bool:
        """Whether a violation is large enough to stand in for a term of its sum."""
        return self.unexplained or any(
            (excess > _tuning.TERM_SHARE * sums.least).any() for excess, sums in self.allowed
        )

    def largest_violation(self) -> float:
        """As a share of the terms of its sum, and no less than twice the precision can tell."""
        shares = [np.fmax.reduce(excess / sums.size, initial=0.0) for excess, sums in self.allowed]
        return float(max([EPS**2, *shares]))

    def is_delicate(self) -> bool:
        """Whether the violations may matter, once sums of very unequal terms have magnified them."""
        shares = [np.fmin.reduce(sums.least / sums.size, initial=1.0) for _, sums in self.allowed]
        magnified = _tuning.TERM_SHARE * min([self.margin, *shares]) ** _tuning.MAGNIFICATIONS
        return self.unexplained or self.largest_violation() > magnified


class Checker:
    """The checks for one minimization. `row_tolerance` stands in for the primal tolerance of the options."""

    def __init__(self, problem: LinearProgram, options: Options, row_tolerance: float | None = None) -> None:
        self.problem, self.options = problem, options
        self.row_tolerance = row_tolerance or options.primal_feasibility_tolerance

    def claim(self, claim: Claim) -> Finding:
        if claim.status == Status.INFEASIBLE and claim.farkas is not None:
            return self.farkas(claim.farkas)
        if claim.status == Status.OPTIMAL and claim.x is not None and claim.y is not None:
            return self.point(claim.x) + self.duals(claim.x, claim.y)
        if claim.status == Status.UNBOUNDED and claim.x is not None and claim.ray is not None:
            return self.point(claim.x) + self.ray(claim.ray)
        return Finding(claim.reason or "the method gave no evidence")

    def point(self, x: Precise) -> Finding:
        """x is within its bounds, and each row within the tolerance, both absolutely and beside its terms."""
        problem, tolerance = self.problem, self.row_tolerance
        for sign, bound in (-1.0, problem.col_lower), (1.0, problem.col_upper):
            outside = sign * ((x[0] - bound) + x[1]) > 0
            x[0, outside], x[1, outside] = bound[outside], 0.0
        rows = product(problem.A, x)
        if not _in_range(x, rows):
            return Finding(_OUT_OF_RANGE)
        excess = np.maximum(rows.minus(problem.row_upper), -rows.minus(problem.row_lower)) + rows.error
        margin = tolerance * np.minimum(rows.size, 1.0)
        if (excess > np.minimum(margin, _tuning.TERM_SHARE * rows.least)).any():
            excess[excess <= min(self._noise(x), tolerance)] = 0.0
            if (k := _first(excess > margin)) is not None:
                return Finding(f"{_label(problem, 'row', k)} is outside its bounds by {excess[k]:.1e}")
        violated = bool((excess > _tuning.SOLVE_ROUNDING * rows.size).any())
        return Finding("", [(excess, rows)], violated and not self.rounded_constraints)

    def duals(self, x: Precise, y: Precise, edge: Callable[[int], Floats] | None = None) -> Finding:
        """No point within the ranges of the rows and columns is better than x by more than the tolerance.

        `edge` gives the move of x that goes with a unit move of a column. The reduced cost is the slope of
        that edge, and may be as far from zero as `ray` takes for the rounding of the costs.
        """
        problem, tolerance = self.problem, self.options.dual_feasibility_tolerance
        y[:, np.isinf(_pointed_at(y[0], problem.row_lower, problem.row_upper))] = 0.0
        reduced, objective = transposed_product(problem.A, -y, problem.c), dot(problem.c, x)
        if not _in_range(y, reduced, objective):
            return Finding(_OUT_OF_RANGE)
        room = np.abs((x[0] - _pointed_at(reduced.high, problem.col_lower, problem.col_upper)) + x[1])
        excess = np.abs(reduced.high) * (room > 0)
        endless = np.isinf(room)
        sides = _pointed_at(y[0], problem.row_lower, problem.row_upper)
        # Where the terms of y' A x cancel this much, small reduced costs are real and steps are long.
        cancels = reduced.size @ np.abs(x[0]) > _tuning.MOST_CANCELLATION * (
            objective.size[0] + np.abs(y[0]) @ np.abs(sides)
        )
        rounding = _tuning.SOLVE_ROUNDING if cancels else self._cost_rounding
        margin = rounding * reduced.size + np.where(endless, 0.0, tolerance)
        for j in np.flatnonzero(excess > margin).tolist():
            small = excess[j] <= _tuning.TERM_SHARE * reduced.least[j]
            if not (small and edge and excess[j] <= self._slope_rounding(edge(j)) < np.inf):
                return Finding(f"{_label(problem, 'column', j)} has a reduced cost of {reduced.high[j]:.1e}")
        rows = product(problem.A, x)
        worth = y[0] * rows.minus(sides)
        if (
            not (gained := -worth[worth < 0].sum())
            <= self.options.primal_feasibility_tolerance * objective.size[0]
        ):
            return Finding(f"violated rows improve the objective by {gained:.1e}")
        gap = (excess * room)[~endless].sum() + worth[worth > 0].sum()
        gap += np.abs(y[0] * rows.error).sum() + objective.error[0]
        if not gap <= self.allowed_gap(objective):
            return Finding(f"the duality gap is {gap:.1e}")
        return Finding(allowed=[(excess, reduced)])

    def allowed_gap(self, objective: Sums) -> float:
        """How far this objective may be from the optimum."""
        scale = max(abs(objective.high[0]), min(_tuning.GAP_FLOOR * objective.size[0], 1.0))
        return float(_tuning.GAP_SHARE * self.options.dual_feasibility_tolerance * scale)

    def farkas(self, y: Precise) -> Finding:
        """The least value of y' A x within the column bounds is above its greatest within the row bounds."""
        problem = self.problem
        y[:, np.isinf(_pointed_at(y[0], problem.row_upper, problem.row_lower))] = 0.0
        columns = transposed_product(problem.A, y)
        corner = _pointed_at(columns.high, problem.col_lower, problem.col_upper)
        endless = np.isinf(corner)
        corner[endless] = 0.0
        bounds = np.concatenate([corner, -_pointed_at(y[0], problem.row_upper, problem.row_lower)])
        gap = dot(bounds, np.concatenate([columns[:2], y], axis=1))
        if not _in_range(y, columns, gap):
            return Finding(_OUT_OF_RANGE)
        excess = np.abs(columns.high) * endless
        if (j := self._beyond_rounding(excess, columns)) is not None:
            return Finding(f"the Farkas vector does not hold {_label(problem, 'column', j)} back")
        # Where the sign of a sum is in doubt, so is the bound that counts.
        sides = np.abs([problem.col_lower, problem.col_upper])
        farthest = np.where(np.isinf(sides), 0.0, sides).max(axis=0)
        doubt = columns.error * np.where(np.abs(columns.high) > columns.error, np.abs(corner), 2 * farthest)
        # On dependent equations the true gap is zero, and what the solves leave in y must not pass for one.
        if not gap.high[0] > gap.error[0] + doubt.sum() + _tuning.SOLVE_ROUNDING * gap.size[0]:
            return Finding("the Farkas vector leaves no gap")
        return Finding(allowed=[(excess, columns)], margin=gap.high[0] / gap.size[0])

    def ray(self, ray: Precise) -> Finding:
        """No bound stops a move along the ray, and the objective falls."""
        problem = self.problem
        ray[:, np.isfinite(_pointed_at(ray[0], problem.col_upper, problem.col_lower))] = 0.0
        rows, slope = product(problem.A, ray), dot(problem.c, ray)
        if not _in_range(ray, rows, slope):
            return Finding(_OUT_OF_RANGE)
        excess = np.abs(rows.high) * np.isfinite(_pointed_at(rows.high, problem.row_upper, problem.row_lower))
        if (i := self._beyond_rounding(excess, rows)) is not None:
            return Finding(f"the ray leaves the bounds of {_label(problem, 'row', i)}")
        if not slope.high[0] < -self._cost_rounding * slope.size[0]:
            return Finding("the objective does not improve along the ray")
        return Finding(allowed=[(excess, rows)], margin=-slope.high[0] / slope.size[0])

    def _slope_rounding(self, move: Floats) -> float:
        return self._cost_rounding * float(np.abs(self.problem.c * move).sum())

    def _beyond_rounding(self, excess: Floats, sums: Sums) -> int | None:
        rounding = _tuning.DATA_ROUNDING if self._rounded_matrix else _tuning.SOLVE_ROUNDING
        return _first(excess > np.minimum(rounding * sums.size, _tuning.TERM_SHARE * sums.least))

    @cached_property
    def rounded_constraints(self) -> bool:
        """Whether the matrix or the bounds seem to have been rounded."""
        return self._rounded_matrix or _rounded(self._bounds)

    @cached_property
    def _rounded_matrix(self) -> bool:
        return _rounded(self.problem.A.data)

    @cached_property
    def _cost_rounding(self) -> float:
        """The share of its terms by which a reduced cost may miss zero."""
        rounded = self._rounded_matrix or _rounded(self.problem.c)
        return _tuning.DATA_ROUNDING if rounded else _tuning.SOLVE_ROUNDING

    @cached_property
    def _bounds(self) -> Floats:
        """The sizes of the finite bounds."""
        problem = self.problem
        bounds = np.concatenate([problem.row_lower, problem.row_upper, problem.col_lower, problem.col_upper])
        return np.abs(bounds[np.isfinite(bounds)])

    def _noise(self, x: Precise) -> float:
        """The violation that data such as 0.1 + 0.2 - 0.3, which were meant to be zero, can explain."""
        A, bounds = self.problem.A, self._bounds
        in_bounds = bounds[bounds <= NOISE * min(bounds.max(initial=0.0), 1.0)]
        in_matrix = np.abs(A.data * x[0, entry_columns(A)])[is_noise(A) & (np.abs(A.data) <= NOISE)]
        return _tuning.NOISE_GROWTH * float(max(in_bounds.max(initial=0.0), in_matrix.max(initial=0.0)))


def crossed_bounds(problem: LinearProgram) -> str:
    """Names a row or column whose bounds leave it no value, or gives ""."""
    for kind, lower, upper in (
        ("column", problem.col_lower, problem.col_upper),
        ("row", problem.row_lower, problem.row_upper),
    ):
        if (k := _first((lower > upper) | (lower == np.inf) | (upper == -np.inf))) is not None:
            return f"{_label(problem, kind, k)} has lower bound {lower[k]} and upper bound {upper[k]}"
    return ""


def _rounded(values: Floats) -> bool:
    """Whole numbers and short binary fractions are what the user meant. Others, such as 0.1, were rounded."""
    others = values[(values != np.rint(values)) | (np.abs(values) > 2 / EPS)]
    digits = np.frexp(others)[0] * 2.0**_tuning.SHORT_BITS
    return bool((digits != np.rint(digits)).any())


def _pointed_at(signs: Floats, positive: Floats, negative: Floats) -> Floats:
    """The bound that each sign selects, and zero for zero."""
    return np.where(signs > 0, positive, np.where(signs < 0, negative, 0.0))


def _in_range(vector: Precise, *all_sums: Sums) -> bool:
    """Overflow would let any comparison pass, and underflow would lose terms."""
    return bool(np.isfinite(vector).all()) and all(
        sums.size.sum() < np.inf and sums.least.min(initial=1.0) > _tuning.LEAST_TERM for sums in all_sums
    )


def _first(chosen: NDArray[np.bool_]) -> int | None:
    return int(chosen.argmax()) if chosen.any() else None


def _label(problem: LinearProgram, kind: str, index: int) -> str:
    names = problem.row_names if kind == "row" else problem.col_names
    return f"{kind} {index}" if names is None else f"{kind} {names[index]!r}"
