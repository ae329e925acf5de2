"""The package's sparse matrix type, and the conversion of every matrix argument to it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .._base import (
    COMPLEX,
    FLOAT,
    Floats,
    Ints,
    Scalars,
    Stored,
    as_indices,
    as_integer,
    as_integers,
    as_scalars,
    check_entry_count,
    lib,
    scalar_type,
    scipy_module,
)
from ._groups import Groups, stable_order, starts, sum_by
from ._tuning import MOST_IMPLICIT_ENTRIES

if TYPE_CHECKING:
    from scipy.sparse import csc_array


class SciPySparse(Protocol):
    """A SciPy sparse array or matrix, of any format."""

    def tocsc(self) -> object: ...


class CSC(Stored):
    """A sparse matrix in compressed columns, for use without SciPy.

    Column j has the values `data[indptr[j]:indptr[j + 1]]` in the rows `indices[indptr[j]:indptr[j + 1]]`.
    The arrays are not copied, and are checked when the matrix is used. A matrix that the package returns
    has int32 indices that rise within each column, float64 or complex128 values and no stored zeros.

    >>> A = CSC([0, 1, 3], [0, 0, 1], [2.0, 1.0, 4.0], (2, 2))
    >>> A.toarray()
    array([[2., 1.],
           [0., 4.]])
    >>> A @ [1, 1]
    array([3., 4.])
    """

    __array_ufunc__ = None  # so that `array @ CSC` reaches __rmatmul__

    def __init__(
        self, indptr: ArrayLike, indices: ArrayLike, data: ArrayLike, shape: tuple[int, int]
    ) -> None:
        self.indptr: NDArray[np.integer] = np.asarray(indptr)
        self.indices: NDArray[np.integer] = np.asarray(indices)
        self.data: Scalars = np.asarray(data)
        sizes = [as_integer(size, "each size in shape") for size in shape] if np.iterable(shape) else []
        if len(sizes) != 2 or min(sizes) < 0:
            raise ValueError(f"shape must be two sizes that are not negative, not {shape!r}")
        self.shape = (sizes[0], sizes[1])

    @property
    def nnz(self) -> int:
        """The number of stored entries."""
        return int(self.indptr[-1])

    @property
    def dtype(self) -> np.dtype[np.float64] | np.dtype[np.complex128]:
        """complex128 if `data` is complex, and otherwise float64."""
        return scalar_type(self.data)

    @property
    def T(self) -> CSC:
        """The transpose, not conjugated, as a new matrix."""
        (rows, columns, data), (m, n) = self._entries(), self.shape
        order = stable_order(rows, m)
        return CSC(_indptr(rows, m), columns[order], data[order], (n, m))

    def toarray(self) -> Scalars:
        """The matrix as a dense array."""
        (rows, columns, data), (m, n) = self._entries(), self.shape
        return sum_by(rows.astype(np.intp) * n + columns, data, m * n).reshape(m, n)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Scalars:
        """`numpy.asarray` gives the dense matrix, of up to 100,000,000 entries."""
        if copy is False:
            raise ValueError("a CSC cannot become a dense array without a copy")
        if self.shape[0] * self.shape[1] > MOST_IMPLICIT_ENTRIES:
            raise ValueError(
                f"a CSC of shape {self.shape} is too large to become dense implicitly: the limit is "
                f"{MOST_IMPLICIT_ENTRIES:,} entries; call to_scipy(), or toarray() if the memory is there"
            )
        return np.asarray(self.toarray(), dtype)

    def to_scipy(self) -> csc_array:
        """A copy as `scipy.sparse.csc_array`. Needs SciPy."""
        A = _checked(self, "CSC", allow_complex=True)
        sparse = scipy_module("scipy.sparse")
        return sparse.csc_array((A.data, A.indices, A.indptr), shape=A.shape, copy=True)

    def __matmul__(self, x: ArrayLike) -> Scalars:
        """A @ x for a dense x of shape (n,) or (n, k)."""
        if getattr(x, "__array_ufunc__", True) is None and not is_sparse(x):
            return NotImplemented  # An operator, such as an inverse, makes the product itself.
        return _product(*self._entries(), self.shape[0], _operand(x, self.shape[1], 0))

    def __rmatmul__(self, x: ArrayLike) -> Scalars:
        """x @ A for a dense x of shape (m,) or (k, m)."""
        rows, columns, data = self._entries()
        return _product(columns, rows, data, self.shape[1], _operand(x, self.shape[0], -1).T).T

    def _entries(self) -> tuple[Groups, Groups, Scalars]:
        """The row, column and value of each entry."""
        A = _checked(self, "CSC", allow_complex=True)
        return A.indices, entry_columns(A), A.data

    def __repr__(self) -> str:
        return f"<CSC of shape {self.shape} with {self.data.size} stored entries of {self.dtype}>"


MatrixLike = ArrayLike | CSC | SciPySparse
VectorLike = MatrixLike | tuple[ArrayLike, ArrayLike]  # The pair is (indices, values).


def _operand(x: ArrayLike, length: int, axis: int) -> Scalars:
    if is_sparse(x):
        raise TypeError("a CSC multiplies only dense arrays; convert it with to_scipy() or toarray()")
    x = as_scalars(x, "the operand")
    if x.ndim not in (1, 2) or x.shape[axis] != length:
        raise ValueError(f"the operand does not fit: it must be a vector or matrix of length {length}")
    return x


def _product(rows: Groups, columns: Groups, data: Scalars, m: int, x: Scalars) -> Scalars:
    """A x, where A has these entries and m rows."""
    if x.ndim == 1:
        return sum_by(rows, data * x[columns], m)
    result = np.empty((m, x.shape[1]), np.result_type(data, x))
    for k in range(x.shape[1]):
        result[:, k] = _product(rows, columns, data, m, x[:, k])
    return result


def times(A: CSC, x: Floats, *, transposed: bool = False) -> tuple[Floats, Floats]:
    """A x, and |A| |x|, which bounds its rounding errors; or the same with A'. A is not checked."""
    rows, columns = (entry_columns(A), A.indices) if transposed else (A.indices, entry_columns(A))
    m = A.shape[1 if transposed else 0]
    return _product(rows, columns, A.data, m, x), _product(rows, columns, np.abs(A.data), m, np.abs(x))


def is_sparse(value: Any) -> bool:
    """Whether it is a CSC or a SciPy sparse array or matrix."""
    return isinstance(value, CSC) or hasattr(value, "tocsc")


def entry_columns(A: CSC) -> Ints:
    """The column of each stored entry."""
    return np.repeat(np.arange(A.shape[1], dtype=np.int32), np.diff(A.indptr))


def as_csc(A: Any, name: str, *, allow_complex: bool = False) -> CSC:
    """Any matrix argument as a new CSC: int32 indices that rise, finite float64 values, no zeros.

    Here and below, complex input raises TypeError, or with `allow_complex` gives complex128 values.
    """
    A = compressed(A, name, allow_complex=allow_complex)
    columns = entry_columns(A)
    rows, data = A.indices, A.data
    keys = columns.astype(np.int64) * A.shape[0] + rows
    if (keys[1:] <= keys[:-1]).any():
        _, first, group = np.unique(keys, return_index=True, return_inverse=True)
        rows, columns, data = rows[first], columns[first], sum_by(group, data, len(first))
    finite = np.isfinite(data)
    if not finite.all():
        k = finite.argmin()
        raise ValueError(f"{name}[{rows[k]}, {columns[k]}] is {data[k]}; entries must be finite")
    kept = data != 0
    return CSC(_indptr(columns[kept], A.shape[1]), rows[kept], data[kept], A.shape)


def compressed(A: Any, name: str, *, allow_complex: bool = False) -> CSC:
    """Any matrix argument with a sound int32 structure and float64 values, which may be the caller's.

    Duplicates, zeros and values that are not finite stay.
    """
    if not is_sparse(A):
        return _from_dense(as_scalars(A, name, allow_complex=allow_complex), name)
    if isinstance(A, CSC):
        return _checked(A, name, allow_complex)
    check_shape(A.shape, name)
    whole_numbers = A.dtype.kind in "biu"
    if A.format == "csc" and not whole_numbers:
        return _checked(A, name, allow_complex)
    _check_scipy_structure(A, name)
    check_entry_count(A.nnz, name)
    A = A.tocsc(copy=whole_numbers)
    if whole_numbers:
        A.sum_duplicates()  # in their own type, as SciPy does: True + True is True
    if is_ready_for_c(A, allow_complex=allow_complex):
        return CSC(A.indptr, A.indices, A.data, A.shape)
    return _checked(A, name, allow_complex)


def is_ready_for_c(A: Any, *, allow_complex: bool = False) -> bool:
    """Whether the C library can take the arrays as they are. It checks the entries itself."""
    if type(A) is not CSC and getattr(A, "format", None) != "csc":
        return False
    indptr, indices, data = A.indptr, A.indices, A.data
    return bool(
        (data.dtype == FLOAT or (allow_complex and data.dtype == COMPLEX))
        and indptr.dtype == indices.dtype == np.int32
        and indptr.shape == (A.shape[1] + 1,)
        and indptr[0] == 0
        and indices.shape == data.shape == (indptr[-1],)
        and indptr.flags.carray
        and indices.flags.carray
        and data.flags.carray
    )


def check_shape(shape: tuple[int, ...], name: str) -> None:
    if len(shape) != 2:
        raise ValueError(f"{name} must be two-dimensional, not of shape {shape}")
    if max(shape) > lib.GB_MAX_ORDER:
        raise ValueError(
            f"{name} is too large: its shape is {shape}, and the limit per axis is {lib.GB_MAX_ORDER:,}"
        )


def _indptr(columns: Groups, n: int) -> Ints:
    return starts(np.bincount(columns, minlength=n)).astype(np.int32)


def _from_dense(A: Scalars, name: str) -> CSC:
    check_shape(A.shape, name)
    stored = A.T != 0
    columns, rows = np.nonzero(stored)
    return CSC(_indptr(columns, A.shape[1]), rows.astype(np.int32), A.T[stored], (A.shape[0], A.shape[1]))


def _checked(A: Any, name: str, allow_complex: bool) -> CSC:
    check_shape(A.shape, name)
    indptr, indices = _structure(A, A.shape[1], A.shape[0], name)
    data = as_scalars(A.data, name, allow_complex=allow_complex)
    if data.ndim != 1:
        raise ValueError(f"{name}.data must be one-dimensional, not of shape {data.shape}")
    return CSC(indptr, indices, np.require(data[: indices.size], requirements=["C", "A"]), A.shape)


def _structure(A: Any, lines: int, length: int, name: str) -> tuple[Ints, Ints]:
    """Checked copies of the indptr and indices of compressed lines (rows or columns) of some length."""
    indptr, indices = as_integers(A.indptr, f"{name}.indptr"), as_integers(A.indices, f"{name}.indices")
    if indptr.size != lines + 1:
        raise ValueError(f"{name}.indptr has {indptr.size} entries, but shape {A.shape} needs {lines + 1}")
    if indptr[0] != 0:
        raise ValueError(f"{name}.indptr[0] is {indptr[0]}, not 0")
    falls = indptr[1:] < indptr[:-1]
    if falls.any():
        k = falls.argmax() + 1
        raise ValueError(f"{name}.indptr[{k}] is {indptr[k]} after {indptr[k - 1]}; it must not decrease")
    if A.data.shape[:1] != indices.shape:
        raise ValueError(f"{name}.indices has {indices.size} entries, but {name}.data has {A.data.size}")
    if indptr[-1] > indices.size:
        raise ValueError(f"{name}.indptr ends at {indptr[-1]}, but {name}.indices has {indices.size} entries")
    used = as_indices(indices[: indptr[-1]], length, f"{name}.indices", from_end=False)
    return indptr.astype(np.int32), used


def _check_scipy_structure(A: Any, name: str) -> None:
    """SciPy's conversions trust the indices, and write out of bounds if they are wrong."""
    m, n = A.shape
    if A.format in ("csr", "bsr"):
        height, width = getattr(A, "blocksize", (1, 1))
        _structure(A, m // height, n // width, name)
    elif A.format == "csc":
        _structure(A, n, m, name)
    elif A.format == "coo":
        as_indices(A.row, m, f"{name}.row", from_end=False)
        as_indices(A.col, n, f"{name}.col", from_end=False)
