"""Checks a method's claim against the problem as the user gave it, using nothing but products with A."""

import numpy as np

from ..._base import Floats, Status
from ..._sparse import CSC, is_noise, times
from ._method import Claim, LinearProgram, Options
from ._tuning import SUM_ACCURACY


def objection(problem: LinearProgram, claim: Claim, options: Options) -> str:
    """Why the claim about this minimization does not hold, or "" if it does.

    Entries of the wrong sign in the claim's duals, Farkas vector or ray are first set to zero, in place.
    """
    if claim.status in (Status.LIMIT, Status.NUMERICAL):
        return ""
    if _overflows(problem, claim):
        return "the numbers overflowed"
    if claim.status == Status.INFEASIBLE and claim.farkas is not None:
        return against_farkas(problem, claim.farkas)
    if claim.status == Status.OPTIMAL and claim.x is not None and claim.y is not None:
        return _against_point(problem, claim.x, options) or _against_duals(problem, claim.x, claim.y, options)
    if claim.status == Status.UNBOUNDED and claim.x is not None and claim.ray is not None:
        return _against_point(problem, claim.x, options) or against_ray(problem, claim.ray)
    return "the method gave no evidence"


def crossed_bounds(problem: LinearProgram) -> str:
    """Names a row or column whose bounds leave it no value, or gives ""."""
    for kind, lower, upper in (
        ("column", problem.col_lower, problem.col_upper),
        ("row", problem.row_lower, problem.row_upper),
    ):
        if (crossed := np.flatnonzero((lower > upper) | (lower == np.inf) | (upper == -np.inf))).size:
            k = crossed[0]
            return f"{_label(problem, kind, k)} has lower bound {lower[k]} and upper bound {upper[k]}"
    return ""


def _overflows(problem: LinearProgram, claim: Claim) -> bool:
    """Whether a sum in the checks is not finite, which would let any comparison pass."""
    sums = []
    for x in (claim.x, claim.ray):
        if x is not None:
            sums += [times(problem.A, x)[1].sum(), np.abs(problem.c * x).sum() + abs(problem.offset)]
    for y in (claim.y, claim.farkas):
        if y is not None:
            sums += [(times(problem.A, y, transposed=True)[1] + np.abs(problem.c)).sum(), np.abs(y).sum()]
    return not np.isfinite(sums).all()


def _against_point(problem: LinearProgram, x: Floats, options: Options) -> str:
    for kind, (above_lower, below_upper, margin) in _clearances(problem, x, options).items():
        violation = -np.minimum(above_lower, below_upper)
        if (bad := np.flatnonzero(violation > margin)).size:
            return f"{_label(problem, kind, bad[0])} is outside its bounds by {violation[bad[0]]:.1e}"
    return ""


def _against_duals(problem: LinearProgram, x: Floats, y: Floats, options: Options) -> str:
    clearances = _clearances(problem, x, options)
    y[_would_improve(y, *clearances["row"])] = 0.0
    priced, size = times(problem.A, y, transposed=True)
    reduced = problem.c - priced
    tolerance = options.dual_feasibility_tolerance + SUM_ACCURACY * (size + np.abs(problem.c))
    improving = _would_improve(reduced, *clearances["column"]) & (np.abs(reduced) > tolerance)
    if (bad := np.flatnonzero(improving)).size:
        return f"{_label(problem, 'column', bad[0])} has a reduced cost of {reduced[bad[0]]:.1e}"
    return ""


def against_farkas(problem: LinearProgram, y: Floats) -> str:
    y[np.isinf(np.where(y > 0, problem.row_upper, problem.row_lower))] = 0.0
    row_bound = np.where(y > 0, problem.row_upper, np.where(y < 0, problem.row_lower, 0.0))
    combined, size = times(problem.A, y, transposed=True)
    doubt = SUM_ACCURACY * size + times(_noise(problem.A), y, transposed=True)[1]
    col_bound = np.where(combined > 0, problem.col_lower, problem.col_upper)
    unbounded = np.isinf(col_bound)
    if (bad := np.flatnonzero(unbounded & (np.abs(combined) > doubt))).size:
        return f"the Farkas vector does not hold {_label(problem, 'column', bad[0])} back"
    col_bound[unbounded] = 0.0
    terms = np.concatenate([combined * col_bound, -y * row_bound])
    if not terms.sum() > SUM_ACCURACY * np.abs(terms).sum():
        return "the Farkas vector leaves no gap"
    return ""


def against_ray(problem: LinearProgram, ray: Floats) -> str:
    ray[np.isfinite(np.where(ray > 0, problem.col_upper, problem.col_lower))] = 0.0
    change, size = times(problem.A, ray)
    doubt = SUM_ACCURACY * size + times(_noise(problem.A), ray)[1]
    bounded = np.isfinite(np.where(change > 0, problem.row_upper, problem.row_lower))
    if (bad := np.flatnonzero(bounded & (np.abs(change) > doubt))).size:
        return f"the ray leaves the bounds of {_label(problem, 'row', bad[0])}"
    terms = problem.c * ray
    if not terms.sum() < -SUM_ACCURACY * np.abs(terms).sum():
        return "the objective does not improve along the ray"
    return ""


def _noise(A: CSC) -> CSC:
    """The entries that a certificate may take for zeros. Only an absurdly large x or y could tell."""
    return CSC(A.indptr, A.indices, A.data * is_noise(A), A.shape)


def _clearances(
    problem: LinearProgram, x: Floats, options: Options
) -> dict[str, tuple[Floats, Floats, Floats]]:
    """For columns and rows: the distances from both bounds, and the distance that counts as none."""
    activity, size = times(problem.A, x)
    tolerance = options.primal_feasibility_tolerance
    return {
        "column": (x - problem.col_lower, problem.col_upper - x, tolerance + SUM_ACCURACY * np.abs(x)),
        "row": (activity - problem.row_lower, problem.row_upper - activity, tolerance + SUM_ACCURACY * size),
    }


def _would_improve(dual: Floats, above_lower: Floats, below_upper: Floats, margin: Floats) -> np.ndarray:
    """Where there is room to move in the direction that lowers the objective."""
    return np.where(dual > 0, above_lower, below_upper) > margin


def _label(problem: LinearProgram, kind: str, index: int) -> str:
    names = problem.row_names if kind == "row" else problem.col_names
    return f"{kind} {index}" if names is None else f"{kind} {names[index]!r}"
