"""Counts the steps of the extended simplex method by width, on MPS files and on covering problems.

python -m bench.tuniev_steps [FOLDER] [--rows 300] [--write docs/lp.md]
"""

import argparse
import sys
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from bench.accuracy import same_optimum
from bench.markdown import rewrite, table
from glpkbasis import tuniev
from glpkbasis.lp import Problem, read_mps

WIDTHS = [1, 2, 4, 16, "all"]

Steps = list[int | None]


def general_steps(problem: Problem) -> Steps:
    """For each width, the steps to the verdict of the default method, or None if it was not reached."""
    reference = problem.solve()
    results = [problem.solve("tuniev", width=width) for width in WIDTHS]
    return [
        result.nit
        if result.status == reference.status
        and (not result.success or same_optimum(result.fun, reference.fun))
        else None
        for result in results
    ]


def covering_steps(seed: int, rows: int = 60, columns: int = 200) -> Steps:
    """The dual form on min 1'x, A x >= 1, where A holds zeros and ones, so that many columns tie."""
    A = np.maximum(np.random.default_rng(seed).random((rows, columns)) < 0.05, np.eye(rows, columns))
    optimum = -Problem(np.ones(columns), A, row_lower=1).solve().fun
    c, A = np.append(-np.ones(columns), np.zeros(rows)), np.hstack([A, -np.eye(rows)])
    results = [tuniev.simplex(c, A, np.ones(rows), width=width, dual=True) for width in WIDTHS]
    return [result.nit if same_optimum(result.fun, optimum) else None for result in results]


def summary(name: str, runs: list[Steps]) -> list[list[object]]:
    lines = []
    for k, width in enumerate(WIDTHS):
        solved = [steps[k] for steps in runs if steps[k] is not None]
        ratios = [steps[k] / steps[0] for steps in runs if steps[k] and steps[0]] or [1.0]
        spread = f"{geometric_mean(ratios):.1f} ({min(ratios):.1f} to {max(ratios):.1f})" if k else "1"
        lines.append([name, width, f"{len(solved)} of {len(runs)}", f"{sum(solved):,}", spread])
    return lines


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, help="a folder of MPS files")
    parser.add_argument("--rows", type=int, default=300, help="leave out problems with more rows")
    parser.add_argument("--write", type=Path, metavar="PAGE", help="put the table into this page")
    arguments = parser.parse_args()

    sets = {}
    if arguments.folder:
        runs = sets[f"{arguments.folder.name}, up to {arguments.rows} rows, primal"] = []
        for path in sorted(arguments.folder.glob("*.mps*")):
            if (problem := read_mps(path)).shape[0] <= arguments.rows:
                runs.append(general_steps(problem))
                print(f"{path.name:18}", *(f"{steps!s:>7}" for steps in runs[-1]), flush=True)
        if not runs:
            parser.error(f"{arguments.folder} holds no MPS file with at most {arguments.rows} rows")
    sets["covering, 60 by 200, dual"] = [covering_steps(seed) for seed in range(10)]
    lines = [line for name, runs in sets.items() for line in summary(name, runs)]
    text = table(["problems", "width", "solved", "steps", "over width 1"], lines)
    print(text)
    if arguments.write:
        rewrite(arguments.write, {"tuniev": text})
    return int(any(None in steps for runs in sets.values() for steps in runs))


if __name__ == "__main__":
    sys.exit(main())
