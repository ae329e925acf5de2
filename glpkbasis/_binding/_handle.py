"""A `gb_factor` with its lock. The fast calls are in _glue/handle.c, which falls back on these methods."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base import Scalars, as_position, ffi, glue, lib
from .._sparse import as_entries, as_right_sides, pair_entries
from ._errors import raise_status
from ._library import REAL_LIBRARY, Library
from ._options import Options, c_options


class ComplexSide(Exception):
    """A real matrix was given a complex right-hand side, which is the argument, in its clean form."""


class Handle(glue.Handle):
    """Owns `pointer`, the `gb_factor *` or `gb_z_factor *` of its `library`.

    The inherited `solve`, `solve_sparse`, `replace`, `extend` and `take` acquire the lock. Everything else
    needs it held, by `with handle:`.
    """

    def __init__(self, pointer: Any, library: Library) -> None:
        self._point_to(ffi.gc(pointer, library.free), library)
        self.repaired: list[tuple[int, int]] = []

    def _point_to(self, pointer: Any, library: Library) -> None:
        super().__init__("Factorization", int(ffi.cast("uintptr_t", pointer)), library.is_complex)
        self.pointer, self.library = pointer, library

    @classmethod
    def empty(cls, options: Options, library: Library = REAL_LIBRARY) -> Handle:
        """Yet to be given a matrix. Starting from there leaves a handle to ask if that is refused."""
        if not (pointer := library.create(c_options(options))):
            raise_status(lib.GB_NO_MEMORY)
        return cls(pointer, library)

    def take_over(self, other: Handle) -> None:
        """Goes on with the contents of another, under its own lock."""
        self._point_to(other.pointer, other.library)
        self.repaired = other.repaired

    @property
    def n(self) -> int:
        return self.library.get_stats(self.pointer).n

    def check(self, status: int) -> None:
        if status:
            raise_status(status, self.pointer, self.library)

    def call(self, name: str, *arguments: Any) -> None:
        """Calls that function of the library on the pointer, and raises what a failure means."""
        self.check(getattr(self.library, name)(self.pointer, *arguments))

    # Each of these returns the arguments of a call in their clean form, or names what is wrong with them.

    def convert_solve(self, b: Any, trans: Any, out: Any) -> tuple[Any, ...]:
        _check_trans(trans)
        b = as_right_sides(b, self.n, "b", allow_complex=True)
        b = b.astype(np.result_type(b, self.library.dtype), copy=False)
        if out is not None:
            _check_out(out, b)
        if b.dtype != self.library.dtype:
            raise ComplexSide(b)
        return (
            b,
            trans,
            out if type(out) is np.ndarray and out.flags.f_contiguous and out.flags.aligned else None,
        )

    def convert_solve_sparse(self, b: tuple[Any, Any], trans: Any) -> tuple[Any, ...]:
        _check_trans(trans)
        indices, values = pair_entries(*b, self.n, allow_complex=True)
        if values.dtype.kind == "c" and not self.library.is_complex:
            raise ComplexSide((indices, values))
        return (indices, values.astype(self.library.dtype, copy=False)), trans

    def convert_replace(self, position: Any, v: Any, row: bool) -> tuple[Any, ...]:
        return as_position(position, self.n, "i" if row else "j"), self._entries(v, "v"), row

    def convert_extend(self, u: Any, v: Any, corner: complex | None) -> tuple[Any, ...]:
        if corner is None:
            return self._entries(u, "u"), self._entries(v, "v"), None
        corner = self._fitting(np.array(corner), "corner").item()
        return self._entries(u, "column"), self._entries(v, "row"), corner

    def _entries(self, v: Any, name: str) -> tuple[Any, Scalars]:
        indices, values = as_entries(v, self.n, name, allow_complex=True)
        return indices, self._fitting(values, name)

    def _fitting(self, values: Scalars, name: str) -> Scalars:
        if values.dtype.kind == "c" and not self.library.is_complex:
            raise TypeError(
                f"{name} is complex, but the matrix is real: to make complex changes, factorize or "
                "refactorize A.astype(complex)"
            )
        return values.astype(self.library.dtype, copy=False)


def _check_trans(trans: Any) -> None:
    if not isinstance(trans, str) or trans.upper() not in ("N", "T", "H"):
        raise ValueError(f"trans must be 'N' or 'T', not {trans!r}; 'H' is the conjugate transpose")


def _check_out(out: Any, b: Scalars) -> None:
    if not isinstance(out, np.ndarray) or out.dtype != b.dtype:
        raise TypeError(
            f"out must be a NumPy array of {b.dtype}, not {getattr(out, 'dtype', type(out).__name__)}"
        )
    if out.shape != b.shape:
        raise ValueError(f"out must have the shape of b, {b.shape}, not {out.shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
