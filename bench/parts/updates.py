"""Recorded simplex runs from Python, against feral: two sparse solves and a column replacement per step."""

import math
import sys
from functools import partial
from time import perf_counter
from typing import Any

import feral
import numpy as np

import glpkbasis
from bench.accuracy import check_solution
from bench.figures import Comparison, Results, number, ratios
from bench.inputs import Inputs
from bench.markdown import table
from bench.timing import best_samples
from bench.traces import Trace

STEPS = 400

# Its defaults, and the setting that we found faster on large bases. The faster of the two counts.
FERAL_SETTINGS: dict[str, dict[str, Any]] = {
    "feral": {},
    "feral tuned": {"triangularize": True, "max_updates": 200},
}

ONE = np.ones(1)


class _Run:
    """The first steps of a trace, cut into arrays beforehand so that only the libraries' calls are timed."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        a = trace.columns
        self.steps = []
        for q, position in enumerate(trace.positions[:STEPS].tolist(), trace.order):
            entries = slice(a.indptr[q], a.indptr[q + 1])
            self.steps.append(
                (position, np.array([position]), a.indices[entries].astype(np.int64), a.data[entries])
            )

    def basis(self, steps: int) -> Any:
        """The matrix after that many steps."""
        columns = np.arange(self.trace.order)
        np.maximum.at(columns, self.trace.positions[:steps], self.trace.order + np.arange(steps))
        return self.trace.columns[:, columns].sorted_indices()

    def ours(self) -> float:
        factor = glpkbasis.factorize(self.basis(0))
        begin = perf_counter()
        for position, unit, rows, values in self.steps:
            factor.solve_sparse(unit, ONE, "T")
            factor.solve_sparse(rows, values)
            factor.replace_column(position, (rows, values))
        seconds = perf_counter() - begin
        b = np.ones(self.trace.order)
        check_solution(self.trace.path.stem, self.basis(len(self.steps)), factor.solve(b), b)
        return seconds

    def _feral_basis(self, steps: int) -> Any:
        a = self.basis(steps)
        return feral.LuMatrix(a.shape[0], a.indptr.astype(np.int64), a.indices.astype(np.int64), a.data)

    def _feral(self, options: dict[str, Any]) -> float:
        factor = feral.LuFactor(self._feral_basis(0), force_dense=False, **options)
        begin = perf_counter()
        for done, (position, unit, rows, values) in enumerate(self.steps, 1):
            factor.btran_sparse(unit, ONE)
            factor.ftran_sparse(rows, values)
            try:
                factor.update_sparse(position, rows, values)
            except feral.NeedsRefactorError:
                pause = perf_counter()  # feral leaves it to the caller to assemble the matrix: not timed
                matrix = self._feral_basis(done)
                begin += perf_counter() - pause
                if options:
                    factor = feral.LuFactor(matrix, force_dense=False, **options)
                else:
                    factor.refactor(matrix)
        return perf_counter() - begin

    def feral(self, options: dict[str, Any]) -> float:
        try:
            return self._feral(options)
        except feral.FeralError as error:
            print(f"feral fails on {self.trace.path.stem}: {error}", file=sys.stderr)
            return math.inf


def _measure_trace(trace: Trace) -> dict[str, float]:
    run = _Run(trace)
    peers = {name: partial(run.feral, options) for name, options in FERAL_SETTINGS.items()}
    best = best_samples({"ours": run.ours, **peers}, budget=0.1)
    return {name: seconds / len(run.steps) for name, seconds in best.items() if seconds < math.inf}


def measure(inputs: Inputs) -> Results:
    return {name: _measure_trace(trace) for name, trace in inputs.traces.items()}


def compare(results: Results) -> list[Comparison]:
    work = "`replace_column` and `solve_sparse`"
    return [Comparison(work, "`feral.LuFactor`", ratios(results, "ours", *FERAL_SETTINGS), 0.5)]


def tabulate(results: Results) -> str:
    ratio = compare(results)[0].ratios
    rows = [[name, number(1e6 * row["ours"]), number(ratio.get(name))] for name, row in results.items()]
    return table(["run", "one step, µs", "ratio"], rows)
