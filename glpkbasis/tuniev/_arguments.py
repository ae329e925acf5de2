"""Checks and converts the arguments of the public functions."""

from collections.abc import Iterator, Set
from numbers import Integral
from typing import Any

import numpy as np

from .._base import Floats, Indices, as_floats, as_indices, check_finite
from .._sparse import Matrix, Sparse, as_csc, as_entries, is_sparse, sum_by
from ._extended import Engine


def as_matrix(A: Any) -> Matrix:
    """Sparse input stays sparse. A dense result may be the caller's array."""
    if is_sparse(A):
        return Sparse.of(as_csc(A, "A"))
    dense = as_floats(A, "A")
    if dense.ndim != 2:
        raise ValueError(f"A must be two-dimensional, not of shape {dense.shape}")
    check_finite(dense, "A")
    return dense


def as_columns(columns: Any, n: int, name: str) -> Indices:
    """A set of columns, or a single one, as rising indices."""
    if isinstance(columns, Integral):
        columns = [columns]
    elif isinstance(columns, (Set, Iterator)):
        columns = list(columns)
    elif not np.iterable(columns):
        raise TypeError(f"{name} must be a list of columns, not {columns!r}")
    return np.unique(as_indices(columns, n, name)).astype(np.intp)


def as_engine(basis: Engine) -> Engine:
    if not isinstance(basis, str) or basis not in ("auto", "scfint"):
        raise ValueError(f"basis must be 'auto' or 'scfint', not {basis!r}")
    return basis


def as_program(c: Any, A: Any, b: Any) -> tuple[Floats, Matrix, Floats]:
    matrix = as_matrix(A)
    m, n = matrix.shape
    return sum_by(*as_entries(c, n, "c"), n), matrix, sum_by(*as_entries(b, m, "b"), m)
