"""The ratio test of both forms of the simplex method, and its way through degenerate steps."""

from collections.abc import Callable

import numpy as np

from ..._base import Floats, Indices
from ._tuning import WEAK_PIVOT


class RatioTest:
    """Finds the least values[i] / lengths[i] among the candidates i.

    Values may end up below zero by the tolerance if that allows a larger pivot (Harris). Ties at zero are
    decided as if the values had an infinitesimal random addition. That problem is not degenerate, so no basis
    comes back, and there is nothing to undo afterwards. `disturb` turns random additions to the values into
    a change of the data, and `effect` gives the additions that this change makes under the current basis.
    """

    def __init__(
        self, tolerance: float, disturb: Callable[[Floats], Floats], effect: Callable[[Floats], Floats]
    ) -> None:
        self._tolerance, self._disturb, self._effect = tolerance, disturb, effect
        self._random = np.random.default_rng(0)
        self._disturbance: Floats | None = None

    def ties(self, values: Floats, lengths: Floats, pivots: Floats) -> Indices:
        """Among the candidates, which have a pivot above zero, those that block first, by falling pivot."""
        candidates = np.flatnonzero(pivots > 0)
        room, speed = np.maximum(values[candidates], 0.0), lengths[candidates]
        reach = (np.maximum(values[candidates] + self._tolerance, 0.0) / speed).min()
        tied = candidates[room / speed <= reach]
        tied = tied[np.argsort(-pivots[tied], kind="stable")]
        return tied[pivots[tied] >= WEAK_PIVOT * pivots[tied[0]]]

    def choose(self, tied: Indices, values: Floats, lengths: Floats) -> int:
        if values[tied[0]] > self._tolerance:
            self._disturbance = None
            return int(tied[0])
        tied = tied[values[tied] <= self._tolerance]
        if len(tied) == 1:
            return int(tied[0])
        additions = None if self._disturbance is None else self._effect(self._disturbance)[tied]
        if additions is None or additions.min() <= 0:
            fresh = self._random.uniform(1.0, 2.0, len(values))
            self._disturbance, additions = self._disturb(fresh), fresh[tied]
        return int(tied[np.argmin(additions / lengths[tied])])
