"""`factorize` and the object it returns."""

from __future__ import annotations

from contextlib import AbstractContextManager
from dataclasses import dataclass, fields
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._base import (
    VERSION,
    Indices,
    Scalars,
    Stored,
    as_number,
    as_position,
    check_version,
    ffi,
    glue,
    ints,
    lib,
)
from ._binding import ComplexSide, Handle, Options, checked_options, defect, library_for
from ._inverse import Inverse
from ._sparse import CSC, MatrixLike, VectorLike, as_csc, as_entries, compressed, is_ready_for_c

_STORED = {"indptr": "<i4", "indices": "<i4"}


@dataclass(frozen=True)
class Stats(Stored):
    """What a factorization holds, and what it has done."""

    n: int  #: the order
    blocks: int  #: diagonal blocks of the last factorization
    pending_updates: int  #: changes since the last factorization
    factorizations: int  #: the first included
    updates: int  #: all accepted changes
    matrix_nonzeros: int  #: of the current matrix
    factor_nonzeros: int  #: of the factors and their updates
    bytes: int  #: held by the C library


def factorize(
    A: MatrixLike,
    *,
    method: str = "lu",
    update: str = "auto",
    repair: bool = False,
    pivot_tol: float = 0.1,
    max_updates: int | None = None,
) -> Factorization:
    """Factorize a square matrix: an array-like, any SciPy sparse format, or a `CSC`, real or complex.

    method: "lu", or "btf" to factorize only the diagonal blocks of the block triangular form.
    update: how columns are replaced: "forrest-tomlin" (not with "btf"), "bartels-golub", "givens", or
        "auto" for the fastest that the method allows.
    repair: put unit columns in the place of dependent ones, and list them in `repaired`.
    pivot_tol: in (0, 1], the least size of a pivot relative to its column.
    max_updates: the most changes between two factorizations. None leaves that to cost and accuracy.

    Raises SingularMatrixError, or for bad input a ValueError, TypeError or IndexError that names it.

    >>> F = factorize([[2, 1], [0, 4]])
    >>> F.solve([4, 8])
    array([1., 2.])
    >>> F.replace_column(0, [1, 0])
    >>> F.solve([4, 8])
    array([2., 2.])
    """
    F = Factorization.__new__(Factorization)
    F._options = options = checked_options(method, update, repair, pivot_tol, max_updates)
    if not repair and (arrays := _square_arrays(A)):
        F._handle = Handle.empty(options, library_for(arrays[2]))
        if F._handle.take(*arrays):
            return F
    F._handle = _new_handle(_square(A), options)
    return F


class Factorization:
    """A square matrix A of order n with its factors. `factorize` makes one.

    A vector argument is dense, SciPy sparse, or a tuple (indices, values). Negative indices count from
    the end. Arguments are neither changed nor kept. A change that raises, with SingularMatrixError for
    one, leaves the previous matrix in place. Threads may share an object; their calls take turns.
    """

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("call glpkbasis.factorize(A) to make a Factorization")

    _handle: Handle
    _options: Options

    @property
    def dtype(self) -> np.dtype[np.float64] | np.dtype[np.complex128]:
        """float64 or complex128, as the last matrix given whole was real or complex."""
        return self._handle.library.dtype

    @property
    def shape(self) -> tuple[int, int]:
        """(n, n)."""
        with self._handle:
            n = self._handle.n
        return n, n

    @property
    def stats(self) -> Stats:
        """Counts of factorizations, updates, non-zeros and bytes."""
        with self._handle:
            stats = self._handle.library.get_stats(self._handle.pointer)
        return Stats(*(getattr(stats, field.name) for field in fields(Stats)))

    @property
    def repaired(self) -> list[tuple[int, int]]:
        """The pairs (column, row) for which `repair` put in a unit column, in the last matrix given whole."""
        with self._handle:
            return list(self._handle.repaired)

    def solve(self, b: VectorLike, trans: str = "N", out: Scalars | None = None) -> Scalars:
        """The dense solution of A x = b, or with the transpose ("T") or conjugate transpose ("H") of A.

        `b` is a vector or has shape (n, k), and may be sparse. The result has the same shape, and is complex
        if A or `b` is. It goes into `out` if that is given, which may be `b`. Nothing is then allocated if
        `b` is an array of `dtype` and `out` is contiguous, in Fortran order.
        """
        try:
            x = self._handle.solve(b, trans, out)
        except ComplexSide as side:
            x = self._solve_parts(side.args[0], trans)
        if out is None or x is out:
            return x
        out[...] = x
        return out

    @overload
    def solve_sparse(
        self, indices: ArrayLike, values: ArrayLike, trans: str = "N"
    ) -> tuple[Indices, Scalars]: ...

    @overload
    def solve_sparse(self, indices: VectorLike, *, trans: str = "N") -> tuple[Indices, Scalars] | CSC: ...

    def solve_sparse(
        self, indices: VectorLike, values: ArrayLike | None = None, trans: str = "N"
    ) -> tuple[Indices, Scalars] | CSC:
        """Like `solve`, at a cost that follows the non-zeros of the result and not n.

        The right-hand side is `indices` and `values`, or one argument: any vector, or a matrix with n rows.
        A vector gives the indices, in no particular order, and the values of the solution's non-zeros.
        A matrix gives a `CSC`.

        >>> factorize([[2, 1], [0, 4]]).solve_sparse([0], [6.0])
        (array([0]), array([3.]))
        """
        if isinstance(values, str):
            return self.solve_sparse(indices, trans=values)
        if values is not None:
            try:
                return self._handle.solve_sparse((indices, values), trans)
            except ComplexSide as side:
                return self._solve_sparse_parts(side.args[0], trans)
        with self.batch():  # All columns meet the same matrix.
            n = self.shape[0]
            if isinstance(indices, tuple) or not _is_matrix(indices):
                return self.solve_sparse(*as_entries(indices, n, "b", allow_complex=True), trans)
            return self._solve_columns(as_csc(indices, "B", allow_complex=True), n, trans)

    def inverse(self) -> Inverse:
        """inv(A) as an operator that follows every change, such as a preconditioner for SciPy's solvers.

        >>> factorize([[2, 1], [0, 4]]).inverse() @ [4, 8]
        array([1., 2.])
        """
        return Inverse(self)

    def replace_column(self, j: int, v: VectorLike) -> None:
        """A[:, j] = v."""
        self._handle.replace(j, v, False)

    def replace_row(self, i: int, v: VectorLike) -> None:
        """A[i, :] = v."""
        self._handle.replace(i, v, True)

    def rank_one(self, u: VectorLike, v: VectorLike) -> None:
        """A += outer(u, v), with nothing conjugated. An entry that cancels to rounding error becomes zero."""
        self._handle.extend(u, v, None)

    def append(self, column: VectorLike, row: VectorLike, corner: complex) -> None:
        """Add a last column and a last row, each of length n, which meet in `corner`."""
        self._handle.extend(column, row, as_number(corner, "corner", allow_complex=True))

    def delete(self, i: int, j: int) -> None:
        """Remove row i and column j. The later ones move up, as in `numpy.delete`."""
        with self._handle:
            n = self._handle.n
            self._handle.call("delete", as_position(i, n, "i"), as_position(j, n, "j"))

    def trial(self) -> AbstractContextManager[None]:
        """A `with` block whose changes are all undone, exactly, when it ends. Blocks nest.

        Other threads wait until then.

        >>> F = factorize([[2.0]])
        >>> with F.trial():
        ...     F.replace_column(0, [4])
        ...     F.solve([8])
        array([2.])
        >>> F.solve([8])
        array([4.])
        """
        return glue.Block(self._handle, False)

    def batch(self) -> AbstractContextManager[None]:
        """A `with` block whose changes happen together or not at all. Only the last matrix must be regular.

        If it is not, or the block ends with an exception, the changes are undone. Other threads wait.

        >>> F = factorize([[1, 0], [0, 2]])
        >>> with F.batch():
        ...     F.replace_column(0, [0, 2])
        ...     F.replace_column(1, [1, 0])
        >>> F.solve([3, 8])
        array([4., 3.])
        """
        return glue.Block(self._handle, True)

    def refactorize(self, A: MatrixLike | None = None) -> None:
        """Factorize the current matrix anew, which is never required, or take A, of any order, instead.

        If A has the stored entries of the last matrix given whole, the pivots are reused while they hold.
        `dtype` follows A, but cannot change inside a trial or a batch.
        """
        if not self._options.repair and (arrays := _square_arrays(A)) and self._handle.take(*arrays):
            return
        with self._handle:
            if A is None:
                self._handle.call("refactorize")
                return
            A = _square(A)
            if A.data.dtype == self._handle.library.dtype:
                _set_matrix(self._handle, A, self._options)
            elif not self._handle.blocks:
                self._handle.take_over(_new_handle(A, self._options))
            elif self._handle.library.is_complex:
                _set_matrix(self._handle, CSC(A.indptr, A.indices, A.data + 0j, A.shape), self._options)
            else:
                raise TypeError("A is complex, but a real matrix cannot become so inside a trial or a batch")

    def copy(self) -> Factorization:
        """An independent object with the same matrix, factors and options."""
        twin = Factorization.__new__(Factorization)
        with self._handle:
            self._catch_up()
            library = self._handle.library
            result = library.new("factor **")
            self._handle.check(library.copy(result, self._handle.pointer))
            twin._handle, twin._options = Handle(result[0], library), self._options
            twin._handle.repaired = self._handle.repaired
        return twin

    def condest(self) -> float:
        """An estimate, from below, of the condition number of A in the 1-norm."""
        condition = ffi.new("double *")
        with self._handle:
            self._handle.call("condest", condition)
        return condition[0]

    def slogdet(self) -> tuple[float | complex, float]:
        """The sign of det A and the logarithm of its size, as `numpy.linalg.slogdet` gives them."""
        with self._handle:
            sign, logarithm = np.empty(1, self.dtype), ffi.new("double *")
            self._handle.call("slogdet", self._handle.library.values(sign), logarithm)
        return sign.item(), logarithm[0]

    def matrix(self) -> CSC:
        """A copy of the current matrix."""
        with self._handle:
            return self._matrix()

    def factors(self) -> tuple[CSC, CSC, Indices, Indices]:
        """L, U, rows and columns, such that A[rows][:, columns] is L times U. L has a unit diagonal."""
        with self._handle:
            library = self._handle.library
            result = library.new("factors *")
            self._handle.call("get_factors", result)
        with ffi.gc(result, library.factors_free):
            n = result.lower.n
            rows, columns = (_copied(order, n, np.int32) for order in (result.rows, result.columns))
            L, U = _csc(result.lower, library.dtype), _csc(result.upper, library.dtype)
            return L, U, rows.astype(np.intp), columns.astype(np.intp)

    def __repr__(self) -> str:
        method, update = self._options[:2]
        kind = "complex " if self._handle.library.is_complex else ""
        return f"<{kind}Factorization of order {self.shape[0]}, method={method!r}, update={update!r}>"

    def __copy__(self) -> Factorization:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Factorization:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        """The matrix and options, in built-in types. The factors stay out, so the core is free to change."""
        with self._handle:
            self._catch_up()
            A, repaired = self._matrix(), self._handle.repaired
        kinds = _STORED | {"data": A.dtype.newbyteorder("<").str}
        state = {name: getattr(A, name).astype(kind, copy=False).tobytes() for name, kind in kinds.items()}
        rest = {"dtype": kinds["data"], "options": self._options._asdict(), "repaired": repaired}
        return {"version": VERSION, "n": A.shape[0], **state, **rest}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state, "Factorization")
        kinds = _STORED | {"data": state.get("dtype", "<f8")}  # Version 1 has only real matrices.
        indptr, indices, data = (np.frombuffer(state[name], kind) for name, kind in kinds.items())
        self._options = checked_options(**state["options"])
        A = _square(CSC(indptr, indices, data, (state["n"], state["n"])))
        self._handle = _new_handle(A, self._options, restoring=True)
        self._handle.repaired = state["repaired"]

    def _solve_parts(self, b: Scalars, trans: str) -> Scalars:
        """For a real matrix, the real and imaginary parts of b are right-hand sides of their own."""
        real, imaginary = np.hsplit(self._handle.solve(np.column_stack([b.real, b.imag]), trans, None), 2)
        return _joined(real, imaginary).reshape(b.shape, order="F")

    def _solve_sparse_parts(self, b: tuple[Indices, Scalars], trans: str) -> tuple[Indices, Scalars]:
        indices, values = b
        with self.batch():  # Both parts meet the same matrix.
            solved = [self._handle.solve_sparse((indices, v), trans) for v in (values.real, values.imag)]
        index = np.union1d(solved[0][0], solved[1][0])
        parts = np.zeros((2, len(index)), solved[0][1].dtype)
        for part, (found, value) in zip(parts, solved, strict=True):
            part[index.searchsorted(found)] = value
        return index, _joined(*parts)

    def _solve_columns(self, B: CSC, n: int, trans: str) -> CSC:
        if B.shape[0] != n:
            raise ValueError(f"B must have {n} rows, not shape {B.shape}")
        rows, values, ends = [], [], [0]
        for start, end in zip(B.indptr[:-1].tolist(), B.indptr[1:].tolist(), strict=True):
            index, value = self.solve_sparse(B.indices[start:end], B.data[start:end], trans)
            order = index.argsort()
            rows.append(index[order])
            values.append(value[order])
            ends.append(ends[-1] + len(index))
            if ends[-1] > lib.GB_MAX_NONZEROS:
                raise ValueError(f"the solution is too large: the limit is {lib.GB_MAX_NONZEROS:,} non-zeros")
        indices, data = (
            np.concatenate([B.indices[:0], *rows], dtype=np.int32),
            np.concatenate([B.data[:0], *values], dtype=np.result_type(B.data, self.dtype)),
        )
        return CSC(np.array(ends, np.int32), indices, data, B.shape)

    # The rest expects the lock to be held, or the object to be in one thread's hands.

    def _catch_up(self) -> None:
        """Raises if a batch has left the matrix singular."""
        self._handle.call("solve", lib.GB_NOTRANS, 0, ffi.NULL, self._handle.n)

    def _matrix(self) -> CSC:
        library = self._handle.library
        result = library.new("matrix *")
        self._handle.call("get_matrix", result)
        with ffi.gc(result, library.matrix_free):
            return _csc(result, library.dtype)


def _square_arrays(A: Any) -> tuple[Any, Any, Any] | None:
    """Those of a square matrix in compressed columns, which `Handle.take` takes if they are clean."""
    if type(A) is CSC or getattr(A, "format", None) == "csc":
        indptr = A.indptr
        if A.shape == (n := indptr.size - 1, n):
            return indptr, A.indices, A.data
    return None


def _square(A: Any) -> CSC:
    """A, or a copy, with arrays that the C library can take."""
    if not is_ready_for_c(A, allow_complex=True):
        A = compressed(A, "A", allow_complex=True)
    m, n = A.shape
    if m != n:
        raise ValueError(f"A must be square, not of shape {A.shape}")
    return A


def _new_handle(A: CSC, options: Options, *, restoring: bool = False) -> Handle:
    handle = Handle.empty(options, library_for(A.data))
    _set_matrix(handle, A, options, restoring=restoring)
    return handle


def _set_matrix(handle: Handle, A: CSC, options: Options, *, restoring: bool = False) -> None:
    library, indptr = handle.library, A.indptr
    routine = library.restore if restoring else library.set_matrix
    status = routine(handle.pointer, len(indptr) - 1, ints(indptr), ints(A.indices), library.values(A.data))
    if status == lib.GB_INVALID:
        as_csc(A, "A", allow_complex=True)  # raises, and names the entry
    handle.check(status)
    if options.repair:
        _, rows, columns = defect(handle.pointer, library)
        handle.repaired = list(zip(columns, rows, strict=True))


def _joined(real: Scalars, imaginary: Scalars) -> Scalars:
    """real + i imaginary, without the NaN that multiplying an infinity by i would give."""
    x = real.astype(complex, order="F")
    x.real -= imaginary.imag  # zero, unless another thread has just made the matrix complex
    x.imag += imaginary.real
    return x


def _is_matrix(value: Any) -> bool:
    return len(value.shape if hasattr(value, "shape") else np.shape(value)) > 1


def _copied(start: Any, count: int, dtype: Any) -> NDArray[Any]:
    array = np.empty(count, dtype)
    if count:
        ffi.memmove(array, start, array.nbytes)
    return array


def _csc(matrix: Any, dtype: Any) -> CSC:
    """A copy of a `gb_matrix`."""
    indptr = _copied(matrix.start, matrix.n + 1, np.int32)
    indices, data = _copied(matrix.index, indptr[-1], np.int32), _copied(matrix.value, indptr[-1], dtype)
    return CSC(indptr, indices, data, (matrix.n, matrix.n))
