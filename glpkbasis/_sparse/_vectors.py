"""Converts vector arguments: dense, SciPy sparse, or a pair (indices, values).

Complex input raises TypeError, or with `allow_complex` gives complex128. Real input always gives float64.
"""

from typing import Any

import numpy as np

from .._base import COMPLEX, FLOAT, Ints, Scalars, as_indices, as_scalars, check_entry_count, check_finite
from ._csc import as_csc, entry_columns, is_sparse


def is_pair(value: Any) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and np.iterable(value[0])


def pair_entries(
    indices: Any, values: Any, n: int, prefix: str = "", *, allow_complex: bool = False
) -> tuple[Ints, Scalars]:
    """Checked copies: positions in 0..n-1 and finite values. Duplicates and zeros stay."""
    index = as_indices(indices, n, f"{prefix}indices")
    value = as_scalars(values, f"{prefix}values", allow_complex=allow_complex).copy()
    if value.shape != index.shape:
        raise ValueError(
            f"{prefix}indices has shape {index.shape}, but {prefix}values has shape {value.shape}"
        )
    check_finite(value, f"{prefix}values")
    return index, value


def as_entries(v: Any, n: int, name: str, *, allow_complex: bool = False) -> tuple[Ints, Scalars]:
    """Any vector argument of length n, also as one row or one column, in the form of `pair_entries`."""
    if is_pair(v):
        return pair_entries(v[0], v[1], n, f"{name}'s ", allow_complex=allow_complex)
    sparse = is_sparse(v)
    if not sparse:
        v = as_scalars(v, name, allow_complex=allow_complex)
    if v.shape not in ((n,), (n, 1), (1, n)):
        raise ValueError(f"{name} must be a vector of length {n}, not of shape {v.shape}")
    if sparse:
        return _sparse_entries(v, n, name, allow_complex)
    check_finite(v, name)
    v = v.ravel()
    index = np.flatnonzero(v)
    return index.astype(np.int32), v[index]


def _sparse_entries(v: Any, n: int, name: str, allow_complex: bool) -> tuple[Ints, Scalars]:
    """A slice of a compressed matrix is taken as it is stored, at a cost that does not grow with n."""
    clean_types = (FLOAT, COMPLEX) if allow_complex else (FLOAT,)
    if getattr(v, "format", "csc") in ("csc", "csr") and v.data.dtype in clean_types:
        if v.indptr.shape == (2,) and v.indptr[0] == 0 and v.indices.shape == v.data.shape == (v.indptr[1],):
            if np.isfinite(v.data).all():
                return as_indices(v.indices, n, f"{name}.indices", from_end=False), v.data.copy()
    A = as_csc(v if len(v.shape) == 2 else v.reshape((n, 1)), name, allow_complex=allow_complex)
    return (A.indices.astype(np.int32, copy=False) if A.shape[1] == 1 else entry_columns(A)), A.data


def as_right_sides(b: Any, n: int, name: str, *, allow_complex: bool = False) -> Scalars:
    """A vector argument, or a matrix argument with n rows, as a new finite array in Fortran order."""
    # Two tuples in a tuple could also be the rows of a matrix, if it has two.
    if is_pair(b) and not (n == 2 and all(isinstance(row, tuple) for row in b)):
        return _scattered(b, n, name, allow_complex)
    sparse = is_sparse(b)
    if not sparse:
        b = as_scalars(b, name, allow_complex=allow_complex)
    if len(b.shape) not in (1, 2) or b.shape[0] != n:
        raise ValueError(f"{name} must have shape ({n},) or ({n}, k), not {b.shape}")
    if not sparse:
        check_finite(b, name)
        return b.copy("F")
    if len(b.shape) == 1:
        return _scattered(b, n, name, allow_complex)
    check_entry_count(n * b.shape[1], "the dense solution")
    B = as_csc(b, name, allow_complex=allow_complex)
    dense = np.zeros(B.shape, B.dtype, order="F")
    dense[B.indices, entry_columns(B)] = B.data
    return dense


def _scattered(v: Any, n: int, name: str, allow_complex: bool) -> Scalars:
    index, value = as_entries(v, n, name, allow_complex=allow_complex)
    dense = np.zeros(n, value.dtype)
    with np.errstate(over="ignore"):
        np.add.at(dense, index, value)
    check_finite(dense, name)
    return dense
