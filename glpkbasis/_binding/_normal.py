"""The C library's least squares by refined normal equations."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base import Floats, doubles, ffi, ints, lib
from .._sparse import CSC
from ._errors import raise_status
from ._options import Options, c_options


class NormalEquations:
    """Solves with a B that has independent columns and is never changed. False if B'B does not serve."""

    def __init__(self, B: CSC) -> None:
        self._B, found = B, ffi.new("gbi_normal **")
        arrays = ints(B.indptr), ints(B.indices), doubles(B.data)
        status = lib.gbi_normal_factorize(found, *B.shape, *arrays, c_options(Options()))
        if status not in (lib.GB_OK, lib.GB_SINGULAR, lib.GB_TOO_LARGE):
            raise_status(status)
        self._pointer = None if status else ffi.gc(found[0], lib.gbi_normal_free)

    def __bool__(self) -> bool:
        return self._pointer is not None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._B,)

    def solve(self, b: Floats, transposed: bool) -> Floats:
        """pinv(B) b, or pinv(B') b."""
        m, n = self._B.shape
        return self._solve(b, transposed, slice(m if transposed else n))

    def residual(self, b: Floats) -> Floats:
        """b - B pinv(B) b."""
        m = self._B.shape[0]
        return self._solve(b, False, slice(m, 2 * m))

    def _solve(self, b: Floats, transposed: bool, wanted: slice) -> Floats:
        """A part of the solution, which has m places, and of the work array after it."""
        if self._pointer is None:
            raise np.linalg.LinAlgError("the normal equations are too ill conditioned on this machine")
        m, n = self._B.shape
        space = np.empty(2 * (m + n))
        x, result = doubles(space), np.empty((b.shape[1] if b.ndim == 2 else 1, len(space[wanted])))
        for k, side in enumerate(np.ascontiguousarray(b.T if b.ndim == 2 else b[None])):
            lib.gbi_normal_solve(self._pointer, transposed, doubles(side), x, x + m)
            result[k] = space[wanted]
        return result[0] if b.ndim == 1 else result.T
