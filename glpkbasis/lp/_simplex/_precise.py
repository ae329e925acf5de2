"""Vectors and sums in twice the precision, by the kernels of precise.h."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base import Floats, doubles, ffi, ints, lib
from ..._sparse import CSC, entry_columns

# An array of shape (2, n): a vector rounded to float64, and what the rounding left.
Precise = Floats
Positions = NDArray[np.integer]  # int32, as in every checked CSC


class Sums(NamedTuple):
    """The fields of `gbi_lp_sum`, for each of several sums."""

    high: Floats
    low: Floats
    error: Floats
    size: Floats
    least: Floats

    def minus(self, values: Floats) -> Floats:
        """The differences, with small relative errors."""
        return (self.high - values) + self.low


def precise(vector: Floats) -> Precise:
    return np.array([vector, np.zeros(len(vector))])


def room_for_sums(count: int) -> tuple[Floats, Any]:
    """An array with a row for each sum, and its pointer."""
    room = np.empty((count, len(Sums._fields)))
    return room, ffi.from_buffer("gbi_lp_sum[]", room)


def product(A: CSC, x: Precise) -> Sums:
    """A x."""
    return _sums(A.data, A.indices, entry_columns(A), x, A.shape[0], None)


def transposed_product(A: CSC, y: Precise, start: Floats | None = None) -> Sums:
    """start + A' y."""
    return _sums(A.data, entry_columns(A), A.indices, y, A.shape[1], start)


def dot(c: Floats, x: Precise, start: float = 0.0) -> Sums:
    """start + c' x, as one sum."""
    return _sums(c, np.zeros(len(c), np.int32), np.arange(len(c), dtype=np.int32), x, 1, np.array([start]))


def _sums(
    entry: Floats, target: Positions, source: Positions, x: Precise, count: int, start: Floats | None
) -> Sums:
    room, pointer = room_for_sums(count)
    terms = len(entry), doubles(entry), ints(target), ints(source)
    first = ffi.NULL if start is None else doubles(start)
    lib.gbi_lp_multiply(*terms, x.shape[1], doubles(np.ascontiguousarray(x)), count, first, pointer)
    return Sums(*room.T)
