"""Reads the evidence for a verdict off a tableau, in the user's units, and has it checked.

Rounding, of the data or in a solve, leaves small entries where there should be zeros, and one of them can
spoil the evidence. So each vector is tried with the line between the two drawn at several levels.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._base import Floats
from ._confirm import Finding
from ._precise import Precise
from ._tableau import BASIC, Tableau
from ._tuning import FIRM_MARGIN, NOISE_LEVELS, SOLVE_ROUNDING


class Evidence(NamedTuple):
    """`margins` has the share of its reach for each entry that is not zero."""

    vector: Precise
    finding: Finding
    margins: Floats


def point(tableau: Tableau) -> Evidence:
    """The basic solution under the problem's bounds."""
    n, scale, checker = tableau.n, tableau.scaling.column, tableau.checker
    value, reach = tableau.precise_values(tableau.resting())
    return _cleaned(value[:, :n] * scale, reach[:n] * scale, checker.point, checker.row_tolerance)


def row_duals(tableau: Tableau, x: Precise) -> Evidence:
    """The duals of the basis under the problem's costs."""
    y, reach = _duals(tableau, tableau.problem_cost, tableau.scaling.row / tableau.scaling.cost)
    return _firm(_cleaned(y, reach, lambda y: tableau.checker.duals(x, y, lambda j: _edge(tableau, j)[0][0])))


def farkas_vector(tableau: Tableau, infeasibility: Floats) -> Evidence | None:
    """The confirmed proof that no move lessens a sum of infeasibilities, given as in phase 1, or None."""
    found = _firm(_cleaned(*_duals(tableau, -infeasibility, tableau.scaling.row), tableau.checker.farkas))
    return found if found.finding else None


def ray(tableau: Tableau, entering: int) -> Evidence | None:
    """The edge along which this variable lowers the objective, if confirmed to have no end, or None."""
    move, reach = _edge(tableau, entering)
    found = _firm(_cleaned(-np.sign(tableau.reduced[entering]) * move, reach, tableau.checker.ray))
    return found if found.finding else None


def _edge(tableau: Tableau, entering: int) -> tuple[Precise, Floats]:
    """How x moves as a variable rises, by one of the user's units if it is a column. Zero if it is basic."""
    n, scale = tableau.n, tableau.scaling.column
    edge = np.zeros(len(tableau.value))
    edge[entering] = 1.0
    move, reach = tableau.precise_values(edge)
    unit = scale / scale[entering] if entering < n else scale
    return move[:, :n] * unit, reach[:n] * unit


def _duals(tableau: Tableau, cost: Floats, scale: Floats) -> tuple[Precise, Floats]:
    y, reach = tableau.precise_duals(cost)
    y[:, ((tableau.place == BASIC) & (cost == 0))[tableau.n :]] = 0.0
    return y * scale, reach * scale


def _cleaned(
    vector: Precise, reach: Floats, check: Callable[[Precise], Finding], most: float = np.inf
) -> Evidence:
    """The first version that stands, or else the last. No entry above `most` is taken for zero."""
    sizes, tried = np.abs(vector[0]), set()
    for level in NOISE_LEVELS:
        noise = sizes <= np.minimum(level * reach, most)
        if (count := np.count_nonzero(noise)) not in tried:
            tried.add(count)
            cleaned = np.where(noise, 0.0, vector)
            if finding := check(cleaned):
                margins = (sizes / reach)[~noise]
                finding.margin = margins.min(initial=finding.margin)
                return Evidence(cleaned, finding, margins)
    return Evidence(cleaned, finding, sizes[:0])


def _firm(evidence: Evidence) -> Evidence:
    """Over an endless range, rounded data excuse a violation only if rounding hardly moves the vector."""
    vector, finding, margins = evidence
    ill_conditioned = 2 * np.count_nonzero(margins < FIRM_MARGIN) > len(margins)
    if ill_conditioned and finding.largest_violation() > SOLVE_ROUNDING:
        return Evidence(vector, Finding("the basis is too ill-conditioned to tell"), margins)
    return evidence
