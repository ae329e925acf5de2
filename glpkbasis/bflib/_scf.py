"""The Schur complement factorization."""

from typing import Any

from numpy.typing import ArrayLike

from .._base import Floats, ffi, lib
from ._factors import BTF, LUF, Permuted
from ._ifu import IFU, factored_matrix
from ._marshal import checked, entries, integer, position, real, vector, work
from ._structure import Field, IntArray
from ._sva import dense_rows


def _order(scf: Any) -> int:
    """The order of the bordered matrix."""
    return int(scf.n0 + scf.nn)


def _swap(ind: Any, inv: Any, first: int, second: int) -> None:
    ind[first], ind[second] = ind[second], ind[first]
    inv[ind[first]], inv[ind[second]] = first, second


class SCF(Permuted):
    """Factors of the initial matrix A0 = R0 S0 with its borders. See `SCFINT.scf`.

    ::

        [ A0  A1 ]   [ R0   ] [ S0  S ]
        [ A2  A3 ] = [ R  I ] [     C ]

    The current matrix A is the leading n by n block of P (bordered matrix) Q. Any change of A is one
    `update_aug`, followed by `swap_rows`, `swap_columns` or a new `n`.
    """

    __slots__ = ()

    n0, type, nn_max, nn = Field[int](), Field[int](), Field[int](), Field[int]()
    rr_ref, ss_ref = Field[int](), Field[int]()
    pp_ind, pp_inv, qq_ind, qq_inv = IntArray(_order), IntArray(_order), IntArray(_order), IntArray(_order)

    @property
    def n(self) -> int:
        """The order of A. It may be set from 1 to n0 + nn."""
        with self._use() as scf:
            return int(scf.n)

    @n.setter
    def n(self, n: int) -> None:
        with self._use() as scf:
            scf.n = integer("n", n, 1, _order(scf))

    @property
    def a0(self) -> LUF | BTF:
        if self.type == 1:
            return self._part(LUF, lambda scf: scf.a0.luf)
        return self._part(BTF, lambda scf: scf.a0.btf)

    @property
    def ifu(self) -> IFU:
        return self._part(IFU, lambda scf: ffi.addressof(scf, "ifu"))

    @property
    def R(self) -> Floats:
        with self._use() as scf:
            return dense_rows(scf.sva, scf.rr_ref, scf.nn, scf.n0)

    @property
    def S(self) -> Floats:
        with self._use() as scf:
            return dense_rows(scf.sva, scf.ss_ref, scf.nn, scf.n0).T

    @property
    def C(self) -> Floats:
        with self._use() as scf:
            return factored_matrix(scf.ifu)

    def _solve_initial(self, routine: Any, tr: bool, b: ArrayLike, arrays: int) -> Floats:
        with self._use() as scf:
            x = vector("b", b, scf.n0)
            routine(scf, bool(tr), x, *(work(scf.n0) for _ in range(arrays)))
            return entries(x, scf.n0)

    def r0_solve(self, tr: bool, b: ArrayLike) -> Floats:
        """The x of R0 x = b, or of R0' x = b if `tr`."""
        return self._solve_initial(lib.scf_r0_solve, tr, b, 0)

    def s0_solve(self, tr: bool, b: ArrayLike) -> Floats:
        """The x of S0 x = b, or of S0' x = b if `tr`."""
        return self._solve_initial(lib.scf_s0_solve, tr, b, 3)

    def _product(self, routine: Any, y: ArrayLike, a: float, x: ArrayLike, *, wide: bool) -> Floats:
        with self._use() as scf:
            rows, columns = (scf.nn, scf.n0) if wide else (scf.n0, scf.nn)
            result = vector("y", y, rows)
            routine(scf, result, real("a", a), vector("x", x, columns))
            return entries(result, rows)

    def r_prod(self, y: ArrayLike, a: float, x: ArrayLike) -> Floats:
        """y + a R x."""
        return self._product(lib.scf_r_prod, y, a, x, wide=True)

    def rt_prod(self, y: ArrayLike, a: float, x: ArrayLike) -> Floats:
        """y + a R' x."""
        return self._product(lib.scf_rt_prod, y, a, x, wide=False)

    def s_prod(self, y: ArrayLike, a: float, x: ArrayLike) -> Floats:
        """y + a S x."""
        return self._product(lib.scf_s_prod, y, a, x, wide=False)

    def st_prod(self, y: ArrayLike, a: float, x: ArrayLike) -> Floats:
        """y + a S' x."""
        return self._product(lib.scf_st_prod, y, a, x, wide=True)

    def _solve(self, routine: Any, b: ArrayLike) -> Floats:
        with self._use() as scf:
            x = vector("b", b, scf.n)
            routine(scf, x, *(work(_order(scf)) for _ in range(4)))
            return entries(x, scf.n)

    def a_solve(self, b: ArrayLike) -> Floats:
        """The x of A x = b."""
        return self._solve(lib.scf_a_solve, b)

    def at_solve(self, b: ArrayLike) -> Floats:
        """The x of A' x = b."""
        return self._solve(lib.scf_at_solve, b)

    def _store(self, routine: Any, name: str, values: ArrayLike) -> None:
        with self._use() as scf:
            if scf.nn == scf.nn_max:
                raise ValueError(f"there is no room for another border: nn_max is {scf.nn_max}")
            checked(routine(scf, vector(name, values, scf.n0)))

    def add_r_row(self, w: ArrayLike) -> None:
        """Stores row nn + 1 of R in the area, as `update_aug` does. nn stays."""
        self._store(lib.scf_add_r_row, "w", w)

    def add_s_col(self, v: ArrayLike) -> None:
        """Stores column nn + 1 of S in the area, as `update_aug` does. nn stays."""
        self._store(lib.scf_add_s_col, "v", v)

    def update_aug(self, b: ArrayLike, d: ArrayLike, f: ArrayLike, g: ArrayLike, h: float, upd: int) -> int:
        """Adds the border with column (b, f), row (d, g) and corner h.

        b and d have n0 entries, f and g have nn. `upd` is 1 for Bartels-Golub and 2 for Givens. Returns
        0, or 1 if nn is nn_max, or 2 if the update of C fails, which clears the driver's `valid`.
        """
        with self._use() as scf:
            border = (
                vector("b", b, scf.n0),
                vector("d", d, scf.n0),
                vector("f", f, scf.nn),
                vector("g", g, scf.nn),
            )
            arrays = (work(scf.n0) for _ in range(3))
            code = checked(lib.scf_update_aug(scf, *border, real("h", h), integer("upd", upd, 1, 2), *arrays))
            if code == 2:
                self._place[0].pointer.valid = 0
            return code

    def swap_rows(self, i: int, k: int) -> None:
        """Swaps two rows of P, and so of the permuted bordered matrix."""
        with self._use() as scf:
            _swap(scf.pp_ind, scf.pp_inv, position("i", i, _order(scf)), position("k", k, _order(scf)))

    def swap_columns(self, j: int, k: int) -> None:
        """Swaps two columns of Q, and so of the permuted bordered matrix."""
        with self._use() as scf:
            _swap(scf.qq_inv, scf.qq_ind, position("j", j, _order(scf)), position("k", k, _order(scf)))
