"""Which rows and columns of a linear program are basic, and where the others rest."""

from __future__ import annotations

from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._base import Stored

_FIELDS = ("col_status", "row_status")


class BasisStatus(IntEnum):
    """The place of a column's value or a row's activity. The numbers are GLPK's."""

    BASIC = 1
    LOWER = 2
    UPPER = 3
    FREE = 4
    FIXED = 5


class Basis(Stored):
    """A `BasisStatus` for each column and each row, in the int8 arrays `col_status` and `row_status`.

    Any statuses will do for a warm start: the solver completes a basis that is short or singular,
    trims one that is long, and moves a variable off a bound that it does not have.
    """

    def __init__(self, col_status: ArrayLike, row_status: ArrayLike) -> None:
        self.col_status = _statuses(col_status, "col_status")
        self.row_status = _statuses(row_status, "row_status")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Basis):
            return NotImplemented
        return np.array_equal(self.col_status, other.col_status) and np.array_equal(
            self.row_status, other.row_status
        )

    def __repr__(self) -> str:
        return f"Basis(col_status={self.col_status!r}, row_status={self.row_status!r})"

    def __getstate__(self) -> dict[str, Any]:
        """The statuses are stored as bytes."""
        statuses = {name: _statuses(getattr(self, name), name).tobytes() for name in _FIELDS}
        return super().__getstate__() | statuses

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        Basis.__init__(self, *(np.frombuffer(state[name], np.int8) for name in _FIELDS))


def _statuses(values: ArrayLike, name: str) -> NDArray[np.int8]:
    array = np.asarray(values)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {array.shape}")
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold BasisStatus values, not {array.dtype}")
    if (unknown := np.flatnonzero((array < 1) | (array > len(BasisStatus)))).size:
        raise ValueError(f"{name}[{unknown[0]}] is {array[unknown[0]]}, which is no BasisStatus")
    return array.astype(np.int8)
