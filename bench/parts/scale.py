"""A local change and a sparse solve in a huge matrix, against the same in a small one."""

from functools import partial
from time import perf_counter

import numpy as np

import glpkbasis
from bench import generated
from bench.accuracy import check_solution
from bench.edits import KINDS, Editor
from bench.figures import Comparison, Results, number, ratios
from bench.inputs import Inputs
from bench.markdown import table
from bench.timing import best_samples

ORDERS = {"small": 10_000, "large": 1_000_000}
BLOCK = 10

# Only column replacements are meant to run for long without a factorization.
CHANGES = dict.fromkeys(KINDS, 50) | {"replace_column": 2000, "delete": 5}

# The first changes size the handle's storage, once. They are not timed.
WARM_UP = 2

ONE = np.ones(1)


def _replay(fresh: glpkbasis.Factorization, kind: str, edits: list[tuple[object, ...]]) -> float:
    factor = fresh.copy()
    change = getattr(factor, kind)
    for arguments in edits[:WARM_UP]:
        change(*arguments)
        factor.solve_sparse([0], ONE)
    edits = edits[WARM_UP:]
    units = list(np.random.default_rng(1).integers(factor.shape[0] - len(edits), size=(len(edits), 1)))
    begin = perf_counter()
    for arguments, unit in zip(edits, units, strict=True):
        change(*arguments)
        indices, values = factor.solve_sparse(unit, ONE)
    seconds = perf_counter() - begin
    x, b = np.zeros((2, factor.shape[0]))
    x[indices], b[unit] = values, 1.0
    check_solution(f"{kind} at order {fresh.shape[0]}", factor.matrix().to_scipy(), x, b)
    return seconds / len(edits)


def measure(inputs: Inputs) -> Results:
    matrices = {
        size: generated.independent_blocks(n, BLOCK, np.random.default_rng(1)) for size, n in ORDERS.items()
    }
    factors = {size: glpkbasis.factorize(a) for size, a in matrices.items()}
    results = {}
    for kind, count in CHANGES.items():
        samplers = {
            size: partial(_replay, factors[size], kind, Editor(a).sequence(kind, WARM_UP + count))
            for size, a in matrices.items()
        }
        results[kind] = best_samples(samplers, rounds=3)
    return results


def compare(results: Results) -> list[Comparison]:
    work = f"`replace_column` and `solve_sparse` at order {ORDERS['large']:,}"
    ratio = ratios(results, "large", "small")["replace_column"]
    return [
        Comparison(
            work, f"the same at order {ORDERS['small']:,}", {"independent blocks": ratio}, 2.0, growth=True
        )
    ]


def tabulate(results: Results) -> str:
    ratio = ratios(results, "large", "small")
    rows = [
        [
            f"`{kind}`",
            f"{CHANGES[kind]:,}",
            *(number(1e6 * row[size]) for size in ORDERS),
            number(ratio[kind]),
        ]
        for kind, row in results.items()
    ]
    return table(["change", "count", *(f"order {n:,}, µs" for n in ORDERS.values()), "ratio"], rows)
