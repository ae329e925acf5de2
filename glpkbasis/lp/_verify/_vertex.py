"""The values that a basis gives, in GLPK's form of a linear program.

The variables z are the row activities, then the columns, and M z = 0 with M = [I, -A]. The basis matrix B
holds the basic columns of M. With B' p = cost[basic], the duals of all variables are cost - M' p.
"""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from ... import Factorization, factorize
from ..._base import Floats, Indices, Status
from ..._binding import SingularMatrixError
from ..._io import quoted
from ..._sparse import CSC, Sparse, times
from .. import Problem, Result
from .._simplex import BasisStatus
from ._solution_file import Solution
from ._tuning import FEASIBILITY


class Vertex:
    """A problem with a status for each variable. `solve` sets the values, and the sizes of their terms."""

    def __init__(self, problem: Problem, status: NDArray[np.int8]) -> None:
        self.problem, self.status = problem, status
        A, m = problem.A, problem.shape[0]
        self.M = Sparse.identity(m).beside(Sparse.of(A).with_values(-A.data))
        self.cost = np.concatenate([np.zeros(m), problem.c])
        self.lower = np.concatenate([problem.row_lower, problem.col_lower])
        self.upper = np.concatenate([problem.row_upper, problem.col_upper])
        self.basic = np.flatnonzero(status == BasisStatus.BASIC)
        bound = np.select(
            [status == BasisStatus.UPPER, status == BasisStatus.FREE], [self.upper, 0.0], self.lower
        )
        self._resting = np.where((status != BasisStatus.BASIC) & np.isfinite(bound), bound, 0.0)
        self.values, self.row_sizes = self._resting, np.zeros(m)
        self.duals, self.dual_sizes = self.cost, np.abs(self.cost)

    def basis_matrix(self, column_scale: Floats | float = 1.0) -> CSC:
        B = self.M.columns(self.basic)
        return B.with_values(B.data * np.broadcast_to(column_scale, self.basic.shape)[B.owner])

    def solve(self, factors: Factorization) -> None:
        """Solves with the factors of B and refines once, so that small values have small errors."""
        values, prices, duals = self._resting.copy(), np.zeros(self.basic.size), self.cost
        for _ in range(2):
            values[self.basic] -= factors.solve(finite(self.M @ values))
            prices += factors.solve(finite(duals[self.basic]), trans="T")
            priced, sizes = times(self.M, prices, transposed=True)
            duals = self.cost - priced
        duals[self.basic] = 0.0
        self.values, self.row_sizes = finite(values), finite(times(self.M, values)[1])
        self.duals, self.dual_sizes = duals, finite(sizes + np.abs(self.cost))

    @property
    def objective(self) -> float:
        return float(self.cost @ self.values + self.problem.offset)

    def label(self, k: int) -> str:
        """Variable k by name, or else by its number in a solution file."""
        m = self.basic.size
        kind, names, k = (
            ("row", self.problem.row_names, k) if k < m else ("column", self.problem.col_names, k - m)
        )
        return f"{kind} {k + 1}" if names is None else f"{kind} {quoted(str(names[k]))}"

    def misplaced(self) -> Indices:
        """The variables whose status names a bound that they do not have."""
        has_lower, has_upper = np.isfinite(self.lower), np.isfinite(self.upper)
        return np.flatnonzero(
            ((self.status == BasisStatus.LOWER) & ~has_lower)
            | ((self.status == BasisStatus.UPPER) & ~has_upper)
            | ((self.status == BasisStatus.FREE) & (has_lower | has_upper))
            | ((self.status == BasisStatus.FIXED) & (self.lower != self.upper))
        )

    def primal_objection(self) -> str:
        """Names the variable that lies furthest outside its bounds, or gives ""."""
        excess = np.maximum(self.lower - self.values, self.values - self.upper)
        sizes = np.concatenate([self.row_sizes, np.abs(self.values[self.basic.size :])])
        k = _worst(excess, sizes)
        return "" if k is None else f"{self.label(k)} is outside its bounds by {excess[k]:.3g}"

    def dual_objection(self) -> str:
        """Names the variable whose move off its bound would improve the objective most, or gives ""."""
        slope = self.duals if self.problem.sense == "min" else -self.duals
        can_move = np.where(slope > 0, self.values > self.lower, self.values < self.upper)
        k = _worst(np.abs(slope) * can_move, self.dual_sizes)
        return (
            "" if k is None else f"{self.label(k)} would improve the objective by {abs(slope[k]):.3g} a unit"
        )


def finite(vector: Floats) -> Floats:
    """Raises for the overflows that np.errstate does not see: those of solves and sparse products."""
    if not np.isfinite(vector).all():
        raise FloatingPointError
    return vector


def _worst(violation: Floats, sizes: Floats) -> int | None:
    relative = violation / (1.0 + sizes)
    return int(relative.argmax()) if relative.max(initial=0.0) > FEASIBILITY else None


def solution_of(problem: Problem, result: Result) -> Solution:
    """What glpsol would write for this result: the values of the last basis, if it has any."""
    if result.basis is not None:
        vertex = Vertex(problem, np.concatenate([result.basis.row_status, result.basis.col_status]))
        with suppress(SingularMatrixError, FloatingPointError), np.errstate(over="raise", invalid="raise"):
            vertex.solve(factorize(vertex.basis_matrix()))
            primal = "n" if result.status == Status.INFEASIBLE else "i" if vertex.primal_objection() else "f"
            dual = "n" if result.status == Status.UNBOUNDED else "i" if vertex.dual_objection() else "f"
            return Solution(
                problem.sense, primal, dual, vertex.objective, vertex.status, vertex.values, vertex.duals
            )
    m, n = problem.shape
    status = np.repeat(np.array([BasisStatus.BASIC, BasisStatus.LOWER], np.int8), [m, n])
    return Solution(problem.sense, "u", "u", 0.0, status, np.zeros(m + n), np.zeros(m + n))
