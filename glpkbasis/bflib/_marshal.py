"""Checks arguments, and carries arrays to and from C's, which count from 1."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import (
    INT_MAX,
    Floats,
    Ints,
    as_floats,
    as_integer,
    as_integers,
    check_finite,
    doubles,
    ffi,
    glue,
    ints,
    lib,
)


def integer(name: str, value: int, low: int, high: int = INT_MAX) -> int:
    number = as_integer(value, name)
    if not low <= number <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {number}")
    return number


def position(name: str, value: int, count: int) -> int:
    """A row, column or vector number."""
    try:
        return integer(name, value, 1, count)
    except ValueError as error:
        raise IndexError(*error.args) from None


def real(name: str, value: float, low: float = -np.inf, high: float = np.inf) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a real number, not {type(value).__name__}")
    number = float(value)
    if not np.isfinite(number):
        raise ValueError(f"{name} must be finite, not {number}")
    if not low <= number <= high:
        raise ValueError(f"{name} must be from {low:g} to {high:g}, not {number}")
    return number


def work(count: int) -> Any:
    """A C array of zeros for elements 1 to count."""
    return ffi.new("double[]", 1 + count)


def vector(name: str, values: ArrayLike, count: int) -> Any:
    """A C array that holds a copy of `count` finite values from element 1."""
    given = as_floats(values, name)
    if given.shape != (count,):
        raise ValueError(f"{name} must have shape ({count},), not {given.shape}")
    check_finite(given, name)
    return doubles(np.concatenate([[0.0], given]))


def sparse_vector(ind: ArrayLike, val: ArrayLike, order: int) -> tuple[int, Any, Any]:
    """GLPK's (len, ind, val) for distinct indices from 1 to `order`."""
    indices = as_integers(ind, "ind").copy()
    outside = indices[(indices < 1) | (indices > order)]
    if outside.size:
        raise IndexError(f"ind holds {outside[0]}, outside 1 to {order}")
    distinct, counts = np.unique(indices, return_counts=True)
    if distinct.size < indices.size:
        raise ValueError(f"ind holds {distinct[counts > 1][0]} more than once")
    padded = np.concatenate([[0], indices], dtype=np.int32, casting="unsafe")
    return indices.size, ints(padded), vector("val", val, indices.size)


def entries(array: Any, count: int, dtype: Any = np.float64, first: int = 1) -> NDArray[Any]:
    """A copy of `count` elements of a C array."""
    return np.frombuffer(ffi.buffer(array + first, count * np.dtype(dtype).itemsize), dtype).copy()


def permutation_matrix(ind: Ints) -> Floats:
    matrix = np.zeros((ind.size, ind.size))
    matrix[np.arange(ind.size), ind - 1] = 1.0
    return matrix


def checked(code: int) -> int:
    """One of GLPK's own results; the codes that stand for its aborts are raised."""
    if code == lib.GB_GLPK_NO_MEMORY:
        raise MemoryError("out of memory")
    if code == lib.GB_GLPK_INTERRUPTED:
        glue.raise_interruption()
    if code == lib.GB_GLPK_TOO_LARGE:
        raise ValueError(
            f"too large: the limits are order {lib.GB_MAX_ORDER}, {lib.GB_MAX_NONZEROS} non-zeros, "
            f"and {INT_MAX - 1} vectors or slots in an area"
        )
    if code == lib.GB_GLPK_INVALID:
        raise ValueError("the routine refused its arguments")
    return code
