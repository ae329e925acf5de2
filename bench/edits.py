"""Seeded sequences of changes that suit any regular matrix, however it is scaled."""

import contextlib

import numpy as np
from scipy.sparse import csc_array

import glpkbasis

# The names of the methods of a Factorization.
KINDS = ("replace_column", "replace_row", "rank_one", "append", "delete")

# A sequence ends once it has caused this many: its mean cost is known by then.
MOST_FACTORIZATIONS = 6

Pair = tuple[np.ndarray, np.ndarray]


def _largest(indices: np.ndarray, values: np.ndarray) -> Pair:
    """The four largest entries, in falling order. Copies of whole dense rows would soon swamp the matrix."""
    kept = np.argsort(-abs(values))[:4]
    return indices[kept], values[kept]


class Editor:
    """Draws changes from the rows and columns of a matrix, and tries them on a factorization."""

    def __init__(self, a: csc_array) -> None:
        self._columns, self._rows = a, csc_array(a.T)
        self._factor = glpkbasis.factorize(a)
        self._rng = np.random.default_rng(1)

    def sequence(self, kind: str, count: int) -> list[tuple[object, ...]]:
        """The arguments of up to `count` changes in a row. Those that would be refused are left out."""
        accepted = []
        for _ in range(count):
            line = int(self._rng.integers(min(self._columns.shape[0], self._factor.shape[0])))
            arguments = getattr(self, f"_{kind}")(line)
            with contextlib.suppress(glpkbasis.SingularMatrixError):
                getattr(self._factor, kind)(*arguments)
                accepted.append(arguments)
            if self._factor.stats.factorizations > MOST_FACTORIZATIONS:
                break
        return accepted

    def _varied(self, a: csc_array, k: int) -> Pair:
        """Column k with each entry changed by up to a tenth."""
        entries = slice(a.indptr[k], a.indptr[k + 1])
        return a.indices[entries], a.data[entries] * self._rng.uniform(0.9, 1.1, entries.stop - entries.start)

    def _replace_column(self, j: int) -> tuple[int, Pair]:
        return j, self._varied(self._columns, j)

    def _replace_row(self, i: int) -> tuple[int, Pair]:
        return i, self._varied(self._rows, i)

    def _cross(self, j: int) -> tuple[Pair, Pair, float]:
        """Parts of column j and of the row of its largest entry, both varied, and the size of that entry."""
        rows, values = _largest(*self._varied(self._columns, j))
        return (rows, values), _largest(*self._varied(self._rows, rows[0])), abs(values[0])

    def _rank_one(self, j: int) -> tuple[Pair, Pair]:
        """A tenth of an elimination step."""
        (rows, u), v, size = self._cross(j)
        return (rows, 0.1 * u / size), v

    def _append(self, j: int) -> tuple[Pair, Pair, float]:
        """The corner gives a pivot so large that the inverse does not grow."""
        column, row, size = self._cross(j)
        indices, x = self._factor.solve_sparse(*column)
        _, y = self._factor.solve_sparse(*row, "T")
        _, in_row, in_x = np.intersect1d(row[0], indices, return_indices=True)
        return column, row, float(row[1][in_row] @ x[in_x] + size * abs(x).max() * abs(y).max())

    def _delete(self, i: int) -> tuple[int, int]:
        """Row i, and the column that leaves the largest determinant."""
        indices, x = self._factor.solve_sparse([i], [1.0])
        return i, int(indices[np.argmax(abs(x))])
