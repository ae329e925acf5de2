"""Runs GLPK's simplex method with its own factorization and with a drop-in in its place, in turn.

    python -m bench.dropin FOLDER [--drop-ins exact] [--modes lu-ft,btf-gr] [--methods dual] [--runs FILE]

FOLDER holds MPS files. The exit code is 1 if the exact drop-in differs from GLPK in any bit, or if the
default one misses an optimum that GLPK finds.
"""

import argparse
import shlex
import statistics
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from bench.accuracy import same_optimum
from bench.markdown import rewrite, table
from bench.toolchain import BUILD, ROOT, call, glpk_flags, install_library

MODES = ("lu-ft", "lu-bg", "lu-gr", "btf-bg", "btf-gr")
METHODS = ("primal", "dual")
PACKAGES = {"exact": "glpkbasis-glpk-exact", "default": "glpkbasis-glpk"}
# bench/dropin.c looks at each basis change.
WRAP = "-Wl,--wrap=_glp_fhvint_update,--wrap=_glp_scfint_update"


class Run(NamedTuple):
    verdict: str
    objective: float
    iterations: int
    digest: str  # of all basis changes and of the solution
    seconds: float

    @classmethod
    def parse(cls, line: str) -> "Run":
        verdict, objective, iterations, digest, seconds = line.split()
        return cls(verdict, float(objective), int(iterations), digest, float(seconds))

    def matches(self, stock: "Run") -> bool:
        close = same_optimum(self.objective, stock.objective)
        return self.verdict == stock.verdict and (close or self.verdict != "optimal")

    def is_identical(self, stock: "Run") -> bool:
        return self._replace(seconds=stock.seconds) == stock


class Case(NamedTuple):
    problem: Path
    mode: str
    method: str


def build(prefix: Path, folder: Path) -> dict[str, Path]:
    """Links bench/dropin.c to stock GLPK, and to GLPK with each drop-in installed under `prefix`."""
    pkgconf = "pkgconf", f"--with-path={prefix}/lib/pkgconfig", "--libs"
    flags = {"stock": "", **{name: call(*pkgconf, package) for name, package in PACKAGES.items()}}
    for name, words in flags.items():
        call(
            "cc",
            "-O2",
            ROOT / "bench/dropin.c",
            "-o",
            folder / name,
            WRAP,
            *shlex.split(words),
            *glpk_flags(),
        )
    return {name: folder / name for name in flags}


class Runner:
    """Runs each program on each case once. With a file, it keeps the runs there and goes on from them."""

    def __init__(self, programs: dict[str, Path], file: Path | None = None) -> None:
        self.programs, self.file = programs, file
        lines = file.read_text(encoding="utf-8").splitlines() if file and file.exists() else []
        self.outputs = dict(line.rsplit("\t", 1) for line in lines)

    def run(self, program: str, case: Case) -> Run:
        key = "\t".join([program, case.problem.name, case.mode, case.method])
        if key not in self.outputs:
            self.outputs[key] = call(self.programs[program], *case).strip()
            if self.file:
                with self.file.open("a", encoding="utf-8") as file:
                    print(key, self.outputs[key], sep="\t", file=file)
        return Run.parse(self.outputs[key])

    def compare(self, drop_in: str, cases: Sequence[Case]) -> dict[Case, tuple[Run, Run]]:
        """Stock GLPK's run, then the drop-in's."""
        return {case: (self.run("stock", case), self.run(drop_in, case)) for case in cases}


def is_right(drop_in: str, stock: Run, ours: Run) -> bool:
    if drop_in == "exact":
        return ours.is_identical(stock)
    return stock.verdict != "optimal" or ours.matches(stock)


def summary(pairs: Sequence[tuple[Run, Run]]) -> list[object]:
    seconds = [sum(pair[side].seconds for pair in pairs) for side in (0, 1)]
    iterations = [sum(pair[side].iterations for pair in pairs) for side in (0, 1)]
    each = [ours.seconds / stock.seconds for stock, ours in pairs if stock.seconds > 0 < ours.seconds]
    ratios = seconds[1] / seconds[0], statistics.geometric_mean(each), iterations[1] / max(iterations[0], 1)
    counts = (sum(same(ours, stock) for stock, ours in pairs) for same in (Run.is_identical, Run.matches))
    return [len(pairs), *counts, f"{seconds[0]:.1f}", *(f"{ratio:.2f}" for ratio in ratios)]


def report(pairs: dict[Case, tuple[Run, Run]]) -> str:
    groups = {mode: [pairs[case] for case in pairs if case.mode == mode] for mode in MODES}
    groups["all"] = list(pairs.values())
    header = (
        "mode",
        "runs",
        "same bits",
        "same result",
        "stock, s",
        "total time",
        "geometric mean",
        "iterations",
    )
    return table(header, [[name, *summary(group)] for name, group in groups.items() if group])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    choices = {"drop_ins": tuple(PACKAGES), "modes": MODES, "methods": METHODS}
    for name, known in choices.items():
        flag = f"--{name.replace('_', '-')}"
        parser.add_argument(flag, default=",".join(known), help="comma-separated; default: %(default)s")
    parser.add_argument("--runs", type=Path, help="a file that keeps each run; those in it are not repeated")
    parser.add_argument("--write", action="store_true", help="put the tables into docs/glpk.md")
    arguments = parser.parse_args()
    problems = sorted([*arguments.folder.glob("*.mps"), *arguments.folder.glob("*.mps.gz")])
    if not problems:
        parser.error(f"{arguments.folder} holds no .mps or .mps.gz file")
    chosen = {name: getattr(arguments, name).split(",") for name in choices}
    for name, known in choices.items():
        if unknown := set(chosen[name]) - set(known):
            parser.error(f"{', '.join(sorted(unknown))} is not among {', '.join(known)}")

    runner = Runner(build(install_library(), BUILD), arguments.runs)
    cases = [Case(*case) for case in product(problems, chosen["modes"], chosen["methods"])]
    for case, program in product(cases, ["stock", *chosen["drop_ins"]]):
        runner.run(program, case)
    tables, misses = {}, 0
    for drop_in in chosen["drop_ins"]:
        pairs = runner.compare(drop_in, cases)
        for case, (stock, ours) in pairs.items():
            if not is_right(drop_in, stock, ours):
                misses += 1
                print(f"{case.problem.name}, {case.mode}, {case.method}: {ours}, but stock GLPK has {stock}")
        tables[f"dropin-{drop_in}"] = report(pairs)
        print(f"The {drop_in} drop-in\n\n{report(pairs)}\n")
    if arguments.write:
        rewrite(ROOT / "docs/glpk.md", tables)
    return int(misses > 0)


if __name__ == "__main__":
    raise SystemExit(main())
