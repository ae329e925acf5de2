"""The drivers, which factorize a matrix and own its factors."""

import math
from typing import Any

from numpy.typing import ArrayLike

from .._base import INT_MAX, Floats, doubles, ffi, ints, lib
from .._sparse import MatrixLike, as_csc
from ._factors import BTF, LUF
from ._marshal import checked, entries, integer, position, sparse_vector, vector
from ._scf import SCF
from ._structure import Control, Field, Owner, Structure


def _valid(driver: Any) -> Any:
    if not driver.valid:
        raise ValueError("there is no valid factorization; call factorize")
    return driver


class _Driver(Structure):
    __slots__ = ()

    valid = Field[int]()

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


class LUFINT(_InitialDriver):
    """Computes an `LUF`."""

    __slots__ = ()

    sgf_updat = Control(0, 1)

    def __init__(self) -> None:
        self._own(Owner(lib.lufint_create(), lib.lufint_delete))

    def factorize(self, A: MatrixLike) -> int:
        """Takes a dense or sparse square matrix. Returns 0, or its rank + 1 if it is singular."""
        return self._factorize(lib.lufint_factorize, A)

    @property
    def luf(self) -> LUF:
        """A live view of the factors."""
        return self._part(LUF, lambda driver: _valid(driver).luf)


class BTFINT(_InitialDriver):
    """Computes a `BTF`."""

    __slots__ = ()

    def __init__(self) -> None:
        self._own(Owner(lib.btfint_create(), lib.btfint_delete))

    def factorize(self, A: MatrixLike) -> int:
        """Takes a square matrix. Returns 0, or 1 if it is structurally and 2 if numerically singular."""
        return self._factorize(lib.btfint_factorize, A)

    @property
    def btf(self) -> BTF:
        """A live view of the factors."""
        return self._part(BTF, lambda driver: _valid(driver).btf)


class SCFINT(_Driver):
    """Computes an `SCF`, and replaces columns through it.

    `type` is 1 for an LU factorization of the initial matrix and 2 for a block triangular one. `nn_max`,
    the most updates, is read by `factorize`; 0 means 100.
    """

    __slots__ = ()

    nn_max = Control(0, lib.GB_MAX_BORDERS)

    def __init__(self, type: int = 1) -> None:
        self._own(Owner(lib.scfint_create(integer("type", type, 1, 2)), lib.scfint_delete))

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

    def _solve(self, routine: Any, b: ArrayLike) -> Floats:
        with self._use() as driver:
            x = vector("b", b, _valid(driver).scf.n)
            routine(driver, x)
            return entries(x, driver.scf.n)

    def ftran(self, b: ArrayLike) -> Floats:
        """The x of A x = b."""
        return self._solve(lib.scfint_ftran, b)

    def btran(self, b: ArrayLike) -> Floats:
        """The x of A' x = b."""
        return self._solve(lib.scfint_btran, b)

    def estimate(self) -> float:
        """An estimate, from below, of the 1-norm of inv(A)."""
        with self._use() as driver:
            if _valid(driver).scf.nn:
                raise ValueError("the norm can be estimated only straight after factorize")
            return float(lib.scfint_estimate(driver))
