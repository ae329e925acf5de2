"""`glpkbasis verify`."""

import argparse

from ..lp._verify import verify
from ._model import add_model_arguments, given_model, show, show_model, source

SUMMARY = "recompute a solution of glpsol from its basis"

_LISTED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
    add = parser.add_argument
    add("solution", metavar="SOLUTION", nargs="?", help="a file from glpsol -w; without it, glpsol is run")
    parser.epilog = "exit codes: 0 the values agree, 1 they do not, 2 unusable input"


def run(arguments: argparse.Namespace) -> int:
    if arguments.model == arguments.solution == "-":
        raise ValueError("the model and the solution cannot both come from standard input")
    problem = given_model(arguments, "glpk")
    solution = None if arguments.solution is None else source(arguments.solution)
    found = verify(problem, solution, glpsol=arguments.glpsol)
    show_model(problem)
    if found.differences:
        show("differences", f"{'':<21}{'primal':>9}{'dual':>9}{'objective':>11}")
    for row in found.differences:
        show("", f"{row.method:<5}{row.update:<16}{row.primal:9.1e}{row.dual:9.1e}{row.objective:11.1e}")
    if found.objective is not None:
        show("objective", f"{found.objective:.12g}")
    show("basis", "optimal" if found.optimal else f"not optimal: {found.reason}")
    show("solution", "agrees" if found.agrees else "does not agree")
    for sentence in found.disagreements[:_LISTED]:
        show("", sentence)
    if len(found.disagreements) > _LISTED:
        show("", f"and {len(found.disagreements) - _LISTED:,} more")
    return 0 if found.agrees else 1
