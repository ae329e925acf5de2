"""Recorded simplex runs in C, with Schur-complement updates, against the same settings of GLPK."""

from bench.figures import Comparison, Results, number, ratios
from bench.inputs import Inputs
from bench.markdown import table
from bench.replay import replay

SETTINGS = {"lu-bg": "LU + Bartels-Golub", "btf-gr": "BTF + Givens"}

# Five of GLPK's cycles between factorizations. Whole runs would take it minutes.
STEPS = 500


def measure(inputs: Inputs) -> Results:
    engines = [f"{library}-{setting}" for setting in SETTINGS for library in ("ours", "glpk")]
    return {name: replay(trace, engines, STEPS) for name, trace in inputs.traces.items()}


def compare(results: Results) -> list[Comparison]:
    return [
        Comparison(
            f"simplex run, {label}", "GLPK's same setting", ratios(results, f"ours-{key}", f"glpk-{key}"), 0.5
        )
        for key, label in SETTINGS.items()
    ]


def tabulate(results: Results) -> str:
    header = ["run"]
    rows = {name: [name] for name in results}
    for (key, label), comparison in zip(SETTINGS.items(), compare(results), strict=True):
        header += [f"{label}, ms", "ratio"]
        for name, row in rows.items():
            row += [number(1e3 * results[name][f"ours-{key}"]), number(comparison.ratios.get(name))]
    return table(header, rows.values())
