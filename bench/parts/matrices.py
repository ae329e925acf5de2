"""Factorizations and dense solves from Python, against SuperLU and KLU."""

from collections.abc import Callable
from functools import partial

import kvxopt
import numpy as np
from kvxopt import klu
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

import glpkbasis
from bench.accuracy import check_solution
from bench.figures import Comparison, Results, number, ratios
from bench.inputs import Inputs
from bench.markdown import table
from bench.timing import best_times

MANY = 64


def _klu_factorizer(a: csc_array) -> Callable[[], object]:
    entries = a.tocoo()
    converted = kvxopt.spmatrix(entries.data.tolist(), entries.row.tolist(), entries.col.tolist(), a.shape)
    return lambda: klu.numeric(converted, klu.symbolic(converted))


def measure_matrix(name: str, a: csc_array) -> dict[str, float]:
    rivals: dict[str, Callable[[], object]] = {
        "factorize": partial(glpkbasis.factorize, a),
        "splu": partial(splu, a),
        "klu": _klu_factorizer(a),
    }
    ours, theirs = glpkbasis.factorize(a), splu(a)
    many = np.random.default_rng(1).standard_normal((MANY, a.shape[0])).T  # by columns, as SuperLU wants
    for key, b in ("one", many[:, 0]), ("many", many):
        check_solution(name, a, ours.solve(b), b)
        rivals |= {key: partial(ours.solve, b), f"splu {key}": partial(theirs.solve, b)}
    return {"order": a.shape[0], "entries": a.nnz, **best_times(rivals, rounds=7, budget=0.2)}


def measure(inputs: Inputs) -> Results:
    return {name: measure_matrix(name, a) for name, a in inputs.matrices.items()}


def compare(results: Results) -> list[Comparison]:
    return [
        Comparison("`factorize`", "SciPy's `splu`", ratios(results, "factorize", "splu"), 0.5),
        Comparison("`factorize`", "KLU", ratios(results, "factorize", "klu"), 1.0),
        Comparison("`solve`, 1 right-hand side", "`splu(A).solve`", ratios(results, "one", "splu one"), 0.5),
        Comparison(
            f"`solve`, {MANY} right-hand sides", "`splu(A).solve`", ratios(results, "many", "splu many"), 0.5
        ),
    ]


def tabulate(results: Results) -> str:
    superlu, klu_, one, many = (comparison.ratios for comparison in compare(results))
    rows = [
        [
            name,
            f"{row['order']:,}",
            f"{row['entries']:,}",
            *map(
                number,
                [1e3 * row["factorize"], superlu[name], klu_[name], 1e6 * row["one"], one[name], many[name]],
            ),
        ]
        for name, row in results.items()
    ]
    header = [
        "`factorize`, ms",
        "to `splu`",
        "to KLU",
        "`solve`, µs",
        "to `splu`",
        f"to `splu`, {MANY} sides",
    ]
    return table(["matrix", "order", "entries", *header], rows)
