"""The two factorizations of an initial matrix."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import Floats, lib
from ._marshal import checked, entries, permutation_matrix, vector, work
from ._structure import Field, IntArray, Structure
from ._sva import SVA, dense_rows


class Permuted(Structure):
    """Factors in an area, with the permutations P and Q."""

    __slots__ = ()

    pp_ind, pp_inv, qq_ind, qq_inv = IntArray(), IntArray(), IntArray(), IntArray()

    @property
    def sva(self) -> SVA:
        return self._part(SVA, lambda factors: factors.sva)

    @property
    def P(self) -> Floats:
        return permutation_matrix(self.pp_ind)

    @property
    def Q(self) -> Floats:
        return permutation_matrix(self.qq_ind)


class _Initial(Permuted):
    __slots__ = ()

    n, fr_ref, fc_ref, vr_ref, vc_ref = Field[int](), Field[int](), Field[int](), Field[int](), Field[int]()

    @property
    def vr_piv(self) -> Floats:
        with self._use() as factors:
            return entries(factors.vr_piv, factors.n)

    def _solve(self, routine: Any, b: ArrayLike, arrays: int) -> Floats:
        """Calls a routine on b and further arrays, of which the first, if any, takes the solution."""
        with self._use() as factors:
            given, others = vector("b", b, factors.n), [work(factors.n) for _ in range(arrays)]
            routine(factors, given, *others)
            return entries(others[0] if others else given, factors.n)

    def _call(self, routine: Any, arrays: int = 0) -> Any:
        with self._use() as factors:
            return routine(factors, *(work(factors.n) for _ in range(arrays)))


class LUF(_Initial):
    """A = F V, where P' F P is unit lower and P' V Q' upper triangular. See `LUFINT.luf`."""

    __slots__ = ()

    @property
    def F(self) -> Floats:
        with self._use() as luf:
            matrix = dense_rows(luf.sva, luf.fr_ref, luf.n, luf.n)
        np.fill_diagonal(matrix, 1.0)
        return matrix

    @property
    def V(self) -> Floats:
        with self._use() as luf:
            matrix = dense_rows(luf.sva, luf.vr_ref, luf.n, luf.n)
            steps, columns = entries(luf.pp_ind, luf.n, np.int32), entries(luf.qq_ind, luf.n, np.int32)
            matrix[np.arange(luf.n), columns[steps - 1] - 1] = entries(luf.vr_piv, luf.n)
        return matrix

    def f_solve(self, b: ArrayLike) -> Floats:
        """The x of F x = b."""
        return self._solve(lib.luf_f_solve, b, 0)

    def ft_solve(self, b: ArrayLike) -> Floats:
        """The x of F' x = b."""
        return self._solve(lib.luf_ft_solve, b, 0)

    def v_solve(self, b: ArrayLike) -> Floats:
        """The x of V x = b."""
        return self._solve(lib.luf_v_solve, b, 1)

    def vt_solve(self, b: ArrayLike) -> Floats:
        """The x of V' x = b."""
        return self._solve(lib.luf_vt_solve, b, 1)

    def vt_solve1(self, b: ArrayLike) -> Floats:
        """As `vt_solve`, adding to each entry of b the +1 or -1 that makes x grow."""
        return self._solve(lib.luf_vt_solve1, b, 1)

    def estimate_norm(self) -> float:
        """An estimate, from below, of the 1-norm of inv(A)."""
        return float(self._call(lib.luf_estimate_norm, 2))

    def check_f_rc(self) -> int:
        """0 if the rows and the columns of F agree."""
        return checked(self._call(lib.luf_check_f_rc))

    def check_v_rc(self) -> int:
        """0 if the rows and the columns of V agree."""
        return checked(self._call(lib.luf_check_v_rc))


class BTF(_Initial):
    """A = P T Q, where T is upper block triangular with factorized blocks. See `BTFINT.btf`."""

    __slots__ = ()

    num, ar_ref, ac_ref = Field[int](), Field[int](), Field[int]()
    beg = IntArray(lambda btf: btf.num + 1)
    p1_ind, p1_inv, q1_ind, q1_inv = IntArray(), IntArray(), IntArray(), IntArray()

    def a_solve(self, b: ArrayLike) -> Floats:
        """The x of A x = b."""
        return self._solve(lib.btf_a_solve, b, 3)

    def at_solve(self, b: ArrayLike) -> Floats:
        """The x of A' x = b."""
        return self._solve(lib.btf_at_solve, b, 3)

    def at_solve1(self, b: ArrayLike) -> Floats:
        """As `at_solve`, adding to each entry of b the +1 or -1 that makes x grow."""
        return self._solve(lib.btf_at_solve1, b, 3)

    def estimate_norm(self) -> float:
        """An estimate, from below, of the 1-norm of inv(A)."""
        return float(self._call(lib.btf_estimate_norm, 4))

    def check_blocks(self) -> int:
        """0 if the block triangular form is sound."""
        return checked(self._call(lib.btf_check_blocks))
