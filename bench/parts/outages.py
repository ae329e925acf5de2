"""A line outage in a trial and a solve, against the Sherman-Morrison formula on KLU's factors."""

from collections.abc import Callable
from functools import partial

import numpy as np

import glpkbasis
from bench.accuracy import AGREEMENT, WrongAnswerError
from bench.figures import Comparison, Results, by_tuning, ratio_table, ratios
from bench.inputs import Inputs
from bench.suitesparse import Klu, for_c
from bench.timing import best_times
from examples.outage_screen import Grid

OUTAGES = 200
# Below this denominator, the formula takes the grid for split.
SPLIT = 1e-9


def _measure_grid(name: str, grid: Grid) -> dict[str, float]:
    B, power = for_c(grid.laplacian().to_scipy()), grid.injection[1:]
    ours, klu = glpkbasis.factorize(B), Klu(B)
    intact, lines = klu.solve(power), np.random.default_rng(0).permutation(len(grid.ends))[:OUTAGES]
    outages = [(*grid.incidence(line), grid.susceptance[line]) for line in lines]

    def by_trial(buses: np.ndarray, signs: np.ndarray, weight: float) -> np.ndarray | None:
        try:
            with ours.trial():
                ours.rank_one((buses, -weight * signs), (buses, signs))
                return ours.solve(power)
        except glpkbasis.SingularMatrixError:
            return None

    def by_formula(buses: np.ndarray, signs: np.ndarray, weight: float) -> np.ndarray | None:
        line = np.zeros(len(power))
        line[buses] = signs
        shift = klu.solve(line)
        denominator = 1 - weight * signs @ shift[buses]
        return (
            intact + weight * (signs @ intact[buses]) / denominator * shift
            if abs(denominator) > SPLIT
            else None
        )

    def screen(method: Callable[..., np.ndarray | None]) -> None:
        for outage in outages:
            method(*outage)

    for outage in outages:
        x, y = by_trial(*outage), by_formula(*outage)
        if x is not y and (x is None or y is None or abs(x - y).max() > AGREEMENT * abs(y).max()):
            raise WrongAnswerError(f"{name}: a trial and the formula disagree")
    return best_times({"ours": partial(screen, by_trial), "klu": partial(screen, by_formula)}, budget=0.5)


def measure(inputs: Inputs) -> Results:
    return {name: _measure_grid(name, Grid.of(case)) for name, case in inputs.grids.items()}


def compare(results: Results) -> list[Comparison]:
    return by_tuning(
        Comparison("outage in a `trial`", "Sherman-Morrison on KLU", ratios(results, "ours", "klu"), 0.9)
    )


def tabulate(results: Results) -> str:
    return ratio_table(results, compare(results))
