"""Recorded simplex runs in C, with the default setting, against each peer's Forrest-Tomlin update."""

from bench.figures import Comparison, Results, by_tuning, number, ratios
from bench.inputs import Inputs
from bench.markdown import table
from bench.replay import replay

PEERS = {"hfactor": "HFactor", "basiclu": "BasicLU", "glpk-ft": "GLPK"}
ENGINES = {"ours": "glpkbasis", **PEERS}


def measure(inputs: Inputs) -> Results:
    return {
        name: {"order": trace.order, "steps": trace.steps, **replay(trace, list(ENGINES), trace.steps)}
        for name, trace in inputs.all_traces.items()
    }


def _first_ratios(results: Results) -> dict[str, float]:
    return ratios(results, "ours first", *(f"{peer} first" for peer in PEERS))


def compare(results: Results) -> list[Comparison]:
    against = "the fastest of HFactor, BasicLU, GLPK"
    return [
        *by_tuning(Comparison("simplex run", against, ratios(results, "ours", *PEERS), 0.55, 0.85)),
        Comparison("first factorization of a run", against, _first_ratios(results), 1.0),
    ]


def tabulate(results: Results) -> str:
    whole, first = ratios(results, "ours", *PEERS), _first_ratios(results)
    rows = [
        [
            name,
            f"{row['order']:,}",
            f"{row['steps']:,}",
            *(number(1e3 * row[engine] if engine in row else None) for engine in ENGINES),
            number(whole.get(name)),
            number(first.get(name)),
        ]
        for name, row in results.items()
    ]
    times = [f"{label}, ms" for label in ENGINES.values()]
    return table(["run", "order", "steps", *times, "ratio", "ratio, first factorization"], rows)
