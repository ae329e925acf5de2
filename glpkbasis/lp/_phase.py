"""The loop that the dual and primal methods share: choose, step, and recover from rounding errors."""

from __future__ import annotations

from abc import ABC, abstractmethod
from enum import Enum, auto

from .._arrays import Floats
from .._extension import ffi, lib
from ._method import Monitor
from ._result import Status
from ._tableau import Breakdown, Tableau, check

# Entries of the scaled tableau below the first size do not stop a step, and pivots below the second are
# put off. When nothing else is left, both give way to the third.
_ZERO, _SMALL_PIVOT, _LAST_RESORT = 1e-9, 1e-6, 1e-12
# The pivot is computed twice, in its row and in its column. A larger relative gap discredits the factors.
_PIVOT_GAP, _LAST_RESORT_GAP = 1e-7, 1e-3
# Updated values and reduced costs drift. They are computed anew after this many steps, or after a
# twentieth as many as there are rows, which keeps the cost of doing so small.
_REFRESH_STEPS = 100
# After this many steps of length zero in a row, the problem is perturbed.
_STALLED_STEPS = 50
# A phase with this many steps per variable is going round in circles.
_HOPELESS_STEPS = 200


class Step(Enum):
    """What became of a candidate."""

    TAKEN = auto()
    OVERRATED = auto()  # Its merit has been corrected.
    TOO_SMALL = auto()  # Its pivot is best avoided.
    UNSTABLE = auto()  # The factors may be at fault.
    ENDLESS = auto()  # Nothing stops the step.


class Phase(ABC):
    """One run of a simplex method on the costs and bounds in force. `number` is 1 or 2."""

    def __init__(self, tableau: Tableau, monitor: Monitor, number: int) -> None:
        self.tableau, self.state, self.monitor, self.number = tableau, tableau.state, monitor, number
        self.certificate: Floats | None = None
        self._set_caution(True)

    @abstractmethod
    def refresh(self) -> None:
        """Computes values, reduced costs and merits anew."""

    @abstractmethod
    def step(self, candidate: int) -> Step:
        """Tries one iteration."""

    @abstractmethod
    def perturb(self) -> None:
        """Breaks the ties that cause steps of length zero."""

    @abstractmethod
    def certify(self, candidate: int) -> Status | None:
        """The verdict that an endless step proves, with `certificate` set, or None."""

    def run(self) -> Status:
        """Iterates to the optimum, a limit or a certified verdict; NUMERICAL if no usable step is left."""
        tableau, state, monitor = self.tableau, self.state, self.monitor
        ranking, point = ffi.addressof(state, "ranking"), tableau.point
        refresh_steps = max(_REFRESH_STEPS, tableau.m // 20)
        hopeless = monitor.nit + _HOPELESS_STEPS * (state.size + 10)
        age = stalled = 0  # Steps since the last refresh, and since the last progress.
        put_off = False
        self.refresh()
        while True:
            candidate = lib.gbi_lp_take_best(ranking)
            if candidate < 0:
                if not age:
                    if not put_off or not self._cautious:
                        return Status.NUMERICAL if put_off else Status.OPTIMAL
                    self._set_caution(False)
            elif not monitor.may_continue():
                return Status.LIMIT
            elif (step := self.step(candidate)) is Step.TAKEN:
                monitor.step(self.number, point)
                if not self._cautious:
                    self._set_caution(True)
                age += 1
                stalled = 0 if state.step else stalled + 1
                if stalled >= _STALLED_STEPS:
                    self.perturb()
                    stalled = 0
                elif age < refresh_steps:
                    continue
            elif step is Step.OVERRATED:
                continue
            elif step is Step.TOO_SMALL or not (age or self._updated()):
                if step is Step.ENDLESS and (verdict := self.certify(candidate)):
                    return verdict
                put_off = True
                continue
            else:
                tableau.factorize(tableau.basic)
            if monitor.nit > hopeless:
                raise Breakdown("the method made no progress")
            self.refresh()
            age, put_off = 0, False

    def judge_pivot(self, row: int) -> Step | None:
        """The reason not to use the pivot at hand, if there is one."""
        pivot = self.state.row_pivot
        if abs(pivot) < self._least_pivot:
            return Step.TOO_SMALL
        if not abs(pivot - self.state.column.value[row]) <= self._pivot_gap * abs(pivot):
            return Step.UNSTABLE
        return None

    @staticmethod
    def outcome(status: int) -> Step:
        """What the status of an exchange means."""
        if status == lib.GB_OK:
            return Step.TAKEN
        if status != lib.GB_SINGULAR:
            check(status)
        return Step.UNSTABLE

    def _updated(self) -> bool:
        return bool(lib.gb_get_stats(self.tableau.factor).pending_updates)

    def _set_caution(self, cautious: bool) -> None:
        self._cautious = cautious
        self.state.zero_tolerance = _ZERO if cautious else _LAST_RESORT
        self._least_pivot = _SMALL_PIVOT if cautious else _LAST_RESORT
        self._pivot_gap = _PIVOT_GAP if cautious else _LAST_RESORT_GAP
