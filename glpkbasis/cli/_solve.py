"""`glpkbasis solve`."""

import argparse
import json
import math
import sys
from collections.abc import Callable
from typing import Any

from .._base import Status
from ..lp import Problem, Result
from ..lp._verify import solution_of, solution_text
from ._model import add_model_arguments, counted, given_model, show, show_model
from ._output import check_output, write_file
from ._progress import ProgressLine

SUMMARY = "solve the linear program of a file"

# The word and exit code of each status. Code 2 is taken: it means unusable input in every command.
_VERDICTS = {
    Status.OPTIMAL: ("optimal", 0),
    Status.LIMIT: ("stopped", 1),
    Status.INFEASIBLE: ("infeasible", 3),
    Status.UNBOUNDED: ("unbounded", 4),
    Status.NUMERICAL: ("unconfirmed", 5),
}
_STANDARD_OUTPUT = ("-", "/dev/stdout")
# A report of progress costs a product with A, so it is not asked for in every iteration.
_ITERATIONS_PER_REPORT = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
    add = parser.add_argument
    add("--method", choices=("dual", "primal", "tuniev"), default="dual", help="the simplex method (dual)")
    add("--json", action="store_true", help="print the result, with all values, as one JSON object")
    add("-w", "--write", metavar="FILE", help="write the solution as glpsol -w does; - for standard output")
    add("--maxiter", type=_not_negative(int, "whole number"), metavar="N", help="stop after N iterations")
    add("--time-limit", type=_not_negative(float, "number"), metavar="SECONDS", help="stop after this time")
    add(
        "--objective-constant",
        choices=("highs", "glpk"),
        default="highs",
        help="a right-hand side on the objective is subtracted (highs, the default) or added (glpk)",
    )
    parser.epilog = (
        "exit codes: 0 optimal, 1 stopped, 2 unusable input, 3 infeasible, 4 unbounded, 5 unconfirmed"
    )


def run(arguments: argparse.Namespace) -> int:
    piped = arguments.write in _STANDARD_OUTPUT
    if piped and arguments.json:
        raise ValueError("--json and -w cannot both use standard output")
    if arguments.write is not None and not piped:
        check_output(
            "-w",
            arguments.write,
            {"model": arguments.model} | {f"data file {path}": path for path in arguments.data},
        )
    problem = given_model(arguments, arguments.objective_constant)
    with ProgressLine() as progress:
        result = problem.solve(
            arguments.method,
            callback=progress.draw if sys.stderr.isatty() else None,
            callback_interval=_ITERATIONS_PER_REPORT,
            maxiter=arguments.maxiter,
            time_limit=arguments.time_limit,
        )
        seconds = progress.seconds()
    try:
        if arguments.write is not None:
            text = solution_text(problem, solution_of(problem, result))
            if piped:
                sys.stdout.write(text)
            else:
                write_file(arguments.write, [text])
    finally:  # A full disk does not cost the summary.
        if not piped:
            (_print_json if arguments.json else _print_summary)(problem, result, arguments.method, seconds)
    return _VERDICTS[Status(result.status)][1]


def _not_negative(convert: Callable[[str], float], kind: str) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            if (value := convert(text)) >= 0:
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"expected a {kind} that is not negative, not {text!r}")

    return parse


def _print_summary(problem: Problem, result: Result, method: str, seconds: float) -> None:
    show_model(problem)
    show("status", _VERDICTS[Status(result.status)][0])
    if result.success:
        constant = f" (with the constant {problem.offset:.12g})" if problem.offset else ""
        show("objective", f"{result.fun:.12g}{constant}")
    else:
        show("detail", result.message)
    show("method", f"{method}, {counted(result.nit, 'iteration')}, {seconds:.3f} s")


def _number(value: float | None) -> float | None:
    """JSON has no number for a value that overflowed."""
    return value if value is not None and math.isfinite(value) else None


def _print_json(problem: Problem, result: Result, method: str, seconds: float) -> None:
    report: dict[str, Any] = {
        "name": problem.name,
        "sense": problem.sense,
        "rows": problem.shape[0],
        "columns": problem.shape[1],
        "nonzeros": problem.A.nnz,
        "method": method,
        "status": result.status,
        "verdict": _VERDICTS[Status(result.status)][0],
        "message": result.message,
        "objective": _number(result.fun) if result.success else None,
        "iterations": result.nit,
        "seconds": seconds,
    }
    for names, keys in (
        (problem.col_names, ("x", "reduced_costs", "ray", "ray_origin")),
        (problem.row_names, ("row_activity", "row_duals", "farkas")),
    ):
        for key in keys:
            vector = result[key]
            report[key] = (
                None if vector is None else dict(zip(names or [], map(_number, vector.tolist()), strict=True))
            )
    print(json.dumps(report, allow_nan=False))
