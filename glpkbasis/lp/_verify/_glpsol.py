"""Has glpsol solve a problem.

glpsol gets the problem in GLPK's own format, since it reads fewer kinds of MPS file than `read_mps` does.
"""

import errno
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from math import inf
from pathlib import Path

from ..._io import FileFormatError
from ..._sparse import entry_columns
from .. import Problem
from ._solution_file import Solution, read_solution

Program = str | os.PathLike[str]


def call_glpsol(program: Program, arguments: list[str], need: str) -> tuple[int, str]:
    """Its exit code and last words. Raises FileNotFoundError, which tells the `need`, without the program."""
    if (found := shutil.which(program)) is None:
        raise FileNotFoundError(errno.ENOENT, f"cannot find the program; {need}", os.fspath(program))
    run = subprocess.run([found, *arguments], stdin=subprocess.DEVNULL, capture_output=True, check=False)
    said = (run.stdout + run.stderr).decode(errors="replace").splitlines()
    chatter = "Time", "Memory", "Writing", "Reading", "Generating"
    last = [line for line in said if not line.startswith(chatter) and not line.endswith(("written", "read"))]
    return run.returncode, " / ".join(last[-3 if "Context:" in "".join(last[-2:]) else -2 :])


def run_glpsol(problem: Problem, program: Program) -> Solution:
    """Raises FileNotFoundError without the program, and ChildProcessError if it gives no basis."""
    with tempfile.TemporaryDirectory() as folder:
        model, solution = Path(folder, "model.glp"), Path(folder, "model.sol")
        with model.open("w", encoding="ascii") as file:
            file.writelines(line + "\n" for line in _model_lines(problem))
        # The presolver would leave no basis for an infeasible or unbounded problem.
        arguments = ["--glp", str(model), "--nopresol", "-w", str(solution)]
        code, said = call_glpsol(program, arguments, "install GLPK, or give a solution file")
        try:
            return read_solution(solution, problem)
        except (FileNotFoundError, FileFormatError):
            raise ChildProcessError(
                f"{os.fspath(program)} gave no basis (exit code {code}): {said}"
            ) from None


def _model_lines(problem: Problem) -> Iterator[str]:
    A = problem.A
    yield f"p lp {problem.sense} {A.shape[0]} {A.shape[1]} {A.data.size}"
    for kind, lower, upper in (
        ("i", problem.row_lower, problem.row_upper),
        ("j", problem.col_lower, problem.col_upper),
    ):
        for k, bounds in enumerate(zip(lower.tolist(), upper.tolist(), strict=True), 1):
            yield f"{kind} {k} {_bounds(*bounds)}"
    for j, cost in enumerate([problem.offset, *problem.c.tolist()]):
        yield f"a 0 {j} {cost!r}"
    for i, j, value in zip(A.indices.tolist(), entry_columns(A).tolist(), A.data.tolist(), strict=True):
        yield f"a {i + 1} {j + 1} {value!r}"
    yield "e o f"


def _bounds(lower: float, upper: float) -> str:
    if lower == -inf:
        return "f" if upper == inf else f"u {upper!r}"
    if upper == inf:
        return f"l {lower!r}"
    return f"s {lower!r}" if lower == upper else f"d {lower!r} {upper!r}"
