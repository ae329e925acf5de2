"""The Forrest-Tomlin factorization."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import Floats, ffi, lib
from ._factors import LUF
from ._marshal import entries, vector
from ._structure import Field, IntArray, Structure
from ._sva import dense_rows


def _stored(fhv: Any) -> Any:
    """An FHV that holds its factors."""
    if fhv.hh_ind == ffi.NULL:
        raise ValueError("the Forrest-Tomlin factors are private unless the driver is made with exact=True")
    return fhv


class UpdatedLUF(LUF):
    """The F and V of an `FHV`. V follows the updates, while F keeps the row sequence P0."""

    __slots__ = ()

    def _solve_with_f(self, routine: Any, b: ArrayLike) -> Floats:
        with self._use() as luf:
            x, fhv, first = vector("b", b, luf.n), self._place[0].pointer.fhv, ffi.new("LUF *", luf[0])
            first.pp_ind, first.pp_inv = fhv.p0_ind, fhv.p0_inv
            routine(first, x)
            return entries(x, luf.n)

    def f_solve(self, b: ArrayLike) -> Floats:
        """The x of F x = b."""
        return self._solve_with_f(lib.luf_f_solve, b)

    def ft_solve(self, b: ArrayLike) -> Floats:
        """The x of F' x = b."""
        return self._solve_with_f(lib.luf_ft_solve, b)


class FHV(Structure):
    """A = F H V, where H is the product of `nfs` row factors. See `FHVINT.fhv`.

    Unless the driver is exact, only `nfs` and `nfs_max` can be read, and `nfs` counts every update.
    """

    __slots__ = ()

    nfs_max, nfs, hh_ref = Field[int](), Field[int](), Field[int]()
    hh_ind = IntArray(lambda fhv: _stored(fhv).nfs)
    p0_ind, p0_inv = IntArray(lambda fhv: _stored(fhv).luf.n), IntArray(lambda fhv: _stored(fhv).luf.n)

    @property
    def luf(self) -> LUF:
        """A live view of F and V."""
        return self._part(UpdatedLUF, lambda fhv: _stored(fhv).luf)

    @property
    def H(self) -> Floats:
        with self._use() as fhv:
            n = _stored(fhv).luf.n
            product = np.eye(n)
            for k in range(fhv.nfs, 0, -1):
                product[fhv.hh_ind[k] - 1] += dense_rows(fhv.luf.sva, fhv.hh_ref - 1 + k, 1, n)[0] @ product
            return product
