"""The C library's least squares by refined normal equations."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import Floats, doubles, ffi, ints, lib
from .._sparse import CSC, as_csc, check_shape, is_ready_for_c
from ._errors import raise_status
from ._options import DEFAULTS, c_options

_OPTIONS = c_options(DEFAULTS)


def tall_copy(A: Any) -> tuple[CSC, int]:
    """A, or A' if A is wide, over the power of two that brings its entries just below 1; the exponent."""
    if not is_ready_for_c(A):
        A = as_csc(A, "A")
    check_shape(A.shape, "A")
    (m, n), exponent = A.shape, ffi.new("int *")
    start, index, value = A.indptr.copy(), A.indices.copy(), A.data.copy()
    arrays = ints(start), ints(index), doubles(value)
    if lib.gbi_normal_prepare(m, n, len(value), *arrays, exponent):
        return tall_copy(as_csc(A, "A"))  # Sorts and sums the entries, or names the one at fault.
    if m >= n:
        return CSC(start, index, value, (m, n)), exponent[0]
    start, index, value = np.empty(m + 2, np.int32), np.empty_like(index), np.empty_like(value)
    lib.gbi_normal_transpose(m, n, *arrays, ints(start), ints(index), doubles(value))
    return CSC(start[:-1], index, value, (n, m)), exponent[0]


class NormalEquations:
    """Least squares with the columns `used` of a B that is never changed. False if B'B does not serve.

    With `may_skip` those that seem dependent are left out. `rank` counts the others.
    """

    def __init__(
        self,
        B: CSC,
        used: NDArray[np.bool_] | None = None,
        may_skip: bool = False,
        most_flops: float = np.inf,
    ) -> None:
        self._B, found = B, ffi.new("gbi_normal **")
        arrays = ints(B.indptr), ints(B.indices), doubles(B.data)
        status = lib.gbi_normal_analyze(found, *B.shape, *arrays, most_flops, _OPTIONS)
        if status not in (lib.GB_OK, lib.GB_TOO_LARGE):
            raise_status(status)
        self._pointer = None if status else ffi.gc(found[0], lib.gbi_normal_free)
        self.analyzed = not status
        self.factorize(np.ones(B.shape[1], bool) if used is None else used, may_skip)

    def factorize(self, used: NDArray[np.bool_], may_skip: bool = False) -> None:
        """Starts again with other columns, and the same analysis."""
        self.used, self.rank, self._serves = used.copy(), 0, False
        if self.analyzed:
            rank = ffi.new("int *")
            mask = ffi.from_buffer(self.used)
            self._serves = _succeeds(lib.gbi_normal_factorize(self._pointer, mask, may_skip, rank))
            self.rank = rank[0]

    def proven_null_space(self, tol: float) -> Floats | None:
        """Orthonormal null vectors, one for each column that has entries and was skipped.

        None if it is not quickly shown that `rank` singular values, and no more, are above `tol` times the
        largest.
        """
        (m, n), used = self._B.shape, ffi.from_buffer(self.used)
        if not self._serves or (nullity := lib.gbi_normal_nullity(self._pointer, used, tol)) < 0:
            return None
        Q = np.empty((nullity, n))
        if nullity:
            work = np.empty(2 * m + 3 * n)
            if not _succeeds(lib.gbi_normal_null_space(self._pointer, used, tol, doubles(Q), doubles(work))):
                return None
        return Q.T

    def __bool__(self) -> bool:
        return self._serves

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._B, self.used)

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
        if not self._serves:
            raise np.linalg.LinAlgError("the normal equations are too ill conditioned on this machine")
        m, n = self._B.shape
        space = np.empty(2 * m + 3 * n)
        x = doubles(space)

        def solved(side: Floats) -> Floats:
            lib.gbi_normal_solve(self._pointer, transposed, doubles(np.ascontiguousarray(side)), x, x + m)
            return space[wanted]

        if b.ndim == 1:
            return solved(b).copy()
        result = np.empty((b.shape[1], len(space[wanted])))
        for k, side in enumerate(b.T):
            result[k] = solved(side)
        return result.T


def _succeeds(status: int) -> bool:
    if status not in (lib.GB_OK, lib.GB_SINGULAR):
        raise_status(status)
    return bool(status == lib.GB_OK)
