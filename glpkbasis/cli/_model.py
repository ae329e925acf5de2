"""The model that `solve` and `verify` take, and how they describe it."""

import argparse
import sys
from typing import Literal

from .._io import Source, quoted
from ..lp import Problem
from ..lp._verify import read_model


def add_model_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="MODEL", help="an MPS file (- for standard input), or a .mod, .lp or .glp file")
    add("-d", "--data", metavar="FILE", action="append", default=[], help="a data file of a .mod model")
    add("--glpsol", metavar="PROGRAM", default="glpsol", help="the glpsol to run, if it is not on the PATH")
    senses = parser.add_mutually_exclusive_group()
    for sense in ("min", "max"):
        text = f"{sense}imize, whatever the model says"
        senses.add_argument(f"--{sense}", dest="sense", action="store_const", const=sense, help=text)


def source(argument: str) -> Source:
    if argument != "-":
        return argument
    if sys.stdin is None:
        raise ValueError("standard input is closed")
    return sys.stdin.buffer


def given_model(arguments: argparse.Namespace, objective_constant: Literal["highs", "glpk"]) -> Problem:
    return read_model(
        source(arguments.model), arguments.data, arguments.glpsol, objective_constant, arguments.sense
    )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def show(label: str, text: str) -> None:
    """A line of a summary. Names from a file may hold characters that the output's encoding lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    print(f"{label:<12}{text}".encode(encoding, "backslashreplace").decode(encoding))


def show_model(problem: Problem) -> None:
    m, n = problem.shape
    sizes = f"{counted(m, 'row')}, {counted(n, 'column')}, {counted(problem.A.nnz, 'non-zero')}"
    name = f"{quoted(problem.name)}: " if problem.name else ""
    show("model", f"{name}{problem.sense}imize, {sizes}")
