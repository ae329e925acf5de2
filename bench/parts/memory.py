"""The memory that a factorization holds after few column replacements and after many."""

import numpy as np

import glpkbasis
from bench import generated
from bench.accuracy import check_solution
from bench.figures import Comparison, Results, ratios
from bench.inputs import Inputs
from bench.markdown import table

ORDER, BLOCK = 1000, 50
EARLY, LATE = 1000, 100_000
MARKS = (EARLY, 10_000, 50_000, LATE)
UPDATES = ("forrest-tomlin", "bartels-golub", "givens")


def _measure_update(update: str) -> dict[str, float]:
    """Each new column comes from one of a few matrices of the same kind, so the matrix stays equally hard."""
    rng = np.random.default_rng(1)
    sources = [generated.independent_blocks(ORDER, BLOCK, rng) for _ in range(8)]
    factor = glpkbasis.factorize(sources[0], update=update)
    held = []
    for source, j in rng.integers((len(sources), ORDER), size=(LATE, 2)).tolist():
        a = sources[source]
        entries = slice(a.indptr[j], a.indptr[j + 1])
        factor.replace_column(j, (a.indices[entries], a.data[entries]))
        held.append(factor.stats.bytes)
    b = np.ones(ORDER)
    check_solution(update, factor.matrix().to_scipy(), factor.solve(b), b)
    peaks = {end: max(held[end - EARLY : end]) for end in range(EARLY, LATE + 1, EARLY)}
    return {str(mark): peaks[mark] for mark in MARKS} | {
        "least": min(peaks.values()),
        "most": max(peaks.values()),
    }


def measure(inputs: Inputs) -> Results:
    return {update: _measure_update(update) for update in UPDATES}


def compare(results: Results) -> list[Comparison]:
    ratio = ratios(results, str(LATE), str(EARLY))
    return [Comparison(f"memory after {LATE:,} updates", f"that after {EARLY:,}", ratio, 1.0, growth=True)]


def tabulate(results: Results) -> str:
    columns = {str(mark): f"bytes after {mark:,}" for mark in MARKS} | {"least": "least", "most": "most"}
    rows = [[f"`{update}`", *(f"{row[key]:,}" for key in columns)] for update, row in results.items()]
    return table(["update", *columns.values()], rows)
