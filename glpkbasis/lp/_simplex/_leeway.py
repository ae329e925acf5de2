"""A problem with room in its rows for the rounding of its data.

Supplies and demands that balance in decimal seldom do so in binary. Such a problem is infeasible as it is
stored, with a true Farkas vector, although the one that was meant is not.
"""

import numpy as np

from ..._base import Floats
from ._basis import BasisStatus
from ._confirm import Checker
from ._method import Claim, LinearProgram
from ._tuning import DATA_ROUNDING, DECIMAL_DIGITS, DECIMAL_UNITS, FRACTION_BITS


def widened(checker: Checker) -> Checker:
    """The checks for wider rows. Half of the primal tolerance goes into the width, and half is left."""
    wider, tolerance = checker.problem.copy(), checker.options.primal_feasibility_tolerance / 2
    wider.row_lower = wider.row_lower - _leeway(wider.row_lower, tolerance)
    wider.row_upper = wider.row_upper + _leeway(wider.row_upper, tolerance)
    return Checker(wider, checker.options, tolerance)


def _leeway(bounds: Floats, tolerance: float) -> Floats:
    """Only a decimal so large that float64 cannot hold it within the tolerance gets more than that."""
    sizes = np.where(np.isfinite(bounds), np.abs(bounds), 0.0)
    leeway, last_bits = np.minimum(DATA_ROUNDING * sizes, tolerance), DECIMAL_UNITS * np.spacing(sizes)
    for i in np.flatnonzero((last_bits > leeway) & (np.ldexp(sizes, FRACTION_BITS) % 1 != 0)):
        if float(f"{sizes[i]:.{DECIMAL_DIGITS}g}") == sizes[i]:
            leeway[i] = last_bits[i]
    return leeway


def narrowed(claim: Claim, problem: LinearProgram) -> Claim:
    """A claim about the wider problem, in the terms of the problem itself."""
    assert claim.basis is not None
    statuses = claim.basis.row_status
    statuses[(problem.row_lower == problem.row_upper) & (statuses != BasisStatus.BASIC)] = BasisStatus.FIXED
    return claim
