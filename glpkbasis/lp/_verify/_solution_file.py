"""Basic solutions in the plain text format of `glpsol -w` and `glpsol -r`.

    s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE
    i ROW STATUS ACTIVITY DUAL           once for each row, counted from 1
    j COLUMN STATUS VALUE REDUCED_COST   once for each column
    e o f

Lines that start with c are comments. Only they tell whether the objective was minimized or maximized.
"""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..._base import Floats
from ..._io import BadLine, Source, TextFile, number, quoted
from .. import Problem
from .._simplex import BasisStatus

_STATUSES = dict(zip("blufs", BasisStatus, strict=True))
LETTERS = {status: letter for letter, status in _STATUSES.items()}
_FEASIBILITIES = ("f", "i", "n", "u")
_SENSE_COMMENT = re.compile(r"c\s+Objective:.*\((MIN|MAX)imum\)")
_OTHER_KINDS = {
    "mip": "an integer solution has no basis; run glpsol with --nomip",
    "ipt": "an interior-point solution has no basis; run glpsol without --interior",
}


@dataclass
class Solution:
    """The arrays hold the rows, then the columns.

    `primal` and `dual` say whether those values are feasible (f), infeasible (i), infeasible with no
    feasible ones to be had (n), or undefined (u).
    """

    sense: Literal["min", "max"]
    primal: str
    dual: str
    objective: float
    status: NDArray[np.int8]
    values: Floats
    duals: Floats


def read_solution(source: Source, problem: Problem, free_rows: int = 0) -> Solution:
    """Raises FileFormatError unless the file holds a basis for this shape, or with `free_rows` more."""
    file = TextFile(source)
    m, n = problem.shape
    solution = Solution(problem.sense, "", "", 0.0, np.zeros(0, np.int8), np.zeros(0), np.zeros(0))
    line_number = 0
    try:
        for line_number, line in file.lines():  # noqa: B007 (the handler uses it)
            fields = line.split()
            if not fields or fields[0] == "c":
                if comment := _SENSE_COMMENT.search(line):
                    solution.sense = "min" if comment[1] == "MIN" else "max"
            elif not solution.primal:
                m += free_rows * (fields[2:3] == [str(m + free_rows)])
                _read_head(solution, fields, m, n)
            elif fields[0] == "e":
                _check_complete(solution, m)
                return solution
            else:
                _read_variable(solution, fields, m, n)
        raise BadLine("the file ends without 'e o f'" if solution.primal else "the file holds no solution")
    except BadLine as fault:
        raise file.error(line_number, fault) from None


def solution_text(problem: Problem, solution: Solution) -> str:
    """The contents of the file, in ASCII."""
    m, n = problem.shape
    lines = [
        f"c Problem:    {problem.name!a}",
        f"c Objective:  {solution.objective:.10g} ({solution.sense.upper()}imum)",
        f"s bas {m} {n} {solution.primal} {solution.dual} {solution.objective!r}",
    ]
    variables = zip(solution.status.tolist(), solution.values.tolist(), solution.duals.tolist(), strict=True)
    for k, (status, value, dual) in enumerate(variables):
        place = f"i {k + 1}" if k < m else f"j {k - m + 1}"
        lines.append(f"{place} {LETTERS[status]} {value + 0.0!r} {dual + 0.0!r}")
    return "\n".join([*lines, "e o f\n"])


def _read_head(solution: Solution, fields: list[str], m: int, n: int) -> None:
    if fields[0] == "Problem:":
        raise BadLine("this is a report from glpsol -o; write the solution with glpsol -w")
    if fields[0] == "s" and len(fields) > 1 and fields[1] in _OTHER_KINDS:
        raise BadLine(_OTHER_KINDS[fields[1]])
    if len(fields) != 7 or fields[:2] != ["s", "bas"]:
        raise BadLine(f"expected the 's bas' line of a file from glpsol -w, not {quoted(' '.join(fields))}")
    rows, columns = _count(fields[2]), _count(fields[3])
    if (rows, columns) != (m, n):
        raise BadLine(f"the solution has {rows} rows and {columns} columns, but the model has {m} and {n}")
    for letter in fields[4:6]:
        if letter not in _FEASIBILITIES:
            raise BadLine(f"the status of a solution must be f, i, n or u, not {quoted(letter)}")
    if "u" in fields[4:6]:
        raise BadLine("the solution is undefined; run glpsol with --nopresol to get its last basis")
    solution.primal, solution.dual, solution.objective = fields[4], fields[5], number(fields[6])
    solution.status, (solution.values, solution.duals) = np.zeros(m + n, np.int8), np.zeros((2, m + n))


def _read_variable(solution: Solution, fields: list[str], m: int, n: int) -> None:
    if len(fields) != 5 or fields[0] not in ("i", "j"):
        raise BadLine(f"expected i or j, a number, a status and two values, not {quoted(' '.join(fields))}")
    kind, first, count = ("row", 0, m) if fields[0] == "i" else ("column", m, n)
    if not 1 <= (position := _count(fields[1])) <= count:
        raise BadLine(f"there is no {kind} {position}: the model has {count}")
    if solution.status[k := first + position - 1]:
        raise BadLine(f"duplicate line for {kind} {position}")
    if fields[2] not in _STATUSES:
        raise BadLine(f"the status of {kind} {position} must be b, l, u, f or s, not {quoted(fields[2])}")
    solution.status[k] = _STATUSES[fields[2]]
    solution.values[k], solution.duals[k] = number(fields[3]), number(fields[4])


def _check_complete(solution: Solution, m: int) -> None:
    if (missing := np.flatnonzero(solution.status == 0)).size:
        k = missing[0]
        raise BadLine(
            f"there is no line for row {k + 1}" if k < m else f"there is no line for column {k - m + 1}"
        )
    if (basic := np.count_nonzero(solution.status == BasisStatus.BASIC)) != m:
        raise BadLine(f"{basic} rows and columns are basic, but a basis of this model has {m}")


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise BadLine(f"{quoted(text)} is not a whole number")
    return int(text)
