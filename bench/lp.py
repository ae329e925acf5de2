"""Solves folders of MPS files with the simplex methods and with HiGHS, and compares them.

python -m bench.lp FOLDER... [--methods dual primal] [--write docs/lp.md]
"""

import argparse
import sys
import warnings
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter

import highspy

from bench.accuracy import same_optimum
from bench.markdown import rewrite, table
from bench.timing import best_samples
from glpkbasis.lp import Problem, read_mps

VERDICTS = {0: "optimal", 2: "infeasible", 3: "unbounded"}
NO_VERDICT = "no verdict"


@dataclass
class Run:
    verdict: str = NO_VERDICT
    objective: float = 0.0
    iterations: int = 0
    seconds: float = 0.0

    def contradicts(self, other: "Run") -> bool:
        if NO_VERDICT in (self.verdict, other.verdict):
            return False
        differ = self.verdict == "optimal" and not same_optimum(self.objective, other.objective)
        return self.verdict != other.verdict or differ


def run_ours(problem: Problem, method: str) -> Run:
    begin = perf_counter()
    result = problem.solve(method)
    elapsed = perf_counter() - begin
    return Run(VERDICTS.get(result.status, NO_VERDICT), result.fun or 0.0, result.nit, elapsed)


def run_highs(path: Path) -> Run:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "presolve": "off", "solver": "simplex", "threads": 1}.items():
        highs.setOptionValue(name, value)
    highs.setOptionValue("solve_relaxation", True)
    highs.readModel(str(path))
    begin = perf_counter()
    highs.run()
    elapsed = perf_counter() - begin
    verdict, info = highs.modelStatusToString(highs.getModelStatus()).lower(), highs.getInfo()
    verdict = verdict if verdict in VERDICTS.values() else NO_VERDICT
    return Run(verdict, info.objective_function_value, info.simplex_iteration_count, elapsed)


def compare(path: Path, methods: list[str]) -> dict[str, Run]:
    """The best of a few runs of HiGHS and of each method. Reading the file is not timed."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        problem = read_mps(path)
    runs: dict[str, Run] = {}

    def sample(solver: str) -> float:
        runs[solver] = run_highs(path) if solver == "HiGHS" else run_ours(problem, solver)
        return runs[solver].seconds

    samplers = {solver: lambda solver=solver: sample(solver) for solver in ["HiGHS", *methods]}
    for solver, best in best_samples(samplers, rounds=3, budget=0.1).items():
        runs[solver].seconds = best
    return runs


def summary(folder: Path, results: list[dict[str, Run]], solver: str) -> list[str]:
    pairs = [(runs[solver], runs["HiGHS"]) for runs in results]
    verdicts = Counter(run.verdict for run, _ in pairs)
    total = sum(run.seconds for run, _ in pairs)
    return [
        folder.name,
        solver,
        ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()),
        f"{total:.2f}",
        f"{total / sum(peer.seconds for _, peer in pairs):.2f}",
        f"{geometric_mean(run.seconds / peer.seconds for run, peer in pairs):.2f}",
        f"{geometric_mean(max(run.iterations, 1) / max(peer.iterations, 1) for run, peer in pairs):.2f}",
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--methods", nargs="+", default=["dual", "primal"])
    parser.add_argument("--write", type=Path, metavar="PAGE", help="put the table into this page")
    arguments = parser.parse_args()

    rows, disagreements = [], []
    for folder in arguments.folders:
        results = []
        for path in sorted(folder.glob("*.mps*")):
            runs = compare(path, arguments.methods)
            results.append(runs)
            cells = (
                f"{name}: {run.verdict}, {run.iterations} in {run.seconds:.3f} s"
                for name, run in runs.items()
            )
            print(f"{path.name:18}", *(f"{cell:40}" for cell in cells), flush=True)
            disagreements += [
                f"{path}: {name}" for name, run in runs.items() if run.contradicts(runs["HiGHS"])
            ]
        if not results:
            parser.error(f"{folder} holds no MPS file")
        rows += [summary(folder, results, solver) for solver in results[0]]

    header = ["set", "solver", "verdicts", "total, s", "total / HiGHS", "time / HiGHS", "iterations / HiGHS"]
    text = table(header, rows, text_columns=3)
    print(f"\n{text}")
    if arguments.write:
        rewrite(arguments.write, {"simplex": text})
    for disagreement in disagreements:
        print(f"disagrees with HiGHS on {disagreement}", file=sys.stderr)
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
