"""The C library's rank-revealing LU."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .._base import Indices, doubles, ffi, ints, lib
from .._sparse import CSC, MatrixLike, Sparse, as_csc, check_shape, compressed, is_ready_for_c
from ._errors import raise_status
from ._library import library_for
from ._options import DEFAULTS, c_options


class Skeleton(NamedTuple):
    """The rows and columns of the pivots, in the order of elimination, with what else the LU tells."""

    rows: Indices
    columns: Indices
    condition: float
    null_space: CSC | None


def checked_tolerance(tol: float) -> float:
    if not isinstance(tol, (float, Real)):
        raise TypeError(f"tol must be a number or None, not {tol!r}")
    if not 0 <= tol < 1:
        raise ValueError(f"tol must be at least 0 and below 1, not {tol}")
    return float(tol)


def pivot_block(A: MatrixLike, tol: float | None) -> Skeleton:
    """Without the null space, and also for complex values."""
    matrix = _for_c(A, allow_complex=True)
    library = library_for(matrix.data)
    rows, columns = np.empty((2, min(matrix.shape)), np.int32)
    rank, condition = ffi.new("int *"), ffi.new("double *")
    arrays = ints(matrix.indptr), ints(matrix.indices), library.values(matrix.data)
    results = rank, ints(rows), ints(columns), condition
    _check(library.rank(*matrix.shape, *arrays, _c_tolerance(tol), c_options(DEFAULTS), *results), matrix)
    return Skeleton(rows[: rank[0]].astype(np.intp), columns[: rank[0]].astype(np.intp), condition[0], None)


def _c_tolerance(tol: float | None) -> float:
    return -1.0 if tol is None else checked_tolerance(tol)


def _check(status: int, matrix: CSC) -> None:
    if status == lib.GB_INVALID:
        as_csc(matrix, "A", allow_complex=True)  # Names the entry at fault.
        raise ValueError("an entry of A is too large: |real part| + |imaginary part| must be finite")
    if status:
        raise_status(status)


def skeleton(A: MatrixLike, tol: float | None, basis_limit: int = -1) -> Skeleton:
    """The null space is given only if it has no more entries than the limit."""
    matrix = _for_c(A)
    rows, columns = np.empty((2, min(matrix.shape)), np.int32)
    found = ffi.new("gbi_skeleton *", (ints(rows), ints(columns), min(basis_limit, lib.GB_MAX_NONZEROS)))
    arrays = ints(matrix.indptr), ints(matrix.indices), doubles(matrix.data)
    tol = _c_tolerance(tol)
    try:
        _check(lib.gbi_find_skeleton(*matrix.shape, *arrays, tol, c_options(DEFAULTS), found), matrix)
        if found.inaccurate and basis_limit == lib.GB_MAX_NONZEROS:
            raise np.linalg.LinAlgError("the null space has lost its accuracy; choose larger sets")
        null_space = copy_of(found.basis, matrix.shape[1]) if found.basis.start else None
    finally:
        lib.gb_matrix_free(ffi.addressof(found, "basis"))
    rank = found.rank
    return Skeleton(rows[:rank].astype(np.intp), columns[:rank].astype(np.intp), found.condition, null_space)


def null_basis(A: MatrixLike, tol: float | None) -> CSC:
    if (basis := skeleton(A, tol, lib.GB_MAX_NONZEROS).null_space) is None:
        raise_status(lib.GB_TOO_LARGE)
    return basis


def copy_of(matrix: Any, rows: int) -> CSC:
    start = _copy(matrix.start, matrix.n + 1, "i")
    return CSC(
        start, _copy(matrix.index, start[-1], "i"), _copy(matrix.value, start[-1], "d"), (rows, matrix.n)
    )


def _copy(pointer: Any, count: int, kind: str) -> np.ndarray:
    return np.frombuffer(ffi.buffer(pointer, count * np.dtype(kind).itemsize), kind).copy()


def _for_c(A: Any, *, allow_complex: bool = False) -> CSC:
    """The structure is copied, since another thread could change it after C has checked it."""
    if isinstance(A, Sparse):
        return A.to_csc()
    if not is_ready_for_c(A, allow_complex=allow_complex):
        return compressed(A, "A", allow_complex=allow_complex)
    check_shape(A.shape, "A")
    matrix = CSC(A.indptr.copy(), A.indices.copy(), A.data.copy(), A.shape)
    return (
        matrix
        if matrix.indptr[-1] == matrix.indices.size
        else compressed(matrix, "A", allow_complex=allow_complex)
    )
