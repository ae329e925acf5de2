"""The numerical rank of a matrix of any shape, from a sparse LU factorization with rook pivoting."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ._base import Indices, Stored
from ._binding import pivot_block
from ._sparse import MatrixLike


@dataclass(frozen=True, eq=False)
class Rank(Stored):
    """The result of `rank`. The `rank` rising `rows` and `columns` of A meet in a well-conditioned block.

    `condition` estimates the largest singular value of A over the least of that block.
    """

    rank: int
    rows: Indices
    columns: Indices
    condition: float


def rank(A: MatrixLike, tol: float | None = None) -> Rank:
    """The rank of any real or complex m by n matrix, with as many independent rows and columns.

    Singular values up to `tol` times the largest count as zero; the default is max(m, n, 32) times the
    machine epsilon. They are estimated, so the rank is the SVD's where they leave a gap at `tol`.

    >>> found = rank([[1, 0, 1], [0, 0, 0], [2, 0, 3]])
    >>> found.rank, found.rows, found.columns
    (2, array([0, 2]), array([0, 2]))
    """
    rows, columns, condition, _ = pivot_block(A, tol)
    return Rank(len(rows), np.sort(rows), np.sort(columns), condition)
