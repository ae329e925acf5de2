"""New values in one pattern and a solve, against `klu_refactor` and UMFPACK's numeric step."""

from functools import partial

import numpy as np
from scipy.sparse import csc_array

import glpkbasis
from bench.accuracy import check_solution
from bench.figures import Comparison, Results, by_tuning, ratio_table, ratios
from bench.inputs import Inputs
from bench.suitesparse import Klu, Umfpack, for_c
from bench.timing import best_times
from examples import power_flow
from examples.grid_case import Case


def _varied(a: csc_array) -> list[csc_array]:
    a, random = for_c(a), np.random.default_rng(0)
    return [
        csc_array((a.data * random.uniform(0.999, 1.001, a.nnz), a.indices, a.indptr), a.shape) for _ in "ab"
    ]


def _jacobians(case: Case) -> list[csc_array]:
    """From a flat start, where many stored entries are zero, to the voltages of the case."""
    Y, free = power_flow.admittance(case), power_flow.unknowns(case)
    return [for_c(power_flow.jacobian(Y, case.voltage**share, free)) for share in (0, 0.5, 1)]


def _measure_sequence(name: str, steps: list[csc_array]) -> dict[str, float]:
    b = np.random.default_rng(1).standard_normal(steps[0].shape[0])
    engines = {"ours": glpkbasis.factorize(steps[0]), "klu": Klu(steps[0]), "umfpack": Umfpack(steps[0])}

    def follow(engine: str) -> None:
        for a in steps:
            engines[engine].refactorize(a)
            engines[engine].solve(b)

    for a in steps:  # This also makes our plan, which is not timed, as the rivals' analysis is not.
        engines["ours"].refactorize(a)
        check_solution(name, a, engines["ours"].solve(b), b)
    return best_times({engine: partial(follow, engine) for engine in engines}, budget=0.15)


def measure(inputs: Inputs) -> Results:
    results = {name: _measure_sequence(name, _varied(a)) for name, a in inputs.all_matrices.items()}
    return results | {name: _measure_sequence(name, _jacobians(case)) for name, case in inputs.grids.items()}


def compare(results: Results) -> list[Comparison]:
    found = ratios(results, "ours", "klu", "umfpack")
    return by_tuning(
        Comparison("`refactorize(A)` and `solve`", "the faster of KLU, UMFPACK", found, 0.7, 1.2)
    )


def tabulate(results: Results) -> str:
    return ratio_table(results, compare(results))
