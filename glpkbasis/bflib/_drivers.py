"""The drivers, which factorize a matrix and own its factors."""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import INT_MAX, Floats, doubles, ffi, ints, lib
from .._sparse import MatrixLike, as_csc
from ._factors import BTF, LUF
from ._fhv import FHV
from ._marshal import checked, entries, integer, position, sparse_vector, vector
from ._scf import SCF
from ._structure import Control, Field, Owner, Structure


def _valid(driver: Any) -> Any:
    if not driver.valid:
        raise ValueError("there is no valid factorization; call factorize")
    return driver


def _allow_ctrl_c(initial: Any, *, blocks: bool = False) -> None:
    set_interrupt = lib.btfint_set_interrupt if blocks else lib.lufint_set_interrupt
    set_interrupt(initial, ffi.addressof(lib, "gbi_py_interrupt"), ffi.NULL)


class _Driver(Structure):
    __slots__ = ()

    valid = Field[int]()

    def _create(self, name: str, exact: bool, *arguments: int) -> Any:
        """Makes the C driver of the given name, and returns it."""
        if not isinstance(exact, bool | np.bool_):
            raise TypeError(f"exact must be True or False, not {exact!r}")
        create = getattr(lib, f"{name}_create_exact" if exact else f"{name}_create")
        owner = Owner(create(*arguments), getattr(lib, f"{name}_delete"))
        owner.exact = bool(exact)
        self._own(owner)
        return owner.pointer

    @property
    def exact(self) -> bool:
        """Whether the driver gives GLPK's results in every bit."""
        return self._place[0].exact

    def _factorize(self, routine: Any, A: Any) -> int:
        A = as_csc(A, "A")
        n = A.shape[0]
        if A.shape != (n, n) or n == 0:
            raise ValueError(f"A must be square and not empty, not of shape {A.shape}")
        arrays = ints(A.indptr), ints(A.indices), doubles(A.data)
        with self._use(change=True) as driver:
            reader = ffi.addressof(lib, "gbi_read_compressed")
            return checked(routine(driver, n, reader, ffi.new("gb_matrix *", (n, *arrays))))


class _InitialDriver(_Driver):
    __slots__ = ()

    sgf_piv_tol = Control(math.ulp(0.0), 1.0)
    sgf_piv_lim = Control(1, INT_MAX)
    sgf_suhl = Control(0, 1)
    sgf_eps_tol = Control(0.0, sys.float_info.max)


class LUFINT(_InitialDriver):
    """Computes an `LUF`. `sgf_suhl` and `sgf_eps_tol` act only if it is `exact`."""

    __slots__ = ()

    sgf_updat = Control(0, 1)

    def __init__(self, *, exact: bool = False) -> None:
        _allow_ctrl_c(self._create("lufint", exact))

    def factorize(self, A: MatrixLike) -> int:
        """Takes a dense or sparse square matrix. Returns 0, or its rank + 1 if it is singular.

        An exact driver returns GLPK's code instead: the step without a pivot, or -1.
        """
        return self._factorize(lib.lufint_factorize, A)

    @property
    def luf(self) -> LUF:
        """A live view of the factors."""
        return self._part(LUF, lambda driver: _valid(driver).luf)


class BTFINT(_InitialDriver):
    """Computes a `BTF`. `sgf_suhl` and `sgf_eps_tol` act only if it is `exact`."""

    __slots__ = ()

    def __init__(self, *, exact: bool = False) -> None:
        _allow_ctrl_c(self._create("btfint", exact), blocks=True)

    def factorize(self, A: MatrixLike) -> int:
        """Takes a square matrix. Returns 0, or 1 if it is structurally and 2 if numerically singular."""
        return self._factorize(lib.btfint_factorize, A)

    @property
    def btf(self) -> BTF:
        """A live view of the factors."""
        return self._part(BTF, lambda driver: _valid(driver).btf)


class _UpdatingDriver(_Driver):
    __slots__ = ()

    def _solve(self, routine: Any, b: ArrayLike, order: Callable[[Any], int]) -> Floats:
        with self._use() as driver:
            n = order(_valid(driver))
            x = vector("b", b, n)
            routine(driver, x)
            return entries(x, n)


def _scf_order(driver: Any) -> int:
    return int(driver.scf.n)


def _fhv_order(driver: Any) -> int:
    return int(driver.fhv.luf.n)


class SCFINT(_UpdatingDriver):
    """Computes an `SCF`, and replaces columns through it.

    `type` is 1 for an LU factorization of the initial matrix and 2 for a block triangular one. `nn_max`,
    the most updates, is read by `factorize`; 0 means 100.
    """

    __slots__ = ()

    nn_max = Control(0, lib.GB_MAX_BORDERS)

    def __init__(self, type: int = 1, *, exact: bool = False) -> None:
        driver = self._create("scfint", exact, integer("type", type, 1, 2))
        blocks = driver.scf.type == 2
        _allow_ctrl_c(driver.u.btfi if blocks else driver.u.lufi, blocks=blocks)

    @property
    def scf(self) -> SCF:
        """A live view of the factors."""
        return self._part(SCF, lambda driver: ffi.addressof(_valid(driver), "scf"))

    @property
    def u(self) -> LUFINT | BTFINT:
        """The driver of the initial matrix, for its control fields."""
        with self._use() as driver:
            blocks = driver.scf.type == 2
        if blocks:
            return self._part(BTFINT, lambda driver: driver.u.btfi)
        return self._part(LUFINT, lambda driver: driver.u.lufi)

    def factorize(self, A: MatrixLike) -> int:
        """As `LUFINT.factorize` or `BTFINT.factorize`."""
        return self._factorize(lib.scfint_factorize, A)

    def update(self, upd: int, j: int, ind: ArrayLike, val: ArrayLike) -> int:
        """Replaces column j. `upd` and the codes are those of `SCF.update_aug`; a failure clears `valid`."""
        with self._use() as driver:
            n = _valid(driver).scf.n
            upd, j = integer("upd", upd, 1, 2), position("j", j, n)
            return checked(lib.scfint_update(driver, upd, j, *sparse_vector(ind, val, n)))

    def ftran(self, b: ArrayLike) -> Floats:
        """The x of A x = b."""
        return self._solve(lib.scfint_ftran, b, _scf_order)

    def btran(self, b: ArrayLike) -> Floats:
        """The x of A' x = b."""
        return self._solve(lib.scfint_btran, b, _scf_order)

    def estimate(self) -> float:
        """An estimate, from below, of the 1-norm of inv(A). An exact driver ignores updates, as GLPK does."""
        with self._use() as driver:
            if _valid(driver).scf.nn and not self.exact:
                raise ValueError("the norm can be estimated only straight after factorize")
            return float(lib.scfint_estimate(driver))


class _FhvLUFINT(LUFINT):
    """The `lufi` of an `FHVINT`, whose factors are those that the updates change."""

    __slots__ = ()

    @property
    def luf(self) -> LUF:
        fhvint = FHVINT.__new__(FHVINT)
        fhvint._place = self._place[0], lambda pointer: pointer
        return fhvint.fhv.luf


class FHVINT(_UpdatingDriver):
    """Computes an `FHV`, and replaces columns by the Forrest-Tomlin update.

    `nfs_max`, the most row factors, is read by `factorize`; 0 means 100.

    >>> fi = FHVINT(exact=True)
    >>> fi.factorize([[2, 0], [1, 1]]), fi.update(2, [1, 2], [4.0, 4.0])
    (0, 0)
    >>> fi.ftran([6, 5]).tolist()
    [1.0, 1.0]
    """

    __slots__ = ()

    nfs_max = Control(0, lib.GB_MAX_ROW_FACTORS)

    def __init__(self, *, exact: bool = False) -> None:
        _allow_ctrl_c(self._create("fhvint", exact).lufi)

    @property
    def fhv(self) -> FHV:
        """A live view of the factors."""
        return self._part(FHV, lambda driver: ffi.addressof(_valid(driver), "fhv"))

    @property
    def lufi(self) -> LUFINT:
        """The driver of the initial matrix, for its control fields."""
        return self._part(_FhvLUFINT, lambda driver: driver.lufi)

    def factorize(self, A: MatrixLike) -> int:
        """As `LUFINT.factorize`."""
        return self._factorize(lib.fhvint_factorize, A)

    def update(self, j: int, ind: ArrayLike, val: ArrayLike) -> int:
        """Replaces column j.

        Returns 0, or 1 if the new matrix is singular, 2 or 3 if the new pivot is below 1e-5, 4 if nfs is
        nfs_max, or 5 if accuracy is lost. A failure clears `valid`.
        """
        with self._use() as driver:
            n = _fhv_order(_valid(driver))
            return checked(lib.fhvint_update(driver, position("j", j, n), *sparse_vector(ind, val, n)))

    def ftran(self, b: ArrayLike) -> Floats:
        """The x of A x = b."""
        return self._solve(lib.fhvint_ftran, b, _fhv_order)

    def btran(self, b: ArrayLike) -> Floats:
        """The x of A' x = b."""
        return self._solve(lib.fhvint_btran, b, _fhv_order)

    def estimate(self) -> float:
        """An estimate, from below, of the 1-norm of inv(A)."""
        with self._use() as driver:
            if _valid(driver).fhv.nfs:
                raise ValueError("the norm can be estimated only while fhv.nfs is 0")
            return float(lib.fhvint_estimate(driver))
