"""Watches the objective, to narrow the sets to one column when wide steps stop paying."""

from ._tuning import BARREN_WINDOWS, LEAST_WINDOW, STALL, WIDE_WINDOWS


class Pace:
    """`width` is the most columns that the next step may take. The objective rises."""

    def __init__(self, width: int, rows: int, objective: float) -> None:
        self.width = width
        self._window = max(rows, LEAST_WINDOW)
        self._first = self._best = objective
        self._steps = self._barren = 0

    def lost(self, objective: float) -> bool:
        """Records a step, and tells whether to give up."""
        self._steps += 1
        windows, within = divmod(self._steps, self._window)
        if not within:
            gain = objective - self._best
            if gain <= STALL * (objective - self._first) or windows >= WIDE_WINDOWS:
                self.width = 1
            self._barren = 0 if gain > 0 else self._barren + 1
            self._best = max(self._best, objective)
        return self._barren >= BARREN_WINDOWS
