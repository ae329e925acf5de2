"""Scaling by powers of two, which is exact, keeps squares in range and lets tolerances be relative."""

from __future__ import annotations

import math
from typing import overload

import numpy as np
from numpy.typing import NDArray

from .._base import Floats
from ._balancing import NOISE, balanced_orders, is_noise
from ._groups import largest_by, sum_by
from ._matrix import Matrix, Sparse

Exponents = NDArray[np.intc]

# Huge bounds or penalties may be the majority. So the typical entry is at most _SPREAD times the smallest one
# that is large enough, as given, not to be taken for the rounding error of a zero.
_SPREAD = 100.0
_DELIBERATE = 1e-6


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
        return A.with_values(np.ldexp(A.value, exponents[A.index]))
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
        rough = exponent(largest_by(A.index, A.value, A.shape[0]))
        lengths = np.sqrt(sum_by(A.index, scale_rows(A, -rough).value ** 2, A.shape[0]))
    else:
        rough = exponent(np.maximum(A.max(axis=1, initial=0.0), -A.min(axis=1, initial=0.0)))
        lengths = row_lengths(scale_rows(A, -rough))
    exponents = rough + exponent(lengths)
    return scale_rows(A, -exponents), exponents


def balance(A: Sparse) -> tuple[Floats, Floats]:
    """Factors for the rows and columns that bring the entries near 1, the largest of a column to about 1."""
    m, n = A.shape
    telling = ~is_noise(A.to_csc())
    orders = np.log2(np.abs(A.value[telling]))
    rows = balanced_orders(A.index[telling], A.owner[telling], orders, m, n)[0].round()
    largest = largest_by(A.owner, A.value * np.exp2(rows)[A.index], n)
    return np.exp2(rows), np.ldexp(1.0, 1 - exponent(largest))


def typical(values: Floats, factors: Floats) -> float:
    """A power of two near the median size of the entries of values * factors that are not zero."""
    sizes = np.abs(values * factors)
    if not sizes.any():
        return 1.0
    smallest = sizes[np.abs(values) >= _DELIBERATE].min(initial=np.inf)
    median = np.median(sizes[(sizes > 0) & (np.abs(values) >= NOISE * np.abs(values).max())])
    return float(np.ldexp(0.5, exponent(min(float(median), _SPREAD * smallest))))
