"""Times GLPK's simplex method with its own factorization and with this library in its place.

    python -m bench.dropin FOLDER [--modes lu-ft,btf-gr] [--write]

FOLDER holds MPS files. The exit code is 1 if the drop-in misses an optimum that GLPK finds.
"""

import argparse
import shlex
import statistics
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bench.accuracy import same_optimum
from bench.markdown import rewrite, table
from bench.toolchain import BUILD, ROOT, call, glpk_flags, install_library

MODES = ("lu-ft", "lu-bg", "lu-gr", "btf-bg", "btf-gr")


class Run(NamedTuple):
    verdict: str
    objective: float
    iterations: int
    seconds: float

    def matches(self, stock: "Run") -> bool:
        close = same_optimum(self.objective, stock.objective)
        return self.verdict == stock.verdict and (close or self.verdict != "optimal")


Pairs = dict[str, list[Run]]  # by problem: stock GLPK's run, then the drop-in's


def build(prefix: Path, folder: Path) -> tuple[Path, Path]:
    """Links bench/dropin.c to stock GLPK, and to GLPK with the drop-in installed under `prefix`."""
    drop_in = call("pkgconf", f"--with-path={prefix}/lib/pkgconfig", "--libs", "glpkbasis-glpk")
    for name, flags in (("stock", []), ("dropin", shlex.split(drop_in))):
        call("cc", "-O2", ROOT / "bench/dropin.c", "-o", folder / name, *flags, *glpk_flags())
    return folder / "stock", folder / "dropin"


def solve(program: Path, problem: Path, mode: str) -> Run:
    verdict, objective, iterations, seconds = call(program, problem, mode).split()
    return Run(verdict, float(objective), int(iterations), float(seconds))


def compare(programs: Sequence[Path], problems: Sequence[Path], mode: str) -> Pairs:
    return {problem.name: [solve(program, problem, mode) for program in programs] for problem in problems}


def summary(mode: str, pairs: Pairs) -> list[object]:
    """A row of the table, over the problems that stock GLPK solves."""
    solved = [runs for runs in pairs.values() if runs[0].verdict == "optimal"]
    seconds = [sum(runs[side].seconds for runs in solved) for side in (0, 1)]
    iterations = [sum(runs[side].iterations for runs in solved) for side in (0, 1)]
    each = [ours.seconds / stock.seconds for stock, ours in solved if stock.seconds > 0]
    ratios = seconds[1] / seconds[0], statistics.geometric_mean(each), iterations[1] / max(iterations[0], 1)
    agreed = sum(ours.matches(stock) for stock, ours in solved)
    return [mode, f"{agreed} of {len(solved)}", *(f"{s:.1f}" for s in seconds), *(f"{r:.2f}" for r in ratios)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--modes", default=",".join(MODES), help="comma-separated; default: %(default)s")
    parser.add_argument("--write", action="store_true", help="put the table into docs/glpk.md")
    arguments = parser.parse_args()
    problems = sorted([*arguments.folder.glob("*.mps"), *arguments.folder.glob("*.mps.gz")])
    modes = arguments.modes.split(",")
    if not problems:
        parser.error(f"{arguments.folder} holds no .mps or .mps.gz file")
    if unknown := set(modes) - set(MODES):
        parser.error(f"no such mode: {', '.join(sorted(unknown))}")

    programs = build(install_library(), BUILD)
    rows, misses = [], 0
    for mode in modes:
        pairs = compare(programs, problems, mode)
        if not any(stock.verdict == "optimal" for stock, _ in pairs.values()):
            parser.error(f"GLPK finds no optimum for any problem in {arguments.folder}")
        rows.append(summary(mode, pairs))
        for name, (stock, ours) in pairs.items():
            if stock.verdict == "optimal" and not ours.matches(stock):
                misses += 1
                print(f"{name} in mode {mode}: {ours}, but stock GLPK has {stock}")
    header = ["mode", "same optimum", "stock, s", "drop-in, s", "total time", "geometric mean", "iterations"]
    print(text := table(header, rows))
    if arguments.write:
        rewrite(ROOT / "docs/glpk.md", {"dropin": text})
    return int(misses > 0)


if __name__ == "__main__":
    raise SystemExit(main())
