"""KLU and UMFPACK with their default options, called in the libraries that `kvxopt` carries.

Its own wrappers have no `klu_refactor`, and would add conversions to the rivals' time.
"""

from ctypes import CDLL, byref, c_void_p, create_string_buffer
from importlib.metadata import files

import kvxopt.klu  # noqa: F401  # These two load what the libraries depend on.
import kvxopt.umfpack  # noqa: F401
import numpy as np
from scipy.sparse import csc_array

_KLU, _UMFPACK = (
    CDLL(str(next(path for path in files("kvxopt") or () if path.name.startswith(prefix)).locate()))
    for prefix in ("libklu", "libumfpack")
)
_KLU.klu_analyze.restype = _KLU.klu_factor.restype = _KLU.klu_z_factor.restype = c_void_p
_REFINEMENT_STEPS = 7  # its place among UMFPACK's controls


def for_c(a: csc_array) -> csc_array:
    """With sorted int32 indices and no duplicates. Stored zeros stay."""
    a = csc_array(a, copy=True)
    a.sum_duplicates()
    return csc_array((a.data, a.indices.astype(np.int32), a.indptr.astype(np.int32)), a.shape)


def _addresses(*arrays: np.ndarray) -> list[c_void_p]:
    return [c_void_p(array.ctypes.data) for array in arrays]


class Klu:
    """`refactorize` is `klu_refactor`, which checks nothing."""

    def __init__(self, a: csc_array) -> None:
        self._common, arrays = create_string_buffer(1024), _addresses(a.indptr, a.indices, a.data)
        prefix = "klu_z_" if a.dtype.kind == "c" else "klu_"
        factor, self._refactor, self._solve = (
            getattr(_KLU, prefix + name) for name in ("factor", "refactor", "solve")
        )
        _KLU.klu_defaults(self._common)
        self._symbolic = c_void_p(_KLU.klu_analyze(a.shape[0], *arrays[:2], self._common))
        self._numeric = c_void_p(factor(*arrays, self._symbolic, self._common))

    def refactorize(self, a: csc_array) -> None:
        self._refactor(*_addresses(a.indptr, a.indices, a.data), self._symbolic, self._numeric, self._common)

    def solve(self, b: np.ndarray) -> np.ndarray:
        x = b.copy()
        self._solve(self._symbolic, self._numeric, len(x), 1, *_addresses(x), self._common)
        return x

    def __del__(self) -> None:
        _KLU.klu_free_numeric(byref(self._numeric), self._common)
        _KLU.klu_free_symbolic(byref(self._symbolic), self._common)


class Umfpack:
    """Without iterative refinement. `refactorize` is its numeric step."""

    def __init__(self, a: csc_array) -> None:
        self._symbolic, self._numeric, self._control = c_void_p(), c_void_p(), np.zeros(20)
        _UMFPACK.umfpack_di_defaults(*_addresses(self._control))
        self._control[_REFINEMENT_STEPS] = 0
        arrays = _addresses(a.indptr, a.indices, a.data)
        _UMFPACK.umfpack_di_symbolic(*a.shape, *arrays, byref(self._symbolic), None, None)
        self.refactorize(a)

    def refactorize(self, a: csc_array) -> None:
        _UMFPACK.umfpack_di_free_numeric(byref(self._numeric))
        arrays = _addresses(a.indptr, a.indices, a.data)
        _UMFPACK.umfpack_di_numeric(*arrays, self._symbolic, byref(self._numeric), None, None)

    def solve(self, b: np.ndarray) -> np.ndarray:
        x = np.empty_like(b)
        result, side, control = _addresses(x, b, self._control)
        _UMFPACK.umfpack_di_solve(0, None, None, None, result, side, self._numeric, control, None)
        return x

    def __del__(self) -> None:
        _UMFPACK.umfpack_di_free_numeric(byref(self._numeric))
        _UMFPACK.umfpack_di_free_symbolic(byref(self._symbolic))
