"""A general linear program as max c x, A x = b, x >= 0, and the way back."""

import numpy as np

from ..._base import Floats, Indices
from ..._sparse import Sparse, sum_by
from ...tuniev._extended import ROUNDING
from ._basis import Basis, BasisStatus
from ._method import LinearProgram


class PaperForm:
    """The variables are the columns and then the rows' activities r, tied by A x - r = 0.

    Each is measured from its `origin`, which is the bound nearer to zero. A fixed variable has no column, and
    a free one has two, of opposite `sign`; `variable` tells whose a column is. A variable with two bounds
    gets a row of its own, in which a slack column takes up the rest of its range.
    """

    def __init__(self, problem: LinearProgram) -> None:
        m, n = self._shape = problem.shape
        lower = np.concatenate([problem.col_lower, problem.row_lower])
        upper = np.concatenate([problem.col_upper, problem.row_upper])
        self._fixed, self._free = lower == upper, np.isinf(lower) & np.isinf(upper)
        self._downward = np.abs(upper) < np.abs(lower)
        self._origin = np.where(self._free, 0.0, np.where(self._downward, upper, lower))
        moving, free = np.flatnonzero(~self._fixed), np.flatnonzero(self._free)
        self._variable = np.concatenate([moving, free])
        self._sign = np.concatenate([np.where(self._downward[moving], -1.0, 1.0), -np.ones(len(free))])
        ranges = (upper - lower)[moving]
        self._boxed = np.flatnonzero(np.isfinite(ranges))

        whole = Sparse.of(problem.A).beside(Sparse.identity(m).with_values(-np.ones(m)))
        top = whole.columns(self._variable)
        count, extra = len(self._variable), np.arange(len(self._boxed))
        self.A = Sparse.from_entries(
            np.concatenate([top.indices, m + extra, m + extra]),
            np.concatenate([top.owner, self._boxed, count + extra]),
            np.concatenate([top.data * self._sign[top.owner], np.ones(2 * len(extra))]),
            (m + len(extra), count + len(extra)),
        )
        self.b = np.concatenate([-(whole @ self._origin), ranges[self._boxed]])
        costs = np.concatenate([problem.c, np.zeros(m)])
        self.c = np.concatenate([-costs[self._variable] * self._sign, np.zeros(len(extra))])

    def point(self, x: Floats) -> Floats:
        return self._origin[: self._shape[1]] + self.move(x)

    def move(self, x: Floats) -> Floats:
        """The change in the problem's columns that a change in this form's stands for."""
        terms, count = self._sign * x[: len(self._variable)], len(self._origin)
        moves = sum_by(self._variable, terms, count)
        moves[np.abs(moves) <= ROUNDING * sum_by(self._variable, np.abs(terms), count)] = 0.0
        return moves[: self._shape[1]]

    def basis(self, columns: Indices) -> Basis:
        """The problem's basis, from one of columns of [A | I] in this form."""
        m, n = self._shape
        count, width = len(self._variable), self.A.shape[1]
        inside = np.zeros(width + self.A.shape[0], bool)
        inside[columns] = True
        far = np.zeros(len(self._origin), bool)
        far[self._variable[self._boxed]] = ~(inside[count:width] | inside[width + m :])
        status = np.where(self._downward != far, BasisStatus.UPPER, BasisStatus.LOWER)
        status[self._free], status[self._fixed] = BasisStatus.FREE, BasisStatus.FIXED
        status[self._variable[inside[:count] & ~far[self._variable]]] = BasisStatus.BASIC
        status[n:][inside[width : width + m]] = BasisStatus.BASIC
        return Basis(status[:n], status[n:])

    def columns(self, basis: Basis) -> Indices:
        """As many columns of [A | I] in this form as it has rows, which stand for the given basis."""
        m, n = self._shape
        rows, width = self.A.shape
        status = np.concatenate([basis.col_status, basis.row_status])
        basic = status == BasisStatus.BASIC
        boxed = self._variable[self._boxed]
        far = (status == np.where(self._downward, BasisStatus.LOWER, BasisStatus.UPPER))[boxed]
        chosen = np.concatenate(
            [
                np.where(far, self._boxed, len(self._variable) + np.arange(len(boxed))),
                np.flatnonzero(basic[~self._fixed]),
                width + np.flatnonzero((basic & self._fixed)[n:]),
                width + np.arange(m),
            ]
        )
        return chosen[:rows]

    def oriented(self, columns: Indices, values: Floats) -> Indices:
        """The same basis, with each free variable that has a negative value in its other column."""
        other = np.arange(sum(self.A.shape))
        upward, downward = np.flatnonzero(self._free[self._variable]).reshape(2, -1)
        other[upward] = downward
        return np.where(values < 0, other[columns], columns)
