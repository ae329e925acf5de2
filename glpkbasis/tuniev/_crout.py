"""The generalized Crout scheme: each entry of L and U is one compensated inner product."""

import numpy as np

from .._base import Floats
from .._sparse import Exponents
from ._compensated import products
from ._dense import DenseEchelon, orthogonalize
from ._echelon import RowOrder
from ._pivots import PivotRule
from ._tuning import noise


def crout(
    A: Floats, exponents: Exponents, rule: PivotRule, tol: float, plan: RowOrder | None
) -> DenseEchelon:
    """Factorizes a matrix with unit rows, from which 2**exponents were taken out."""
    found = orthogonalize(A, tol, plan)
    order = found.row_order()
    place = np.argsort(order)
    floors = noise(found.weights, tol)
    L, U, D = np.zeros_like(found.L), np.zeros_like(found.U), np.zeros_like(found.D)
    sets = []
    for t, s in enumerate(found.rows):
        U[t] = products(np.column_stack([A[s], U[:t].T]), np.append(1.0, -L[s, :t]))
        columns, (index, d) = rule.choose(int(s), t, U[t], floors[s], exponents[s])
        sets.append(columns)
        D[t, index] = d
        along = products(U[: t + 1, index], d)
        later = order[place[s] + 1 :]
        below = np.column_stack([A[np.ix_(later, index)], L[later, :t]])
        L[s, t] = 1.0
        L[later, t] = products(below, np.append(d, -along[:t])) / along[t]
    return DenseEchelon(found.rows, sets, D, found.weights, L, U, order=found.order)
