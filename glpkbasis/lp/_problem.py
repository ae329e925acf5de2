"""A linear program in general form."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._base import Floats, Stored, as_floats
from .._sparse import CSC, MatrixLike, as_csc
from ._result import Progress, Result
from ._simplex import INFINITE_BOUND, Basis


class Problem(Stored):
    """Minimize or maximize c x + offset with row_lower <= A x <= row_upper, col_lower <= x <= col_upper.

    `A` is an array-like, a SciPy sparse matrix or a `CSC` of shape (m, n). A bound is a scalar or has an
    entry per row or column; a size of 1e20 or more means no bound. `sense` is "min" or "max". The names
    are optional and serve messages and files. All arguments are copied into attributes of the same
    names, which may be changed between solves.

    Raises ValueError or TypeError, naming the entry, for a wrong shape, NaN, or an infinite coefficient.

    >>> problem = Problem([3, 2], [[1, 1], [1, 3]], row_upper=[4, 6], col_upper=3, sense="max")
    >>> problem.solve().fun
    11.0
    """

    # The N rows that `read_mps` left out, as their positions, names and matrix. A solution may list them.
    _dropped_rows: tuple[list[int], list[str], CSC] | None = None

    def __init__(
        self,
        c: ArrayLike,
        A: MatrixLike,
        row_lower: ArrayLike = -np.inf,
        row_upper: ArrayLike = np.inf,
        col_lower: ArrayLike = 0.0,
        col_upper: ArrayLike = np.inf,
        *,
        sense: Literal["min", "max"] = "min",
        offset: float = 0.0,
        name: str = "",
        objective_name: str = "",
        row_names: Sequence[str] | None = None,
        col_names: Sequence[str] | None = None,
    ) -> None:
        self.A: CSC = as_csc(A, "A")
        m, n = self.A.shape
        self.c = checked_vector(c, "c", n, finite=True)
        self.row_lower = _bounds(row_lower, "row_lower", m)
        self.row_upper = _bounds(row_upper, "row_upper", m)
        self.col_lower = _bounds(col_lower, "col_lower", n)
        self.col_upper = _bounds(col_upper, "col_upper", n)
        if sense not in ("min", "max"):
            raise ValueError(f"sense must be 'min' or 'max', not {sense!r}")
        self.sense = sense
        self.offset = float(checked_vector([offset], "offset", 1, finite=True)[0])
        self.name = name
        self.objective_name = objective_name
        self.row_names = _names(row_names, "row_names", m)
        self.col_names = _names(col_names, "col_names", n)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self.A.shape

    def copy(self) -> Problem:
        """An independent problem, checked as a new one is."""
        return Problem(
            self.c,
            self.A,
            self.row_lower,
            self.row_upper,
            self.col_lower,
            self.col_upper,
            sense=self.sense,
            offset=self.offset,
            name=self.name,
            objective_name=self.objective_name,
            row_names=self.row_names,
            col_names=self.col_names,
        )

    def solve(
        self,
        method: str = "dual",
        *,
        basis: Basis | None = None,
        callback: Callable[[Progress], object] | None = None,
        **options: float | str | None,
    ) -> Result:
        """Solves by the "dual" or "primal" simplex method, or by "tuniev".

        `basis`, from an earlier result, is a warm start. `callback` gets a `Progress` after each
        iteration and may raise StopIteration to end the solve with status 1. The options are `maxiter`,
        `time_limit` (seconds), `primal_feasibility_tolerance` and `dual_feasibility_tolerance` (1e-7),
        `callback_interval` (iterations), `disp`, and `width` for "tuniev".
        """
        from ._solve import solve  # The methods take a Problem, so they import this module.

        return solve(self.copy(), method, basis, callback, options)

    def __repr__(self) -> str:
        m, n = self.shape
        name = f" {self.name!r}" if self.name else ""
        return f"<Problem{name}: {self.sense}, {m} rows, {n} columns, {self.A.data.size} non-zeros>"


def checked_vector(values: Any, name: str, length: int, *, finite: bool) -> Floats:
    """A float64 copy of the given length without NaN, and without infinities if `finite`."""
    vector = as_floats(values, name).copy()
    if vector.shape != (length,):
        raise ValueError(f"{name} must have shape ({length},), not {vector.shape}")
    if (bad := np.flatnonzero(~np.isfinite(vector) if finite else np.isnan(vector))).size:
        raise ValueError(f"{name}[{bad[0]}] is {vector[bad[0]]}")
    return vector


def _bounds(values: ArrayLike, name: str, length: int) -> Floats:
    given = as_floats(values, name)
    bounds = checked_vector(given if given.ndim else np.full(length, given), name, length, finite=False)
    return np.where(np.abs(bounds) >= INFINITE_BOUND, np.copysign(np.inf, bounds), bounds)


def _names(names: Sequence[str] | None, name: str, length: int) -> list[str] | None:
    if names is None:
        return None
    if len(names) != length:
        raise ValueError(f"{name} must have {length} entries, not {len(names)}")
    return list(names)
