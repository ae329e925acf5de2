"""Reads Farkas vectors and rays off a tableau."""

from collections.abc import Callable

import numpy as np

from ..._base import Floats
from ._confirm import against_farkas, against_ray
from ._method import LinearProgram
from ._tableau import Tableau
from ._tuning import NOISE_LEVELS


def farkas_vector(tableau: Tableau, infeasibility: Floats) -> Floats | None:
    """The confirmed proof that no move lessens a sum of infeasibilities, given as in phase 1, or None."""
    scaled = -tableau.duals(infeasibility, refine=True)
    return _confirmed(tableau.problem, scaled, tableau.scaling.row, against_farkas)


def ray(tableau: Tableau, entering: int) -> Floats | None:
    """The edge along which this variable lowers the objective, if confirmed to have no end, or None."""
    edge = np.zeros(len(tableau.value))
    edge[entering] = -np.sign(tableau.reduced[entering])
    scaled = tableau.complete(edge, refine=True)[: tableau.n]
    return _confirmed(tableau.problem, scaled, tableau.scaling.column, against_ray)


def _confirmed(
    problem: LinearProgram, scaled: Floats, scale: Floats, objection: Callable[[LinearProgram, Floats], str]
) -> Floats | None:
    sizes = np.abs(scaled)
    for level in NOISE_LEVELS:
        vector = np.where(sizes > level * sizes.max(initial=0.0), scaled * scale, 0.0)
        if not objection(problem, vector):
            return np.ldexp(vector, 1 - np.frexp(np.abs(vector).max())[1])
    return None
