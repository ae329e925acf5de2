"""Exceptions, and the statuses of the C library that they stand for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from .._base import ffi, glue, lib
from ._library import REAL_LIBRARY, Library

LISTED = 8  # how many rows or columns a message shows


class SingularMatrixError(np.linalg.LinAlgError, ValueError):  # In NumPy 1.24 the first is no ValueError.
    """The matrix is singular, or a change would make it so.

    `rank` is the number of pivots found. `rows` and `columns` list those left without one.
    """

    def __init__(self, rank: int, rows: Sequence[int], columns: Sequence[int]) -> None:
        self.rank, self.rows, self.columns = rank, list(rows), list(columns)
        super().__init__(rank, self.rows, self.columns)

    def __str__(self) -> str:
        return (
            f"the matrix is singular: rank {self.rank} of {self.rank + len(self.rows)}, "
            f"with no pivot in {_listing('row', self.rows)} and {_listing('column', self.columns)}"
        )


def _listing(noun: str, items: list[int]) -> str:
    shown = ", ".join(map(str, items[:LISTED])) + (", ..." if len(items) > LISTED else "")
    return f"{noun}{'' if len(items) == 1 else 's'} {shown}"


def defect(factor: Any, library: Library) -> tuple[int, list[int], list[int]]:
    """The rank, rows and columns of `gb_get_defect`."""
    found = library.get_defect(factor)
    if not found.count:
        return found.rank, [], []
    return found.rank, ffi.unpack(found.rows, found.count), ffi.unpack(found.columns, found.count)


def raise_status(status: int, factor: Any = None, library: Library = REAL_LIBRARY) -> NoReturn:
    """Raises what a failed call on the `gb_factor *` means."""
    if status == lib.GB_SINGULAR:
        raise SingularMatrixError(*defect(factor, library))
    if status == lib.GB_INTERRUPTED:
        glue.raise_interruption()
    if status == lib.GB_TOO_LARGE:
        raise ValueError(
            f"too large: the limits are an order of {lib.GB_MAX_ORDER:,}, and {lib.GB_MAX_NONZEROS:,} "
            "non-zeros in the matrix and in its factors"
        )
    if status == lib.GB_NO_MEMORY:
        raise MemoryError(ffi.string(lib.gb_strerror(status)).decode())
    raise ValueError(ffi.string(library.last_error(factor)).decode())
