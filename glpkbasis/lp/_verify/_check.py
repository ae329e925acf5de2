"""Checks a solution from glpsol by recomputing it from its basis."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ... import Factorization, factorize
from ..._base import Floats, Stored
from ..._binding import SingularMatrixError
from ..._io import Source
from ..._sparse import CSC, Sparse, as_csc, entry_columns
from .. import Problem
from .._simplex import crossed_bounds
from ._glpsol import run_glpsol
from ._margins import Margins, margins
from ._models import read_model
from ._solution_file import LETTERS, Solution, read_solution
from ._tuning import UPDATES
from ._vertex import Vertex

_SETTINGS = (
    ("lu", "forrest-tomlin"),
    ("lu", "bartels-golub"),
    ("lu", "givens"),
    ("btf", "bartels-golub"),
    ("btf", "givens"),
)


@dataclass(frozen=True)
class Differences(Stored):
    """The largest absolute differences from the solution's values under one setting of `factorize`."""

    method: str
    update: str
    primal: float
    dual: float
    objective: float


@dataclass
class Verification(Stored):
    """What `verify` found. It is true if the solution agrees.

    `disagreements` has a sentence for each value or claim that is wrong, naming its row or column, the
    gravest first. `optimal` and `objective` describe the basis, whatever the file says of it, and `reason`
    says why it is not optimal. A basis that is singular or does not fit the bounds has neither an objective
    nor `differences`.
    """

    disagreements: list[str]
    optimal: bool = False
    reason: str = ""
    objective: float | None = None
    differences: list[Differences] = field(default_factory=list)

    @property
    def agrees(self) -> bool:
        return not self.disagreements

    def __bool__(self) -> bool:
        return self.agrees


def verify(
    model: Problem | Source,
    solution: Source | None = None,
    *,
    glpsol: str | os.PathLike[str] = "glpsol",
    data: Source | Sequence[Source] = (),
) -> Verification:
    """Recomputes the primal values, dual values and objective of a `glpsol -w` file from its basis.

    `model` is a Problem, an MPS file, or a file that `glpsol` converts: MathProg (.mod, with its `data`
    files), CPLEX LP (.lp) or GLPK (.glp). Without `solution`, `glpsol` solves the model first.
    The basis is factorized under every setting of `factorize`. The objective may count the model's constant
    with either sign, since GLPK and HiGHS differ on it.

    A wrong solution gives a Verification that says so. Unusable input raises: FileFormatError for a faulty
    file or one without a basis of the model's shape, ValueError for bounds that leave no basic solution,
    and OSError for a missing file or program or a glpsol that fails.
    """
    if not isinstance(model, Problem):
        model = read_model(model, data, glpsol, "glpk")
    elif data:
        raise ValueError("data files go with a MathProg model, not with a Problem")
    problem, dropped = model.copy(), model._dropped_rows
    if reason := crossed_bounds(problem):
        raise ValueError(f"the model has no basic solution: {reason}")
    if solution is None:
        given = run_glpsol(problem, glpsol)
    else:
        given = read_solution(solution, problem, len(dropped[0]) if dropped else 0)
    if dropped and len(given.status) > sum(problem.shape):
        problem = _with_free_rows(problem, *dropped)
    if given.sense != problem.sense:
        warnings.warn(f"the model is to be {problem.sense}imized; checking a {given.sense}imum", stacklevel=2)
        problem.sense = given.sense
    vertex = Vertex(problem, given.status)
    faults = [
        f"{vertex.label(k)} has the status {LETTERS[given.status[k]]}, "
        f"but the bounds {vertex.lower[k]} and {vertex.upper[k]}"
        for k in vertex.misplaced()
    ]
    if faults:
        return Verification(faults, reason="it does not fit the model's bounds")
    try:
        with np.errstate(over="raise", invalid="raise"):
            found = _compare(vertex, given)
    except FloatingPointError:
        raise ValueError("the values of this basis are too large for double precision") from None
    except SingularMatrixError as error:
        faults = [f"{vertex.label(k)} depends on the other basic ones" for k in vertex.basic[error.columns]]
        return Verification(faults, reason="it is singular")
    only_objective = [sentence.startswith("the objective is") for sentence in found.disagreements] == [True]
    if only_objective and problem.shape != model.shape:
        found.disagreements[0] += (
            "; glpsol writes no constant of a MathProg objective to MPS, so try the .mod file"
        )
    return found


def _with_free_rows(problem: Problem, positions: list[int], names: list[str], rows: CSC) -> Problem:
    """The problem as glpsol holds a MathProg model, in which each objective is a free row too."""
    (m, n), A = problem.shape, problem.A
    order = np.concatenate([np.delete(np.arange(m + len(positions)), positions), positions])
    matrix = Sparse.from_entries(
        order[np.append(A.indices, m + rows.indices)],
        np.append(entry_columns(A), entry_columns(rows)),
        np.append(A.data, rows.data),
        (len(order), n),
    )
    whole, back, free = problem.copy(), np.argsort(order), np.full(len(positions), np.inf)
    whole.A = as_csc(matrix, "A")
    whole.row_lower, whole.row_upper = (
        np.append(problem.row_lower, -free)[back],
        np.append(problem.row_upper, free)[back],
    )
    if problem.row_names is not None:
        every = problem.row_names + names
        whole.row_names = [every[k] for k in back]
    return whole


def _compare(vertex: Vertex, given: Solution) -> Verification:
    factors = factorize(vertex.basis_matrix())
    vertex.solve(factors)
    allowed = margins(vertex, factors)
    _adopt_constant(vertex, given, allowed.objective)
    primal, dual = vertex.primal_objection(), vertex.dual_objection()
    found = Verification([], not (primal or dual), primal or dual, vertex.objective)
    faults: dict[str, str] = {}
    for method, update in _SETTINGS:
        vertex.solve(_updated_factors(vertex, method, update))
        for subject, values in _mismatches(vertex, given, allowed):
            faults.setdefault(subject, f"{subject} {values} under {method}, {update}")
        gaps = vertex.values - given.values, vertex.duals - given.duals, vertex.objective - given.objective
        found.differences.append(
            Differences(method, update, *(float(np.abs(g).max(initial=0.0)) for g in gaps))
        )
    found.disagreements += faults.values()
    for kind, claim, objection in ("primal", given.primal, primal), ("dual", given.dual, dual):
        if claim == "f" and objection:
            found.disagreements.append(f"the solution is called {kind} feasible, but {objection}")
    return found


def _adopt_constant(vertex: Vertex, given: Solution, margin: float) -> None:
    """Turns the sign of the objective's constant if the solution counts it the other way."""
    gap = given.objective - vertex.objective
    if abs(gap + 2 * vertex.problem.offset) <= margin < abs(gap):
        vertex.problem.offset *= -1


def _updated_factors(vertex: Vertex, method: str, update: str) -> Factorization:
    """Factors of the basis matrix, reached by updates from one with some columns halved."""
    m = vertex.basic.size
    positions = np.unique(np.linspace(0, m - 1, min(m, UPDATES), dtype=int))
    scale = np.ones(m)
    scale[positions] = 0.5
    factors = factorize(vertex.basis_matrix(scale), method=method, update=update)
    for position, k in zip(positions, vertex.basic[positions], strict=True):
        factors.replace_column(position, tuple(vertex.M.column(k)))
    return factors


def _mismatches(vertex: Vertex, given: Solution, allowed: Margins) -> list[tuple[str, str]]:
    """The subject and the two values of each disagreement."""
    found = []
    for kind, theirs, ours, margin in (
        ("value", given.values, vertex.values, allowed.values),
        ("dual value", given.duals, vertex.duals, allowed.duals),
    ):
        found += [
            (f"the {kind} of {vertex.label(k)}", _both(theirs[k], ours[k]))
            for k in _beyond(theirs, ours, margin)
        ]
    if not abs(given.objective - vertex.objective) <= allowed.objective:
        found.append(("the objective", _both(given.objective, vertex.objective)))
    return found


def _beyond(theirs: Floats, ours: Floats, margin: Floats) -> list[int]:
    gap = np.abs(theirs - ours)
    wrong = np.flatnonzero(~(gap <= margin))
    return wrong[np.argsort(-gap[wrong])].tolist()


def _both(theirs: float, ours: float) -> str:
    return f"is {theirs:.12g} in the solution, but {ours + 0.0:.12g}"
