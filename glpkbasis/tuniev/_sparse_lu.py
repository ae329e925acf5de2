"""L and U of a sparse matrix, row by row, for the rows and sets that elimination has chosen."""

import heapq
from collections import defaultdict

import numpy as np

from .._base import Floats, Indices
from .._sparse import EPS, Sparse, Vector, length
from ._compensated import exact_product, exact_sum, products
from ._sparse_elimination import SparseEchelon
from ._tuning import FADED


def sparse_factors(echelon: SparseEchelon, compensated: bool) -> tuple[Sparse, Sparse, Floats]:
    """L, U, and the largest entry that each row held on its way."""
    m, n = echelon.A.shape
    step_of = {int(s): t for t, s in enumerate(echelon.rows)}
    reducer = _Reducer(n, compensated)
    order, lower, peaks = echelon.row_order(), [], np.zeros(m)
    for s in order.tolist():
        multipliers, row, peaks[s] = reducer.reduce(echelon.A.T.column(s))
        lower.append(Vector(np.append(order[multipliers.index], s), np.append(multipliers.value, 1.0)))
        reducer.add(row, echelon.D.T.column(step_of[s]).index if s in step_of else None)
    back = np.argsort(order)
    return (
        Sparse.from_columns(lower, m).columns(back).T,
        Sparse.from_columns(reducer.U, n).columns(back).T,
        peaks,
    )


class _Reducer:
    """Holds U so far, and the row at work as a sum high + low. Without compensation `low` stays zero."""

    def __init__(self, n: int, compensated: bool) -> None:
        self.U: list[Vector] = []
        self._compensated = compensated
        self._pivots: dict[int, tuple[Vector, float]] = {}
        self._pivots_on: defaultdict[int, list[int]] = defaultdict(list)
        self._high, self._low = np.zeros((2, n))
        self._touched = np.zeros(n, bool)

    def add(self, row: Vector, columns: Indices | None) -> None:
        """Appends a row to U, with its set. A dependent row has none, and becomes zero."""
        if columns is None:
            self.U.append(row.above(np.inf))
            return
        inside = np.isin(row.index, columns)
        size = length(row.value[inside])
        self._pivots[len(self.U)] = Vector(row.index[inside], row.value[inside] / size), size
        for j in row.index[inside].tolist():
            self._pivots_on[j].append(len(self.U))
        self.U.append(row)

    def reduce(self, row: Vector) -> tuple[Vector, Vector, float]:
        """The multipliers of the earlier rows, the reduced row, and the largest entry on the way."""
        self._high[row.index] = row.value
        peak = np.abs(row.value).max(initial=0.0)
        support, multipliers = [], {}
        waiting: list[int] = []
        seen: set[int] = set()

        def touch(columns: Indices, after: int) -> None:
            support.append(fresh := columns[~self._touched[columns]])
            self._touched[fresh] = True
            for p in set().union(*(self._pivots_on[j] for j in fresh.tolist())) - seen:
                seen.add(p)
                if p > after:
                    heapq.heappush(waiting, p)

        touch(row.index, -1)
        while waiting:
            p = heapq.heappop(waiting)
            if multiplier := self._take_out(p):
                multipliers[p] = multiplier
                touch(self.U[p].index, p)
                peak = max(peak, np.abs(self._high[self.U[p].index]).max())
        index = np.sort(np.concatenate(support))
        reduced = Vector(index, self._high[index] + self._low[index]).above(FADED)
        self._high[index], self._low[index], self._touched[index] = 0.0, 0.0, False
        return (
            Vector(np.fromiter(multipliers, np.intp), np.fromiter(multipliers.values(), float)),
            reduced,
            peak,
        )

    def _take_out(self, p: int) -> float:
        """Subtracts the multiple of row p that makes the row orthogonal to its pivot vector."""
        (columns, d), size = self._pivots[p]
        index, value = self.U[p]
        part = self._high[columns]
        along = products(part, d) + self._low[columns] @ d if self._compensated else part @ d
        if abs(along) <= max(EPS * (np.abs(part) @ np.abs(d)), FADED):
            return 0.0
        multiplier = float(along / size)
        if self._compensated:
            change, product_error = exact_product(-multiplier, value)
            self._high[index], sum_error = exact_sum(self._high[index], change)
            self._low[index] += product_error + sum_error
        else:
            self._high[index] -= multiplier * value
        if len(columns) == 1:
            self._high[columns] = self._low[columns] = 0.0
        return multiplier
