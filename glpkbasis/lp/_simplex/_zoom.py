"""Iterative refinement of a linear program (Gleixner, Steffy and Wolter).

The origin moves to the basic solution, and the reduced costs become the costs. That changes no basis's
verdict, but what is still wrong can now be magnified until the simplex methods see it.
"""

import numpy as np

from ..._base import Floats
from ._precise import transposed_product
from ._tableau import AT_LOWER, AT_UPPER, BASIC, FREE, Tableau
from ._tuning import DATA_ROUNDING, FARTHEST, LEAST_ZOOM, SOLVE_ROUNDING


def zoom_bounds(tableau: Tableau, *, feasible: bool, lenient: bool) -> None:
    """Call `restore` afterwards.

    If the point counts as `feasible`, its violations are forgiven. If `lenient`, so are those that the
    rounding of the data can explain.
    """
    value, reach = tableau.precise_values(tableau.resting())
    lower, upper = ((bound - value[0]) - value[1] for bound in (tableau.problem_lower, tableau.problem_upper))
    excess = np.maximum(lower, -upper)
    unit = np.concatenate([tableau.scaling.column, 1 / tableau.scaling.row])
    noise = np.minimum(DATA_ROUNDING * reach, tableau.checker.row_tolerance / unit)
    forgiven = (excess > 0) & (feasible | (lenient & (excess <= noise)))
    shift = np.where(forgiven, np.where(lower > 0, lower, upper), 0.0)
    factor = _factor(excess[~forgiven])
    tableau.true_lower, tableau.true_upper = (lower - shift) * factor, (upper - shift) * factor


def zoom_costs(tableau: Tableau) -> None:
    """Call `restore` afterwards."""
    y, reach = tableau.precise_duals(tableau.problem_cost)
    y[:, np.abs(y[0]) <= SOLVE_ROUNDING * reach] = 0.0
    sums, place = transposed_product(tableau.matrix, -y, tableau.problem_cost), tableau.place
    reduced = np.where(place == BASIC, 0.0, sums.high)
    gain = np.select(
        [place == AT_LOWER, place == AT_UPPER, place == FREE], [-reduced, reduced, np.abs(reduced)]
    )
    size = np.concatenate([sums.size[: tableau.n], reach])
    noise = (
        (gain > 0) & (gain <= DATA_ROUNDING * size) & np.isinf(tableau.problem_upper - tableau.problem_lower)
    )
    reduced[noise] = 0.0
    tableau.true_cost = (reduced * _factor(gain[~noise])).clip(-FARTHEST, FARTHEST)


def _factor(errors: Floats) -> float:
    """Brings the largest error to 1."""
    largest = float(errors.max(initial=0.0))
    return max(1 / largest, 1.0) if largest > 0 else LEAST_ZOOM
