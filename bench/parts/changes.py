"""Each kind of change and a solve, against a refactorization and a solve."""

from functools import partial
from time import perf_counter

import numpy as np
from scipy.sparse import csc_array

import glpkbasis
from bench.accuracy import check_solution
from bench.edits import KINDS, Editor
from bench.figures import Comparison, Results, number, ratios
from bench.inputs import Inputs
from bench.markdown import table
from bench.timing import best_samples, seconds

CHANGES = 150


def _measure_matrix(name: str, a: csc_array) -> dict[str, float]:
    b = np.random.default_rng(1).standard_normal(a.shape[0] + CHANGES)

    def update(kind: str, edits: list[tuple[object, ...]]) -> float:
        factor = glpkbasis.factorize(a)
        change = getattr(factor, kind)
        growth = {"append": 1, "delete": -1}.get(kind, 0)
        sides = [b[: a.shape[0] + growth * done] for done in range(1, len(edits) + 1)]
        begin = perf_counter()
        for arguments, side in zip(edits, sides, strict=True):
            change(*arguments)
            x = factor.solve(side)
        elapsed = perf_counter() - begin
        check_solution(f"{kind} on {name}", factor.matrix().to_scipy(), x, sides[-1])
        return elapsed / len(edits)

    fresh = glpkbasis.factorize(a)

    def refactorize() -> None:
        fresh.refactorize()
        fresh.solve(b[: a.shape[0]])

    count = min(CHANGES, a.shape[0] // 4)  # so that the changed matrix still resembles the first
    sequences = {kind: Editor(a).sequence(kind, count) for kind in KINDS}
    samplers = {kind: partial(update, kind, edits) for kind, edits in sequences.items() if edits}
    return best_samples({"refactorize": partial(seconds, refactorize, 3), **samplers}, budget=0.1)


def measure(inputs: Inputs) -> Results:
    return {name: _measure_matrix(name, a) for name, a in inputs.matrices.items()}


def compare(results: Results) -> list[Comparison]:
    against = "`refactorize` and `solve`"
    return [
        Comparison(f"`{kind}` and `solve`", against, ratios(results, kind, "refactorize"), 0.2)
        for kind in KINDS
    ]


def tabulate(results: Results) -> str:
    comparisons = compare(results)
    rows = [
        [name, number(1e3 * row["refactorize"]), *(number(each.ratios.get(name)) for each in comparisons)]
        for name, row in results.items()
    ]
    return table(["matrix", "`refactorize` and `solve`, ms", *(f"`{kind}`" for kind in KINDS)], rows)
