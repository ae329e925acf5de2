"""First factorizations and dense solves from Python, against SuperLU, KLU and UMFPACK."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

import glpkbasis
from bench.accuracy import check_solution
from bench.figures import Comparison, Results, by_tuning, ratio_table, ratios
from bench.inputs import Inputs
from bench.suitesparse import Klu, Umfpack, for_c
from bench.timing import best_times

MANY = 64
ENGINES = {"ours": glpkbasis.factorize, "splu": splu, "klu": Klu, "umfpack": Umfpack}
PEERS = list(ENGINES)[1:]


def measure_matrix(name: str, a: csc_array) -> dict[str, float]:
    a = for_c(a)
    many = np.random.default_rng(1).standard_normal((MANY, a.shape[0])).T  # by columns, as SuperLU wants
    b, factors = many[:, 0], {}

    def first_solve(engine: str) -> None:
        factors[engine] = ENGINES[engine](a)
        factors[engine].solve(b)

    times = best_times({engine: partial(first_solve, engine) for engine in ENGINES}, budget=0.6)
    solves: dict[str, Callable[[], object]] = {
        f"{key} one": partial(F.solve, b) for key, F in factors.items()
    }
    solves |= {f"{key} many": partial(factors[key].solve, many) for key in ("ours", "splu")}
    for key, side in ("ours one", b), ("ours many", many):
        check_solution(name, a, np.asarray(solves[key]()), side)
    return times | best_times(solves, budget=0.05)


def measure(inputs: Inputs) -> Results:
    return {name: measure_matrix(name, a) for name, a in inputs.all_matrices.items()}


def first_solves(results: Results, work: str) -> Comparison:
    return Comparison(
        work, "the fastest of SuperLU, KLU, UMFPACK", ratios(results, "ours", *PEERS), 0.65, 1.2
    )


def compare(results: Results) -> list[Comparison]:
    one = ratios(results, "ours one", *(f"{peer} one" for peer in PEERS))
    return [
        *by_tuning(first_solves(results, "`factorize` and `solve`")),
        Comparison("`factorize` and `solve`", "SciPy's `splu`", ratios(results, "ours", "splu"), 0.5),
        Comparison("`solve`", "the fastest of SuperLU, KLU, UMFPACK", one, 1.0),
        Comparison(
            f"`solve`, {MANY} right-hand sides",
            "SciPy's `splu`",
            ratios(results, "ours many", "splu many"),
            0.5,
        ),
    ]


def tabulate(results: Results) -> str:
    return ratio_table(results, compare(results))
