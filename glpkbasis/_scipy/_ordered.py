"""L and U in an order of the columns that the caller dictates, which the C library does not offer.

They are only shown, and no solve uses them. The method is Gilbert and Peierls's left-looking elimination,
with a heap of pivots in the place of their search.
"""

from heapq import heappop, heappush

import numpy as np

from .._base import Indices
from .._sparse import CSC, Sparse, Vector, as_csc

_WAITING = -1  # the step of a row that has no pivot yet


def ordered_factors(A: CSC, columns: Indices, threshold: float) -> tuple[CSC, CSC, Indices, Indices]:
    """As `Factorization.factors`. A pivot is A's diagonal entry if that has `threshold` times the largest."""
    n, matrix = A.shape[0], Sparse.of(A)
    rows, step = np.empty(n, np.intp), np.full(n, _WAITING)
    x, seen = np.zeros(n, A.dtype), np.zeros(n, bool)
    lower: list[Vector] = []
    upper: list[Vector] = []
    for k, j in enumerate(columns):
        # x = inv(L) A[:, j], which is zero outside `pattern`
        new, values = matrix.column(j)
        x[new] = values
        found: list[Indices] = []
        ahead: list[int] = []
        while True:
            seen[new] = True
            found.append(new)
            for t in step[new].tolist():
                if t != _WAITING:
                    heappush(ahead, t)
            if not ahead:
                break
            t = heappop(ahead)
            index, multipliers = lower[t]
            x[index] -= x[rows[t]] * multipliers
            new = index[~seen[index]]
        pattern = np.concatenate(found)

        candidates = pattern[step[pattern] == _WAITING]
        sizes = np.abs(x[candidates])
        if not 0 < (largest := sizes.max(initial=0.0)) < np.inf:
            raise RuntimeError(f"in the order asked for, column {j} has no pivot; use the default options")
        on_diagonal = step[j] == _WAITING and x[j] != 0 and abs(x[j]) >= threshold * largest
        rows[k] = pivot = j if on_diagonal else candidates[sizes.argmax()]
        step[pivot] = k
        below, above = candidates[candidates != pivot], pattern[step[pattern] != _WAITING]
        lower.append(Vector(below, x[below] / x[pivot]))
        upper.append(Vector(above, x[above]))
        x[pattern], seen[pattern] = 0, False

    for k, (index, multipliers) in enumerate(lower):
        lower[k] = Vector(np.append(index, rows[k]), np.append(multipliers, 1))
    return _in_pivot_order(lower, step), _in_pivot_order(upper, step), rows, columns


def _in_pivot_order(columns: list[Vector], step: Indices) -> CSC:
    M = Sparse.from_columns(columns, len(step))
    return as_csc(CSC(M.indptr, step[M.indices], M.data, M.shape), "the factor", allow_complex=True)
