"""Scaling by powers of two, which is exact, keeps squares in range and lets tolerances be relative."""

import math
from typing import overload

import numpy as np
from numpy.typing import NDArray

from .._base import Floats
from ._csc import CSC, entry_columns
from ._groups import Groups, largest_by, sum_by
from ._matrix import Matrix, Sparse
from ._tuning import MOST_PASSES, NOISE, SETTLED

Exponents = NDArray[np.intc]


def exponent(size: Floats | float) -> Exponents:
    """The e with size / 2**e in [1/2, 1), and 0 for 0."""
    return np.frexp(size)[1]


def length(x: Floats) -> float:
    """The 2-norm, also of entries whose squares would overflow or vanish."""
    largest = float(np.abs(x).max(initial=0.0))
    if not largest:
        return 0.0
    x = x / largest
    return largest * math.sqrt(x @ x)


def row_lengths(A: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", A, A))


def in_range(x: Floats, exponents: Exponents) -> Floats:
    """x times 2**exponents, for a solution that has to be finite."""
    with np.errstate(over="ignore"):
        x = np.ldexp(x, exponents)
    if not np.isfinite(x).all():
        raise OverflowError("the solution is too large for float64")
    return x


@overload
def scale_rows(A: Sparse, exponents: Exponents) -> Sparse: ...
@overload
def scale_rows(A: Floats, exponents: Exponents) -> Floats: ...
def scale_rows(A: Matrix, exponents: Exponents) -> Matrix:
    """Row i times 2**exponents[i]."""
    if isinstance(A, Sparse):
        return A.with_values(np.ldexp(A.data, exponents[A.indices]))
    if (np.abs(exponents) < np.finfo(float).maxexp).all():  # Products are much faster than ldexp.
        return A * np.ldexp(1.0, exponents)[:, None]
    return np.ldexp(A, exponents[:, None])


@overload
def unit_rows(A: Sparse) -> tuple[Sparse, Exponents]: ...
@overload
def unit_rows(A: Floats) -> tuple[Floats, Exponents]: ...
def unit_rows(A: Matrix) -> tuple[Matrix, Exponents]:
    """A with each row that is not zero brought to a length in [1/2, 1), and the exponents taken out."""
    if isinstance(A, Sparse):
        rough = exponent(largest_by(A.indices, A.data, A.shape[0]))
        lengths = np.sqrt(sum_by(A.indices, scale_rows(A, -rough).data ** 2, A.shape[0]))
    else:
        rough = exponent(np.maximum(A.max(axis=1, initial=0.0), -A.min(axis=1, initial=0.0)))
        lengths = row_lengths(scale_rows(A, -rough))
    exponents = rough + exponent(lengths)
    return scale_rows(A, -exponents), exponents


def is_noise(A: CSC) -> NDArray[np.bool_]:
    """By stored entry: whether it is negligible beside both its row and its column."""
    sizes, columns = np.abs(A.data), entry_columns(A)
    if sizes.min(initial=np.inf) > NOISE * sizes.max(initial=0.0):
        return np.zeros(len(sizes), bool)
    row_sums, col_sums = np.bincount(A.indices, sizes), np.bincount(columns, sizes)
    return np.less_equal(sizes, NOISE * np.minimum(row_sums[A.indices], col_sums[columns]))


def equilibrated_orders(A: CSC, reach: float = np.inf) -> tuple[Floats, Floats]:
    """The binary orders to add to the rows and columns, for entries near 1 and a largest of 1 in each line.

    A row moves at most `reach` orders from its geometric scaling.
    """
    (m, n), rows, columns, orders = A.shape, A.indices, entry_columns(A), np.log2(np.abs(A.data))
    row, column = _geometric_orders(A)
    row = np.maximum(-_highest(rows, orders + column[columns], m), row - reach)
    return row, -_highest(columns, orders + row[rows], n)


def _highest(groups: Groups, orders: Floats, count: int) -> Floats:
    highest = np.full(count, -np.inf)
    np.maximum.at(highest, groups, orders)
    return np.where(np.isinf(highest), 0.0, highest)


def _geometric_orders(A: CSC) -> tuple[Floats, Floats]:
    """Geometric scaling: the orders for a mean of 0 in each line."""
    (m, n), telling = A.shape, ~is_noise(A)
    rows, columns, orders = A.indices[telling], entry_columns(A)[telling], np.log2(np.abs(A.data[telling]))
    row_counts = np.maximum(np.bincount(rows, minlength=m), 1)
    col_counts = np.maximum(np.bincount(columns, minlength=n), 1)
    column = np.zeros(n)
    for _ in range(MOST_PASSES):
        row = -np.bincount(rows, orders + column[columns], m) / row_counts
        before, column = column, -np.bincount(columns, orders + row[rows], n) / col_counts
        if np.abs(column - before).max(initial=0.0) <= SETTLED:
            break
    return row, column
