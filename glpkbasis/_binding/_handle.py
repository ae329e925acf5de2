"""A `gb_factor` with its lock. The fast calls are in _glue/handle.c, which falls back on these methods."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base import FLOAT, as_position, ffi, glue, lib
from .._sparse import as_entries, as_right_sides, pair_entries
from ._errors import raise_status
from ._options import Options, c_options


class Handle(glue.Handle):
    """Owns `pointer`, the `gb_factor *`.

    The inherited `solve`, `solve_sparse`, `replace` and `extend` take the lock. Everything else needs it
    held, by `with handle:`.
    """

    def __init__(self, pointer: Any) -> None:
        self.pointer = ffi.gc(pointer, lib.gb_free)
        super().__init__("Factorization", int(ffi.cast("uintptr_t", pointer)))
        self.repaired: list[tuple[int, int]] = []

    @classmethod
    def empty(cls, options: Options) -> Handle:
        """Of order 0. Starting from there leaves a handle to ask if a matrix is refused."""
        result = ffi.new("gb_factor **")
        if status := lib.gb_factorize(result, 0, ffi.NULL, ffi.NULL, ffi.NULL, c_options(options)):
            raise_status(status)
        return cls(result[0])

    @property
    def n(self) -> int:
        return lib.gb_get_stats(self.pointer).n

    def check(self, status: int) -> None:
        if status:
            raise_status(status, self.pointer)

    # Each of these returns the arguments of a call in their clean form, or names what is wrong with them.

    def convert_solve(self, b: Any, trans: Any, out: Any) -> tuple[Any, ...]:
        _check_trans(trans)
        b = as_right_sides(b, self.n, "b")
        if out is not None:
            _check_out(out, b.shape)
        return (
            b,
            trans,
            out if type(out) is np.ndarray and out.flags.f_contiguous and out.flags.aligned else None,
        )

    def convert_solve_sparse(self, b: tuple[Any, Any], trans: Any) -> tuple[Any, ...]:
        _check_trans(trans)
        return pair_entries(*b, self.n), trans

    def convert_replace(self, position: Any, v: Any, row: bool) -> tuple[Any, ...]:
        return as_position(position, self.n, "i" if row else "j"), as_entries(v, self.n, "v"), row

    def convert_extend(self, u: Any, v: Any, corner: float | None) -> tuple[Any, ...]:
        names = ("u", "v") if corner is None else ("column", "row")
        return as_entries(u, self.n, names[0]), as_entries(v, self.n, names[1]), corner


def _check_trans(trans: Any) -> None:
    if not isinstance(trans, str) or trans.upper() not in ("N", "T", "H"):
        raise ValueError(f"trans must be 'N' or 'T', not {trans!r}")


def _check_out(out: Any, shape: tuple[int, ...]) -> None:
    if not isinstance(out, np.ndarray) or out.dtype != FLOAT:
        raise TypeError(
            f"out must be a NumPy array of float64, not {getattr(out, 'dtype', type(out).__name__)}"
        )
    if out.shape != shape:
        raise ValueError(f"out must have the shape of b, {shape}, not {out.shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
