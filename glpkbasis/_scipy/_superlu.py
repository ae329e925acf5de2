"""The object that `splu` returns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import Factorization
from .._base import COMPLEX, Indices, Ints, Stored
from .._sparse import CSC, is_sparse
from ._classes import sparse_result
from ._options import Pivoting
from ._ordered import ordered_factors

if TYPE_CHECKING:
    from scipy.sparse import csc_array


class _Factors(NamedTuple):
    matrix: CSC
    L: csc_array
    U: csc_array
    perm_r: Ints
    perm_c: Ints


class SuperLU(Stored):
    """Stands in for SciPy's class of this name. `splu` makes one.

    Pr A Pc = L U, where Pr moves row i of A to `perm_r[i]`, and Pc column j to `perm_c[j]`. A is the
    current matrix of `factorization`: after a change there, every member describes the changed matrix.
    """

    _factors: _Factors | None = None

    def __init__(self, factorization: Factorization, single: bool, pivoting: Pivoting) -> None:
        self._factorization, self._single, self._pivoting = factorization, single, pivoting
        self._may_change = False

    @property
    def factorization(self) -> Factorization:
        """What `solve` uses, always in double precision. It can be updated."""
        self._may_change = True
        return self._factorization

    @property
    def shape(self) -> tuple[int, int]:
        """(n, n)."""
        return self._factorization.shape

    @property
    def nnz(self) -> int:
        """The stored entries of L and U together."""
        factors = self._current_factors()
        return int(factors.L.nnz + factors.U.nnz)

    @property
    def L(self) -> csc_array:
        """The lower triangle, with a unit diagonal. Without SciPy it is a `CSC`."""
        return self._current_factors().L

    @property
    def U(self) -> csc_array:
        """The upper triangle. Without SciPy it is a `CSC`."""
        return self._current_factors().U

    @property
    def perm_r(self) -> Ints:
        """For each row of A, its place in L U."""
        return self._current_factors().perm_r

    @property
    def perm_c(self) -> Ints:
        """For each column of A, its place in L U."""
        return self._current_factors().perm_c

    def solve(self, rhs: ArrayLike, trans: str = "N") -> NDArray[np.inexact]:
        """The x with A x = rhs, or with A transposed ("T") or transposed and conjugated ("H").

        `rhs` is dense, of shape (n,) or (n, k). Its type must cast safely to that of A, which x has.
        """
        F = self._factorization
        if type(rhs) is np.ndarray and rhs.dtype == F.dtype and not self._single:
            try:
                return F.solve(rhs, trans)
            except ValueError:
                pass  # What follows gives SciPy's error or result.
        if is_sparse(rhs):
            raise TypeError("rhs must be dense; spsolve and factorization.solve_sparse take a sparse one")
        if not isinstance(trans, str):
            raise TypeError(f"trans must be a string, not {type(trans).__name__}")
        b, dtype = np.asanyarray(rhs), self._dtype
        if not np.can_cast(b.dtype, dtype):
            raise TypeError(
                f"Cannot cast array data from {b.dtype} to the matrix's {dtype} safely; "
                "convert one of them, or call factorization.solve"
            )
        check_right_sides(b.shape, F.shape[0], "rhs")
        x = dense_solution(F, b, trans, dtype)
        return x.view(np.matrix) if isinstance(rhs, np.matrix) else x

    def __repr__(self) -> str:
        return f"<glpkbasis.SuperLU of order {self.shape[0]}, {self._dtype}>"

    def __getstate__(self) -> dict[str, Any]:
        """The factors may be SciPy's objects, which stay out. A copy may share the `Factorization`."""
        self._may_change = True
        return super().__getstate__() | {"_factors": None, "_pivoting": tuple(self._pivoting)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._pivoting = Pivoting(*self._pivoting)

    @property
    def _dtype(self) -> np.dtype[Any]:
        double = self._factorization.dtype
        return np.dtype(np.complex64 if double == COMPLEX else np.float32) if self._single else double

    def _current_factors(self) -> _Factors:
        """They are kept while the matrix stays, so that they fit each other if a solve refactorizes."""
        if self._factors and not self._may_change:
            return self._factors
        F = self._factorization
        with F.batch():  # Other threads wait.
            A = F.matrix()
            if not (self._factors and _same(A, self._factors.matrix)):
                L, U, rows, columns = self._factors_as_asked(A)
                triangles = sparse_result(L, self._dtype), sparse_result(U, self._dtype)
                self._factors = _Factors(A, *triangles, _places(rows), _places(columns))
            return self._factors

    def _factors_as_asked(self, A: CSC) -> tuple[CSC, CSC, Indices, Indices]:
        natural, diagonal, threshold = self._pivoting
        threshold = 1.0 if threshold is None else threshold  # partial pivoting, as in SciPy
        if natural:
            return ordered_factors(A, np.arange(A.shape[0]), threshold)
        L, U, rows, columns = self._factorization.factors()
        if diagonal and not np.array_equal(rows, columns):
            return ordered_factors(A, columns, threshold)
        return L, U, rows, columns


def check_right_sides(shape: tuple[int, ...], n: int, name: str) -> None:
    wanted = f"it must have shape ({n},) or ({n}, k), not {shape}"
    if len(shape) > 2:
        raise ValueError(f"{name} is an object too deep for desired array: {wanted}")
    if shape[:1] != (n,):
        raise ValueError(f"{name} is of incompatible size: {wanted}")


def dense_solution(F: Factorization, b: NDArray[Any], trans: str, dtype: np.dtype[Any]) -> NDArray[Any]:
    """Unlike `F.solve`, it answers a column that is not finite with a column of NaN."""
    try:
        x = F.solve(b, trans)
    except ValueError:
        if (finite := np.isfinite(np.asarray(b)).all(axis=0)).all():
            raise
        x = np.where(finite, F.solve(np.where(finite, b, 0), trans), np.nan)
    if x.dtype == dtype:
        return x
    with np.errstate(over="ignore"):
        return x.astype(dtype)


def _same(A: CSC, B: CSC) -> bool:
    arrays = (A.indptr, B.indptr), (A.indices, B.indices), (A.data, B.data)
    return A.dtype == B.dtype and all(np.array_equal(*pair) for pair in arrays)


def _places(order: Indices) -> Ints:
    places = np.empty(len(order), np.int32)
    places[order] = np.arange(len(order))
    return places
