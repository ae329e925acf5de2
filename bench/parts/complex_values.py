"""First factorizations of complex matrices, against SuperLU and KLU."""

from functools import partial

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

import glpkbasis
from bench.accuracy import check_solution
from bench.figures import Comparison, Results, by_tuning, ratio_table, ratios
from bench.inputs import Inputs
from bench.suitesparse import Klu, for_c
from bench.timing import best_times
from examples import power_flow
from examples.grid_case import Case

ENGINES = {"ours": glpkbasis.factorize, "splu": splu, "klu": Klu}


def _measure_matrix(name: str, a: csc_array) -> dict[str, float]:
    a = for_c(a)
    b = np.random.default_rng(1).standard_normal(2 * a.shape[0]).view(complex)

    def first_solve(engine: str) -> np.ndarray:
        return ENGINES[engine](a).solve(b)

    check_solution(name, a, first_solve("ours"), b)
    return best_times({engine: partial(first_solve, engine) for engine in ENGINES}, budget=0.15)


def _grounded(case: Case) -> csc_array:
    """The admittance matrix with a unit shunt at the first bus. A grid without shunts has a singular one."""
    Y = power_flow.admittance(case)
    return csc_array(Y) + csc_array(([1.0], ([0], [0])), shape=Y.shape)


def measure(inputs: Inputs) -> Results:
    grids = {name: _grounded(case) for name, case in inputs.grids.items()}
    return {name: _measure_matrix(name, a) for name, a in (inputs.complex_matrices | grids).items()}


def compare(results: Results) -> list[Comparison]:
    found = ratios(results, "ours", "splu", "klu")
    return by_tuning(
        Comparison("`factorize` and `solve`, complex", "the faster of SuperLU, KLU", found, 0.8, 1.3)
    )


def tabulate(results: Results) -> str:
    return ratio_table(results, compare(results))
