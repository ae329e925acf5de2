"""Sums of products as if in twice the precision, by error-free transformations of float64."""

import numpy as np

from .._base import Floats
from .._sparse import Matrix, Sparse, exponent, sum_by

# Multiplying by 2**27 + 1 splits a number into two halves, whose products are exact (Veltkamp, Dekker).
_SPLITTER = 2.0**27 + 1.0


def exact_product(a: Floats | float, b: Floats) -> tuple[Floats, Floats]:
    """a * b rounded, and the rounding error."""
    product = a * b
    (a_high, a_low), (b_high, b_low) = _halves(a), _halves(b)
    return product, a_low * b_low - (((product - a_high * b_high) - a_low * b_high) - a_high * b_low)


def exact_sum(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """a + b rounded, and the rounding error."""
    total = a + b
    share = total - a
    return total, (a - (total - share)) + (b - share)


def products(A: Floats, x: Floats) -> Floats:
    """A @ x, each entry rounded once."""
    terms, errors = exact_product(A, x)
    # Rounded to a grid that is coarse enough for their sum, the terms add up without error.
    grid = np.ldexp(2.0, exponent(np.abs(terms).sum(axis=-1, keepdims=True)))
    coarse = (terms + grid) - grid
    return coarse.sum(axis=-1) + ((terms - coarse) + errors).sum(axis=-1)


def residuals(A: Matrix, x: Floats, b: Floats) -> Floats:
    """b - A @ x for x and b of several columns, each entry rounded once."""
    result = np.empty(b.shape)
    for k in range(b.shape[1]):
        if isinstance(A, Sparse):
            result[:, k] = _sparse_products(A.beside(Sparse.identity(len(b))), np.append(-x[:, k], b[:, k]))
        else:
            result[:, k] = products(np.column_stack([A, b[:, k]]), np.append(-x[:, k], 1.0))
    return result


def _sparse_products(A: Sparse, x: Floats) -> Floats:
    """As `products`."""
    (terms, errors), rows, m = exact_product(A.data, x[A.owner]), A.indices, A.shape[0]
    grid = np.ldexp(2.0, exponent(sum_by(rows, np.abs(terms), m)))[rows]
    coarse = (terms + grid) - grid
    return sum_by(rows, coarse, m) + sum_by(rows, (terms - coarse) + errors, m)


def _halves(a: Floats | float) -> tuple[Floats, Floats]:
    stretched = np.multiply(a, _SPLITTER)
    high = stretched - (stretched - a)
    return high, a - high
