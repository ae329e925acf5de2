"""`splu`, `factorized` and `spsolve`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import Factorization, SingularMatrixError, factorize
from .._base import COMPLEX, FLOAT
from .._sparse import CSC, MatrixLike, compressed, is_sparse
from ._classes import sparse_result, warn_of_format, warn_of_rank
from ._options import DEFAULT, Pivoting, pivoting
from ._superlu import SuperLU, check_right_sides, dense_solution

if TYPE_CHECKING:
    from scipy.sparse import sparray, spmatrix

_SINGULAR = "Factor is exactly singular"
_CONVERTED = "splu converted its input to CSC format"
_LINES = ("csc", "csr")


def splu(
    A: MatrixLike,
    permc_spec: str | None = None,
    diag_pivot_thresh: float | None = None,
    relax: int | None = None,
    panel_size: int | None = None,
    options: Mapping[str, object] | None = None,
) -> SuperLU:
    """Factorize a square matrix, real or complex, as `scipy.sparse.linalg.splu` does.

    `diag_pivot_thresh`, held between 0.1 and 1, is the `pivot_tol` of `factorize`. With 0 for it,
    `permc_spec="NATURAL"` or the option SymmetricMode, the attributes L and U come in the order that these
    ask for. The other options have no effect.

    A singular matrix raises RuntimeError, whose `__cause__` has the details.

    >>> lu = splu(glpkbasis.CSC([0, 1, 3], [0, 0, 1], [2.0, 1.0, 4.0], (2, 2)))
    >>> lu.solve(np.array([4.0, 8.0]))
    array([1., 2.])
    >>> lu.factorization.replace_column(0, [1, 0])
    >>> lu.solve(np.array([4.0, 8.0]))
    array([2., 2.])
    """
    asked = pivoting(permc_spec, diag_pivot_thresh, relax, panel_size, options)
    return _superlu(_argument(A, ("csc",), _CONVERTED), asked)


def factorized(A: MatrixLike) -> Callable[..., NDArray[np.inexact]]:
    """The `solve` of `splu(A)`, as from `scipy.sparse.linalg.factorized`."""
    return _superlu(_argument(A, ("csc",), _CONVERTED), DEFAULT).solve


def spsolve(
    A: MatrixLike, b: MatrixLike, permc_spec: str | None = None, use_umfpack: bool = True
) -> NDArray[np.inexact] | sparray | spmatrix | CSC:
    """The x with A x = b, as from `scipy.sparse.linalg.spsolve`. The last two arguments have no effect.

    A vector or a single column gives a dense vector. Several columns give a matrix, which is sparse if b
    is. A singular A gives NaN and SciPy's MatrixRankWarning, or RuntimeError if x would be sparse.

    >>> spsolve(glpkbasis.CSC([0, 1, 3], [0, 0, 1], [2.0, 1.0, 4.0], (2, 2)), [4, 8])
    array([1., 2.])
    """
    asked = pivoting(permc_spec)
    matrix = _argument(A, _LINES, "spsolve requires A be CSC or CSR matrix format")
    sides: Any = b if is_sparse(b) else np.asanyarray(b)
    dtype = np.promote_types(_result_type(matrix.dtype, "A"), _result_type(sides.dtype, "b"))
    _check_square(matrix)
    check_right_sides(sides.shape, matrix.shape[0], "b")
    is_vector = sides.shape[1:] in ((), (1,))

    if is_sparse(sides) and not is_vector:
        sides = _argument(
            sides, ("csc",), "spsolve is more efficient when sparse b is in the CSC matrix format"
        )
        kind = type(A) if getattr(A, "format", None) in _LINES else CSC if isinstance(b, CSC) else None
        X: Any = _factorization(matrix, asked).solve_sparse(sides)
        return sparse_result(X, dtype, kind)

    sides = sides.toarray() if is_sparse(sides) else sides
    try:
        x = dense_solution(_factorization(matrix, asked), sides, "N", dtype)
    except RuntimeError as error:
        if error.args != (_SINGULAR,):
            raise
        warn_of_rank()
        x = np.full(sides.shape, np.nan, dtype)
    return x.ravel() if is_vector else x


def _argument(A: Any, formats: tuple[str, ...], warning: str) -> Any:
    """A with a shape and a type. There is a warning unless it is a CSC or has one of SciPy's formats."""
    if getattr(A, "format", None) in formats or isinstance(A, CSC):
        return A
    warn_of_format(warning)
    return A if is_sparse(A) else np.asanyarray(A)


def _result_type(dtype: np.dtype[Any], name: str) -> np.dtype[Any]:
    """The least of the four types of SciPy's solvers that holds all values of `dtype`."""
    if dtype == FLOAT:
        return FLOAT
    if not np.can_cast(dtype, COMPLEX):
        raise TypeError(f"{name} must hold real or complex numbers of at most double precision, not {dtype}")
    return np.promote_types(dtype, np.float32)


def _check_square(A: Any) -> None:
    if len(A.shape) != 2 or A.shape[0] != A.shape[1]:
        raise ValueError(
            f"can only factor square matrices: the matrix must be square, not of shape {A.shape}"
        )


def _superlu(A: Any, asked: Pivoting) -> SuperLU:
    single = _result_type(A.dtype, "A") not in (FLOAT, COMPLEX)
    _check_square(A)
    return SuperLU(_factorization(A, asked), single, asked)


def _factorization(A: Any, asked: Pivoting) -> Factorization:
    """As in SciPy, a matrix with NaN counts as singular, so an iteration that diverges ends as it did."""
    try:
        return factorize(A, pivot_tol=asked.pivot_tol(A.shape[0]))
    except ValueError as error:
        if (
            isinstance(error, SingularMatrixError)
            or not np.isfinite(compressed(A, "A", allow_complex=True).data).all()
        ):
            raise RuntimeError(_SINGULAR) from error
        raise
