"""When a reduced row counts as zero, and when a right-hand side agrees with it."""

from __future__ import annotations

from numbers import Real

import numpy as np

from .._base import Floats
from .._sparse import EPS

# Rounding does not shrink in step with a matrix's size, so small matrices get the tolerance of this size.
_LEAST_SIZE = 32
# However large the multipliers that reduced a row, one that keeps half its digits is not rounding noise.
_LARGEST_NOISE = EPS**0.5
# A right-hand side is mostly a product A x0 itself, with the rounding of an x0 that may be far longer than x.
_LEAST_RESIDUAL = 1e-12


def rank_tolerance(tol: float | None, shape: tuple[int, ...]) -> float:
    """The caller's `tol`, checked, or the default for a matrix of this shape."""
    if tol is None:
        return max(*shape, _LEAST_SIZE) * EPS
    if not isinstance(tol, Real):
        raise TypeError(f"tol must be a number or None, not {tol!r}")
    if not 0 <= tol < 1:
        raise ValueError(f"tol must be at least 0 and below 1, not {tol}")
    return float(tol)


def noise(weight: Floats | float, tol: float) -> Floats:
    """The length up to which a sum of unit rows counts as zero, if its multipliers have length `weight`."""
    return np.fmin(tol * weight, max(tol, _LARGEST_NOISE))


def doubt(weight: Floats | float, tol: float) -> Floats:
    """The length up to which such a sum may be zero after all, if it was computed with some growth."""
    return np.sqrt(tol) * weight


def residual_tolerance(tol: float) -> float:
    """The largest residual of a unit row, relative to the length of x, that counts as zero."""
    return max(tol, _LEAST_RESIDUAL)
