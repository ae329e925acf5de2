"""The cost of a call from Python: a solve so small that the arithmetic does not count."""

import numpy as np
from scipy.sparse.linalg import splu

import glpkbasis
from bench import generated
from bench.accuracy import check_solution
from bench.figures import Comparison, Results, number, ratios
from bench.inputs import Inputs
from bench.markdown import table
from bench.timing import best_times

ORDER = 10


def measure(inputs: Inputs) -> Results:
    rng = np.random.default_rng(1)
    a, b = generated.independent_blocks(ORDER, ORDER, rng), rng.standard_normal(ORDER)
    ours, theirs = glpkbasis.factorize(a), splu(a)
    case = f"order {ORDER}"
    check_solution(case, a, ours.solve(b), b)
    return {case: best_times({"ours": lambda: ours.solve(b), "splu": lambda: theirs.solve(b)}, rounds=25)}


def compare(results: Results) -> list[Comparison]:
    return [Comparison(f"`solve` at order {ORDER}", "`splu(A).solve`", ratios(results, "ours", "splu"), 1.0)]


def tabulate(results: Results) -> str:
    rows = [[case, number(1e6 * row["ours"]), number(1e6 * row["splu"])] for case, row in results.items()]
    return table(["matrix", "`solve`, µs", "`splu(A).solve`, µs"], rows)
