"""What a method is given and what it hands back.

The problem is the method's own, checked, has no crossed bounds and is to be minimized; the basis is None or
has the problem's shape. The method asks `monitor.may_continue` before each iteration, claims Status.LIMIT if
it may not, and calls `monitor.step` after it. Its claim is confirmed before the user sees it.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Protocol

from ..._base import Floats, Status
from ..._sparse import CSC
from ._basis import Basis
from ._precise import Precise

# Modelling tools write "no bound" as 1e20 or 1e30, and SciPy reads anything from 1e20 up that way.
INFINITE_BOUND = 1e20


class LinearProgram(Protocol):
    """What the methods use of a `Problem`."""

    A: CSC
    c: Floats
    offset: float
    row_lower: Floats
    row_upper: Floats
    col_lower: Floats
    col_upper: Floats
    row_names: list[str] | None
    col_names: list[str] | None

    @property
    def shape(self) -> tuple[int, int]: ...
    def copy(self) -> LinearProgram: ...


@dataclass(frozen=True)
class Options:
    """The keyword options of `Problem.solve`. None means no limit."""

    maxiter: float | None = None
    time_limit: float | None = None
    primal_feasibility_tolerance: float = 1e-7
    dual_feasibility_tolerance: float = 1e-7
    callback_interval: int = 1
    disp: bool = False
    width: int | str = 4

    def __post_init__(self) -> None:
        if self.maxiter is not None:
            self._check("maxiter", Real, 0, math.inf)
        if self.time_limit is not None:
            self._check("time_limit", Real, 0, math.inf)
        self._check("primal_feasibility_tolerance", Real, 1e-12, 0.1)
        self._check("dual_feasibility_tolerance", Real, 1e-12, 0.1)
        self._check("callback_interval", Integral, 1, math.inf)
        if self.width != "all":
            self._check("width", Integral, 1, math.inf)

    def _check(self, name: str, kind: type, least: float, most: float) -> None:
        value = getattr(self, name)
        if not isinstance(value, kind):
            raise TypeError(
                f"{name} must be {'an integer' if kind is Integral else 'a number'}, not {value!r}"
            )
        if not least <= getattr(self, name) <= most:
            raise ValueError(f"{name} must lie between {least} and {most}, not {value}")


@dataclass
class Claim:
    """A method's verdict with its evidence, in the units of the problem.

    OPTIMAL needs `x` and the row duals `y`, INFEASIBLE `farkas`, UNBOUNDED `ray` and a feasible `x`.
    `reason` explains NUMERICAL. The signs are those of `Result`. `objective` and the `reduced` costs
    are given if they are known better than `x` and `y` tell.
    """

    status: Status
    basis: Basis | None = None
    x: Precise | None = None
    y: Precise | None = None
    farkas: Precise | None = None
    ray: Precise | None = None
    reason: str = ""
    objective: float | None = None
    reduced: Floats | None = None


class Monitor:
    """Counts iterations, keeps the limits and calls the observer with (nit, phase, x)."""

    def __init__(self, options: Options, observer: Callable[[int, int, Floats], object] | None) -> None:
        self.options = options
        self.nit = 0
        self.stop_reason = ""
        self._observer = observer
        self._maxiter = math.inf if options.maxiter is None else options.maxiter
        self._deadline = math.inf if options.time_limit is None else time.monotonic() + options.time_limit

    def may_continue(self) -> bool:
        """Whether another iteration is allowed."""
        if self.nit >= self._maxiter:
            self.stop_reason = "Iteration limit reached."
        elif self._deadline < math.inf:
            self.has_time()
        return not self.stop_reason

    def has_time(self) -> bool:
        """Whether long work within an iteration may go on."""
        if late := time.monotonic() >= self._deadline:
            self.stop_reason = "Time limit reached."
        return not late

    def step(self, phase: int, point: Callable[[], Floats]) -> None:
        """Records an iteration. `point` gives the current x."""
        self.nit += 1
        if self._observer is not None and self.nit % self.options.callback_interval == 0:
            try:
                self._observer(self.nit, phase, point())
            except StopIteration:
                self.stop_reason = "Stopped by the callback."
