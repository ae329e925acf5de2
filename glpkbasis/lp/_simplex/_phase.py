"""The loop that the dual and primal methods share: choose, step, and recover from rounding errors."""

from abc import ABC, abstractmethod
from collections import Counter
from enum import Enum, auto

from ..._base import Status, ffi, lib
from . import _tuning
from ._certificates import Evidence
from ._method import Monitor
from ._tableau import Breakdown, Tableau, check


class Step(Enum):
    """What became of a candidate."""

    TAKEN = auto()
    OVERRATED = auto()  # Its merit has been corrected.
    TOO_SMALL = auto()  # Its pivot is best avoided.
    UNSTABLE = auto()  # The factors may be at fault.
    ENDLESS = auto()  # Nothing stops the step.


# Looking up a member of an Enum is slow enough to show in an iteration.
_TAKEN = Step.TAKEN


class Phase(ABC):
    """One run of a simplex method on the costs and bounds in force. `number` is 1 or 2."""

    def __init__(self, tableau: Tableau, monitor: Monitor, number: int) -> None:
        self.tableau, self.state, self.monitor, self.number = tableau, tableau.state, monitor, number
        self.certificate: Evidence | None = None
        self._stalled = self._doubts = 0
        self._column = self.state.column.value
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
        """Iterates to the optimum, a limit or a certified verdict; NUMERICAL if it gets nowhere."""
        visits: Counter[int] = Counter()
        first = self.monitor.nit
        hopeless = first + _tuning.HOPELESS_STEPS * self.state.size
        while self.monitor.nit <= hopeless:
            self.refresh()
            if (status := self._iterate()) is not None:
                return status
            basis = hash(self.tableau.place.tobytes())
            visits[basis] += 1
            stumbling = self._doubts > _tuning.HOPELESS_DOUBTS + (self.monitor.nit - first) // 4
            if stumbling or visits[basis] == _tuning.HOPELESS_VISITS:
                return Status.NUMERICAL
        raise Breakdown("the method made no progress")

    def _iterate(self) -> Status | None:
        """Takes steps until a refresh is due (None). Verdicts are drawn from fresh numbers only."""
        tableau, state, monitor = self.tableau, self.state, self.monitor
        ranking, point = ffi.addressof(state, "ranking"), tableau.point
        steps, most_steps = 0, max(_tuning.REFRESH_STEPS, tableau.m // _tuning.ROWS_PER_STEP)
        put_off = 0
        while steps < most_steps and (candidate := lib.gbi_lp_take_best(ranking)) >= 0:
            if not monitor.may_continue():
                return Status.LIMIT
            step = self.step(candidate)
            if step is _TAKEN:
                steps += 1
                monitor.step(self.number, point)
                if not self._cautious:
                    self._set_caution(True)
                self._stalled = 0 if state.step else self._stalled + 1
                if self._stalled == _tuning.STALLED_STEPS:
                    self._stalled = 0
                    self.perturb()
                    return None
            elif step in (Step.UNSTABLE, Step.ENDLESS) and (steps or tableau.has_updates()):
                self._doubts += 1
                tableau.factorize(tableau.basic)
                return None
            elif step is Step.ENDLESS and (verdict := self.certify(candidate)):
                return verdict
            elif step is not Step.OVERRATED:
                put_off += 1
                if put_off == _tuning.MOST_PUT_OFF:
                    break
        if steps:
            return None
        if put_off and self._cautious:
            self._set_caution(False)
            return None
        return Status.NUMERICAL if put_off else Status.OPTIMAL

    def judge_pivot(self, row: int) -> Step | None:
        """The reason not to use the pivot at hand, if there is one."""
        pivot = self.state.row_pivot
        if abs(pivot) < self._least_pivot:
            return Step.TOO_SMALL
        if not abs(pivot - self._column[row]) <= self._pivot_gap * abs(pivot):
            return Step.UNSTABLE
        return None

    @staticmethod
    def outcome(status: int) -> Step:
        """What the status of an exchange means."""
        if not status:
            return _TAKEN
        if status != lib.GB_SINGULAR:
            check(status)
        return Step.UNSTABLE

    def _set_caution(self, cautious: bool) -> None:
        self._cautious = cautious
        self.state.zero_tolerance = _tuning.ZERO if cautious else _tuning.LAST_RESORT
        self._least_pivot = _tuning.SMALL_PIVOT if cautious else _tuning.LAST_RESORT
        self._pivot_gap = _tuning.PIVOT_GAP if cautious else _tuning.LAST_RESORT_GAP
