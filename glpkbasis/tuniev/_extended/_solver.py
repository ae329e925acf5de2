"""The phases of the extended simplex method, from any start to a verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from ..._base import Floats, Status
from ..._sparse import Vector
from ._pace import Pace
from ._program import Program, Stuck
from ._pseudo_basis import MIXED, unit
from ._steps import Chooser, DualSteps, Infeasible, PrimalSteps, Unbounded, refute
from ._tuning import MOST_ROUNDS, TIGHTER, TOLERANCE


@dataclass(frozen=True)
class Outcome:
    """A verdict on the program's current state. The vectors are in the original units."""

    verdict: Status
    farkas: Floats | None = None
    ray: Floats | None = None
    reason: str = ""


class _Stopped(Exception):
    pass


class Solver:
    """Moves the pseudo-basis of a program that has been started.

    `may_continue` is asked before each step, and `observe` gets the phase and the position after it.
    `choose` picks the columns of each step that may be wider than one.
    """

    def __init__(
        self,
        program: Program,
        may_continue: Callable[[], bool],
        observe: Callable[[int, int], None],
        choose: Chooser | None = None,
    ) -> None:
        self._choose = choose
        self._tolerance = TOLERANCE
        self._program, self._may_continue, self._observe = program, may_continue, observe
        self._phase = 1

    def solve(
        self, width: int, holds: Callable[[Outcome], bool], *, dual: bool = False, vertex: bool = False
    ) -> Outcome:
        """With `vertex`, an optimal pseudo-basis ends as an ordinary basis.

        `holds` judges an outcome in the original units. If it fails, or if the method gets stuck, the method
        goes on from an ordinary basis, since similar pivot vectors make W ill conditioned.
        """
        program = self._program
        outcome = self._attempt(width, dual, vertex)
        for tolerance in TIGHTER:
            if outcome.verdict == Status.NUMERICAL:
                if not (program.basis.columns == MIXED).any():
                    break
            elif outcome.verdict == Status.LIMIT or holds(outcome):
                break
            else:
                self._tolerance = tolerance
            program.start(program.basis.leading_columns())
            outcome = self._attempt(1, dual, vertex)
        return outcome

    def _attempt(self, width: int, dual: bool, vertex: bool) -> Outcome:
        program = self._program
        try:
            if not dual and (program.values >= 0).all():
                self._remove_artificials(width)
            ray = self._optimize(width)
            if ray is None and vertex and self._split():
                ray = self._optimize(1)
        except Infeasible as proof:
            return Outcome(Status.INFEASIBLE, farkas=proof.args[0] * program.y_units)
        except Stuck as trouble:
            return Outcome(Status.NUMERICAL, reason=str(trouble))
        except _Stopped:
            return Outcome(Status.LIMIT)
        return (
            Outcome(Status.OPTIMAL) if ray is None else Outcome(Status.UNBOUNDED, ray=ray * program.x_units)
        )

    def _remove_artificials(self, width: int) -> None:
        """Phase 1 of the primal method: minimizes their sum."""
        program = self._program
        self._phase = 1
        program.set_costs(np.zeros(len(program.c)), artificial=-1.0)
        steps = PrimalSteps(program, self._tolerance, self._exchange, self._choose, pinned=False)
        try:
            self._repeat(lambda k: not self._feasible() and steps.step(k), width, 1.0)
        except Unbounded:  # The sum is bounded, so this is rounding. The dual method takes over.
            return
        if not self._feasible():
            # The estimates hold only to the tolerance, so a gap near it is left to the dual method.
            refute(program, program.y, self._tolerance**0.5)

    def _optimize(self, width: int) -> Floats | None:
        """Runs the dual and the primal method until neither has work left. Returns a ray if there is one."""
        program = self._program
        ray = None
        for _ in range(MOST_ROUNDS):
            program.restore()
            improving = program.improving(self._tolerance)
            if not self._feasible():
                self._phase = 1 if improving.size else 2
                program.shift_estimates(improving, -program.estimates[improving])
                self._repeat(
                    DualSteps(program, self._tolerance, self._exchange, self._choose).step, width, -1.0
                )
                program.set_costs(program.c)
            elif ray is not None or not improving.size:
                return ray
            if ray is None:
                self._phase = 2
                try:
                    self._repeat(
                        PrimalSteps(program, self._tolerance, self._exchange, self._choose, pinned=True).step,
                        width,
                        1.0,
                    )
                except Unbounded as proof:
                    ray = proof.args[0]
            width = 1
        raise Stuck("rounding errors keep undoing the optimum")

    def _split(self) -> bool:
        """Puts one of its columns in place of each pivot vector. Their estimates are zero, so y stays."""
        program = self._program
        mixed = np.flatnonzero(program.basis.columns == MIXED)
        for position in mixed.tolist():
            members = program.basis.direction(position).index
            self._exchange(position, unit(members[np.argmax(np.abs(program.tableau_row(position)[members]))]))
        return bool(mixed.size)

    def _repeat(self, step: Callable[[int], bool], width: int, sense: float) -> None:
        program = self._program
        pace = Pace(width, len(program.b), sense * program.objective())
        while step(pace.width):
            if pace.lost(sense * program.objective()):
                raise Stuck("the objective has stopped improving")

    def _feasible(self) -> bool:
        return bool((self._program.infeasibilities() <= self._tolerance).all())

    def _exchange(self, position: int, direction: Vector) -> None:
        if not self._may_continue():
            raise _Stopped
        self._program.replace(position, direction)
        self._observe(self._phase, position)


def columns_per_step(width: int | str, columns: int) -> int:
    if isinstance(width, str) and width == "all":
        return columns
    if not isinstance(width, Integral) or isinstance(width, bool):
        kind = ValueError if isinstance(width, str) else TypeError
        raise kind(f"width must be an int or 'all', not {width!r}")
    if int(width) < 1:
        raise ValueError(f"width must be at least 1, not {width}")
    return int(width)
