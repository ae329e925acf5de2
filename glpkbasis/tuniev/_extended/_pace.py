"""Watches the objective, to narrow the sets to one column when wide steps stop paying."""

from __future__ import annotations

# Progress is judged over as many steps as there are rows, and at least this many.
_LEAST_WINDOW = 20
# A window that adds less than this share to the gain so far has stalled.
_STALL = 0.01
# Wide steps can zigzag toward a limit for ever, so they get this many windows at most.
_WIDE_WINDOWS = 10
# Single columns cannot cycle. After this many windows with no gain at all, rounding has taken over.
_BARREN_WINDOWS = 200


class Pace:
    """`width` is the most columns that the next step may take. The objective rises."""

    def __init__(self, width: int, rows: int, objective: float) -> None:
        self.width = width
        self._window = max(rows, _LEAST_WINDOW)
        self._first = self._best = objective
        self._steps = self._barren = 0

    def lost(self, objective: float) -> bool:
        """Records a step, and tells whether to give up."""
        self._steps += 1
        windows, within = divmod(self._steps, self._window)
        if not within:
            gain = objective - self._best
            if gain <= _STALL * (objective - self._first) or windows >= _WIDE_WINDOWS:
                self.width = 1
            self._barren = 0 if gain > 0 else self._barren + 1
            self._best = max(self._best, objective)
        return self._barren >= _BARREN_WINDOWS
