"""A sparse basis of the null space."""

from numbers import Integral
from typing import Any, cast

import numpy as np

from .._base import Indices
from .._binding import NormalEquations, null_basis, skeleton, tall_copy
from .._sparse import CSC, EPS, Matrix, MatrixLike, Sparse, as_csc, is_sparse
from ._arguments import as_matrix
from ._pivots import PivotRule, Pivots
from ._system import System
from ._tuning import CHEAP_FLOPS, PANEL, TALL, TALL_ROWS, rank_tolerance


def null_space(A: MatrixLike, *, pivots: Pivots = 1, tol: float | None = None) -> CSC:
    """A basis of the x with A x = 0, as the n - rank columns of a `CSC`. A and `tol` are as for `rank`.

    Each column is a unit vector e minus the special solution of A x = A e. With `pivots=1` the single entries
    are the rook pivots of `rank`, and the rows of the other columns form the identity. Other `pivots` are
    `eliminate`'s: they give shorter and denser vectors, and take far longer.

    >>> null_space([[1, -1, 0], [0, 3, -1]]).toarray().round(3).T
    array([[0.333, 0.333, 1.   ]])
    """
    if isinstance(pivots, Integral) and not isinstance(pivots, bool) and pivots == 1:
        if _has_independent_columns(A, tol):
            return Sparse.from_columns([], cast(CSC, A).shape[1]).to_csc()
        return null_basis(A, tol)
    matrix = as_matrix(A)
    return _by_elimination(matrix, PivotRule(pivots, matrix.shape), rank_tolerance(tol, matrix.shape))


def _has_independent_columns(A: Any, tol: float | None) -> bool:
    """Whether the normal equations show that cheaply. Rook pivoting would update all rows of a tall A."""
    if not (is_sparse(A) and len(A.shape) == 2 and A.shape[0] >= max(TALL * A.shape[1], TALL_ROWS)):
        return False
    B = tall_copy(A)[0]
    equations = NormalEquations(B, may_skip=True, most_flops=CHEAP_FLOPS * len(B.data))
    return (
        equations.rank == B.shape[1] and equations.proven_null_space(rank_tolerance(tol, B.shape)) is not None
    )


def _by_elimination(A: Matrix, rule: PivotRule, tol: float) -> CSC:
    rows, n = skeleton(A, tol).rows, A.shape[1]
    system = System(A, tol)
    echelon = system.eliminate(rule)
    if len(echelon.rows) != len(rows):  # Elimination judges each row by its own length, however small.
        system = System(_only_rows(A, rows), min(tol, EPS))
        echelon = system.eliminate(rule)
    # The projector leaves the row space of D unchanged, so the unit vectors must complete that.
    free = np.delete(np.arange(n), skeleton(echelon.D, 0.0).columns)
    vectors = []
    for first in range(0, len(free), PANEL):
        units = Sparse.identity(n).columns(free[first : first + PANEL]).toarray()
        block = units - system.refined(echelon.solve, system.A @ units, echelon.rows)
        system.check_null(block)
        found = Sparse.of(as_csc(block, "the basis"))
        vectors += [found.column(j).above(EPS * size) for j, size in enumerate(np.abs(block).max(axis=0))]
    return Sparse.from_columns(vectors, n).to_csc()


def _only_rows(A: Matrix, rows: Indices) -> Matrix:
    """With zeros in the other rows."""
    kept = np.isin(np.arange(A.shape[0]), rows)
    return A.with_values(A.data * kept[A.indices]) if isinstance(A, Sparse) else A * kept[:, None]
