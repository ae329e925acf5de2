"""The dense factors of the Schur complement."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import Floats, doubles, ffi, lib
from ._marshal import checked, entries, integer, real, vector, work
from ._structure import Field, Owner, Structure


def _square(ifu: Any, array: Any) -> Floats:
    return entries(array, ifu.n * ifu.n_max, first=0).reshape(ifu.n, ifu.n_max)[:, : ifu.n]


def factored_matrix(ifu: Any) -> Floats:
    """C = inv(F) U."""
    return np.asarray(np.linalg.solve(_square(ifu, ifu.f), np.triu(_square(ifu, ifu.u))), np.float64)


class _Storage(Owner):
    """An IFU of our own, with its arrays."""

    def __init__(self, n_max: int) -> None:
        self.f, self.u = (doubles(np.zeros(n_max * n_max)) for _ in range(2))
        super().__init__(ffi.new("IFU *", {"n_max": n_max, "f": self.f, "u": self.u}))


class IFU(Structure):
    """F C = U for a small dense C that grows by borders, with U upper triangular.

    ``IFU(n_max)`` starts at order 0. After `expand` or a failed update, F and U can still be read, but
    nothing else is allowed. The IFU of a Schur complement is read-only.
    """

    __slots__ = ()

    n_max, n = Field[int](), Field[int]()

    def __init__(self, n_max: int) -> None:
        self._own(_Storage(integer("n_max", n_max, 1, lib.GB_MAX_BORDERS)))

    def _check_triangular(self) -> None:
        if not self._place[0].usable:
            raise ValueError("U is not triangular and regular: the last border was not eliminated")

    @property
    def F(self) -> Floats:
        with self._use() as ifu:
            return _square(ifu, ifu.f)

    @property
    def U(self) -> Floats:
        with self._use() as ifu:
            stored = _square(ifu, ifu.u)
            upper = np.triu(stored)
            if not self._place[0].usable:
                upper[-1] = stored[-1]
            return upper

    def _border(self, routine: Any, c: ArrayLike, r: ArrayLike, d: float) -> int:
        with self._use(change=True) as ifu:
            self._check_triangular()
            if ifu.n == ifu.n_max:
                raise ValueError(f"the IFU is full: n_max is {ifu.n_max}")
            code = checked(routine(ifu, vector("c", c, ifu.n), vector("r", r, ifu.n), real("d", d)))
            self._place[0].usable = code == 0 and routine is not lib.ifu_expand
            return code

    def expand(self, c: ArrayLike, r: ArrayLike, d: float) -> None:
        """Borders C with column c, row r and corner d, which leaves a spike in the last row of U."""
        self._border(lib.ifu_expand, c, r, d)

    def bg_update(self, c: ArrayLike, r: ArrayLike, d: float) -> int:
        """Borders C and eliminates the spike. 1 if a pivot on the way is below 1e-5, 2 if the last is."""
        return self._border(lib.ifu_bg_update, c, r, d)

    def gr_update(self, c: ArrayLike, r: ArrayLike, d: float) -> int:
        """As `bg_update`, by Givens rotations."""
        return self._border(lib.ifu_gr_update, c, r, d)

    def _solve(self, routine: Any, b: ArrayLike) -> Floats:
        with self._use() as ifu:
            self._check_triangular()
            x = vector("b", b, ifu.n)
            routine(ifu, x, work(ifu.n))
            return entries(x, ifu.n)

    def a_solve(self, b: ArrayLike) -> Floats:
        """The x of C x = b."""
        return self._solve(lib.ifu_a_solve, b)

    def at_solve(self, b: ArrayLike) -> Floats:
        """The x of C' x = b."""
        return self._solve(lib.ifu_at_solve, b)
