"""The C library's rank-revealing LU: `gb_rank` and `gb_null_space`."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .._base import Indices, doubles, ffi, ints, lib
from .._sparse import CSC, MatrixLike, as_csc, check_shape, compressed, is_ready_for_c
from ._errors import raise_status
from ._options import Options, c_options


class RookPivots(NamedTuple):
    """In the order of elimination."""

    rows: Indices
    columns: Indices
    condition: float


def checked_tolerance(tol: float) -> float:
    if not isinstance(tol, (float, Real)):
        raise TypeError(f"tol must be a number or None, not {tol!r}")
    if not 0 <= tol < 1:
        raise ValueError(f"tol must be at least 0 and below 1, not {tol}")
    return float(tol)


def rook_pivots(A: MatrixLike, tol: float | None) -> RookPivots:
    matrix = _for_c(A)
    rows, columns = np.empty((2, min(matrix.shape)), np.int32)
    rank, condition = ffi.new("int *"), ffi.new("double *")
    _call(lib.gb_rank, matrix, tol, rank, ints(rows), ints(columns), condition)
    return RookPivots(rows[: rank[0]].astype(np.intp), columns[: rank[0]].astype(np.intp), condition[0])


def rook_null_space(A: MatrixLike, tol: float | None) -> CSC:
    matrix, basis = _for_c(A), ffi.new("gb_matrix *")
    try:
        _call(lib.gb_null_space, matrix, tol, basis)
        count = basis.start[basis.n]
        arrays = (
            _copy(basis.start, basis.n + 1, "i"),
            _copy(basis.index, count, "i"),
            _copy(basis.value, count, "d"),
        )
        return CSC(*arrays, (matrix.shape[1], basis.n))
    finally:
        lib.gb_matrix_free(basis)


def _copy(pointer: Any, count: int, kind: str) -> np.ndarray:
    return np.frombuffer(ffi.buffer(pointer, count * np.dtype(kind).itemsize), kind).copy()


def _for_c(A: Any) -> CSC:
    """The structure is copied, since another thread could change it after C has checked it."""
    if not is_ready_for_c(A):
        return compressed(A, "A")
    check_shape(A.shape, "A")
    matrix = CSC(A.indptr.copy(), A.indices.copy(), A.data.copy(), A.shape)
    return matrix if matrix.indptr[-1] == matrix.indices.size else compressed(matrix, "A")


def _call(routine: Any, A: CSC, tol: float | None, *results: Any) -> None:
    arrays = ints(A.indptr), ints(A.indices), doubles(A.data)
    tol = -1.0 if tol is None else checked_tolerance(tol)
    if status := routine(*A.shape, *arrays, tol, c_options(Options()), *results):
        if status == lib.GB_INVALID:
            as_csc(A, "A")  # Names the entry at fault.
        raise_status(status)
