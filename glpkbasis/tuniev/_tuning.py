"""The tuning constants of Tuniev's methods, and the tolerances that tell a reduced row from zero."""

import numpy as np

from .._base import Floats
from .._binding import checked_tolerance
from .._sparse import EPS

# Rounding does not shrink in step with a matrix's size, so small matrices get the tolerance of this size.
LEAST_SIZE = 32
# However large the multipliers that reduced a row, one that keeps half its digits is not rounding noise.
_LARGEST_NOISE = EPS**0.5
# A right-hand side is mostly a product A x0 itself, with the rounding of an x0 that may be far longer than x.
_LEAST_RESIDUAL = 1e-12

# So many steps are applied at once. That keeps matrix products near full speed and their triangles cheap.
PANEL = 128
# NumPy has no triangular solve. Up to this order its general one costs less than another split.
DIRECT_ORDER = 16
# Cholesky's method loses orthogonality as 1 over the least eigenvalue of the unit rows' Gram matrix.
FAR_FROM_DEPENDENT = 0.05

# Entries this small beside their multipliers are what is left of exact zeros. They would fill W.
DUST = 4 * EPS
# Pivot vectors make long updates, which soon take several times the memory of fresh factors. So the factors
# are renewed this often in m steps, unless that leaves fewer than the least number of steps in between.
RENEWALS = 64
LEAST_STEPS = 100

# The given order stands while each dependent row is a combination of those above it with multipliers up to
# this length. Their errors reach it magnified as much.
SAFE_WEIGHT = 1e4
# In their given order, the independent rows may fill the whole row of L for each of the others. Beyond so
# many of those, the order of the rook pivots is tried first.
FEW_DEPENDENT = 32
# Dependent rows miss a right-hand side of entries near 1 by more than this, but for rare chance.
PROVING_RESIDUAL = 1e-7
# A result is checked in units of the error to expect. Beyond the first multiple another order of the rows is
# tried, and beyond the second the result is refused.
SOUND, TOLERABLE = 100.0, 1e4
# Fill in a band decays without ever ending. Below this size it is lost even in twice the precision.
FADED = EPS**2

# Within so many binary orders of 1, a right-hand side or a matrix needs no scaling.
MODERATE = 100
# If rounding spoils a sparse inverse, `tol` rises by this factor, up to the second size.
TOLERANCE_STEP, LARGEST_TOLERANCE = 16.0, EPS**0.5
# The augmented matrix may be this ill conditioned: each of the refinements then gains half of the digits.
AFFORDABLE_CONDITION = EPS**-0.5
AUGMENTED_REFINEMENTS = 2
# A correction of this relative size leaves nothing for another.
CONVERGED = 1e-9
# Up to this dimension, a dense basis of a null space takes less room than the factors of an augmented matrix.
SMALL_NULLITY = 32
# A sparse basis of a null space serves with up to so many entries for each of the matrix.
NULL_FILL = 4
# A nearly square matrix may have far cheaper LU factors than its normal equations. These get so many flops
# for each entry, which take a few times as long as the cheapest LU.
SQUARE_FLOPS = 2e4
# A matrix with so many rows for each column, and the second number in all, seldom has a null space. Its
# normal equations may prove that in so many flops for each entry, a fraction of the time of rook pivoting.
TALL, TALL_ROWS = 2, 500
CHEAP_FLOPS = 50.0

# A step of refinement that works gains many digits, so more steps than this do not help.
MOST_REFINEMENTS = 3
# With residuals in twice the precision it goes on to the last digit, at a few digits a step if need be.
MOST_COMPENSATED_REFINEMENTS = 8

# The most that a row may miss beyond the rounding of its own terms, as a share of its ordinary size.
RESIDUAL_CEILING = 1e-7


def rank_tolerance(tol: float | None, shape: tuple[int, ...]) -> float:
    """The caller's `tol`, checked, or the default for a matrix of this shape."""
    return max(*shape, LEAST_SIZE) * EPS if tol is None else checked_tolerance(tol)


def noise(weight: Floats | float, tol: float) -> Floats:
    """The length up to which a sum of unit rows counts as zero, if its multipliers have length `weight`."""
    return np.fmin(tol * weight, max(tol, _LARGEST_NOISE))


def doubt(weight: Floats | float, tol: float) -> Floats:
    """The length up to which such a sum may be zero after all, if it was computed with some growth."""
    return np.sqrt(tol) * weight


def residual_tolerance(tol: float) -> float:
    """The largest residual of a unit row, relative to the length of x, that counts as zero."""
    return max(tol, _LEAST_RESIDUAL)


def probe(length: int) -> Floats:
    """A column of numbers of about size 1 with no pattern that a matrix could share, the same each time."""
    return np.sin(np.arange(1.0, length + 1) ** 2 % 1000003)[:, None]
