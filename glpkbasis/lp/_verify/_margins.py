"""How far a solver's value may lie from the recomputed one, and still be the same value.

One tolerance for all values would either miss a changed small value or object to rounding in an
ill-conditioned basis. So each value gets its own, from how it responds to noise in the equations.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ... import Factorization
from ..._base import Floats
from ._tuning import MOST_RELATIVE, RELATIVE, ROUNDED_ZERO, SAMPLES, SOLVE_NOISE, TOLERATED_ZERO
from ._vertex import Vertex, finite


@dataclass
class Margins:
    values: Floats
    duals: Floats
    objective: float


def margins(vertex: Vertex, factors: Factorization) -> Margins:
    """For a solved vertex and the factors of its basis."""

    def dual_response(errors: Floats) -> Floats:
        return factors.solve(errors, trans="T") @ vertex.M

    value_spread = np.abs(vertex.values)
    value_spread[vertex.basic] += _spread(factors.solve, vertex.row_sizes)
    dual_spread = vertex.dual_sizes + _spread(dual_response, vertex.dual_sizes[vertex.basic])
    objective_noise = SOLVE_NOISE * float(np.abs(vertex.cost) @ value_spread)
    largest_term = np.abs(vertex.cost).max(initial=0.0) * np.abs(vertex.values).max(initial=0.0)
    return Margins(
        _margin(vertex.values, SOLVE_NOISE * value_spread),
        _margin(vertex.duals, SOLVE_NOISE * dual_spread),
        float(_margin(np.array([vertex.objective, largest_term]), objective_noise)[0]),
    )


def _spread(response: Callable[[Floats], Floats], sizes: Floats) -> Floats:
    """The mean size of the response to random errors of the given sizes."""
    random = np.random.default_rng(0)
    samples = [response(sizes * random.standard_normal(sizes.size)) for _ in range(SAMPLES)]
    return finite(np.abs(samples).mean(axis=0))


def _margin(values: Floats, noise: Floats | float) -> Floats:
    sizes = np.abs(values)
    largest = sizes.max(initial=0.0)
    unit = min(1.0, largest)
    floor = noise + ROUNDED_ZERO * unit
    wide = noise + TOLERATED_ZERO * unit + SOLVE_NOISE * largest + RELATIVE * sizes
    return np.where(sizes > floor, np.minimum(wide, np.maximum(floor, MOST_RELATIVE * sizes)), wide)
