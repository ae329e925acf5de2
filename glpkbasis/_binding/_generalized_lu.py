"""The C library's generalized LU, for given sets."""

import numpy as np

from .._base import Floats, Indices, doubles, ffi, ints, lib
from .._sparse import Sparse
from ._errors import raise_status
from ._options import DEFAULTS, c_options
from ._rook import copy_of


def generalized_lu(
    A: Sparse, order: Indices, sets: Sparse, negligible: float, compensated: bool = False
) -> tuple[Sparse, Sparse, Floats]:
    """L, U, and the largest entry that each row held, if the rows are taken in this order.

    The pattern of column t of `sets` is the set of row order[t]. It is empty if the row is dependent.
    """
    (m, n), rows, chosen = A.shape, A.T.columns(order).to_csc(), sets.to_csc()
    arrays = ints(rows.indptr), ints(rows.indices), doubles(rows.data)
    pattern = ints(chosen.indptr), ints(chosen.indices)
    problem = ffi.new("gbi_lu_problem *", (m, n, *arrays, *pattern, negligible, compensated))
    lower, upper, peaks = ffi.new("gb_matrix *"), ffi.new("gb_matrix *"), np.empty(m)
    try:
        if status := lib.gbi_generalized_lu(problem, c_options(DEFAULTS), lower, upper, doubles(peaks)):
            raise_status(status)
        L, U = Sparse.of(copy_of(lower, m)), Sparse.of(copy_of(upper, n))
    finally:
        lib.gb_matrix_free(lower)
        lib.gb_matrix_free(upper)
    back = np.argsort(order)
    return Sparse(L.indptr, order[L.indices], L.data, m).columns(back).T, U.columns(back).T, peaks[back]
