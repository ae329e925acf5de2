"""Gauss-Jordan elimination with a pivot vector, and the special solution that it leads to."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from .._base import Floats, Indices, Stored, cached_property
from .._sparse import CSC, Matrix, MatrixLike, Sparse, VectorLike, as_csc, as_right_sides, public
from ._arguments import as_engine, as_matrix
from ._echelon import Echelon
from ._extended import Engine
from ._pivots import PivotRule, Pivots
from ._system import System
from ._tuning import probe


@dataclass(frozen=True, eq=False)
class Elimination(Stored):
    """The result of `eliminate`. Its matrices are `CSC` if A was sparse, and arrays otherwise.

    `rows` are the `rank` independent rows R, in the order taken. Row rows[t] has the set of columns sets[t],
    and its pivot vector, at length 1, is row t of `directions`, D. `x` is the special solution, or None
    without b.
    """

    rank: int
    rows: Indices
    sets: list[Indices] = field(repr=False)
    directions: Floats | CSC = field(repr=False)
    x: Floats | None
    _echelon: Echelon = field(repr=False)
    _b: Floats = field(repr=False)
    _system: System | None = field(default=None, repr=False)

    @property
    def order(self) -> Indices:
        """All m rows in the order taken. That is 0, 1, 2, ... unless it was unsafe."""
        return self._echelon.row_order()

    @cached_property
    def tableau(self) -> Floats | CSC:
        """The final tableau T, of the shape of [A | b], with zeros in the dependent rows."""
        T, D, rows = self._echelon.tableau(self._b), self._echelon.D, self._echelon.rows
        padding = np.zeros((self._b.shape[1], 1))
        return self._checked(T, lambda x: D.T @ (T @ np.vstack([x, padding]))[rows])

    def projector(self) -> Floats | CSC:
        """The n by n matrix D' T[R, :n], which takes any solution to the special one."""
        P = self._echelon.projector()
        return self._checked(P, lambda x: P @ x)

    def _checked(self, result: Matrix, project: Callable[[Floats], Floats]) -> Floats | CSC:
        if self._system is not None:
            x = probe(self.directions.shape[1])
            self._system.check_null(x - project(x))
        return _in_form(result, isinstance(self.directions, CSC))


def eliminate(
    A: MatrixLike,
    b: VectorLike | None = None,
    *,
    pivots: Pivots = "all",
    tol: float | None = None,
    basis: Engine = "auto",
) -> Elimination:
    """Eliminates the rows of [A | b] in turn, each with a pivot vector: its part in a set of columns.

    A is m by n, of any rank, dense or sparse; b is None, or of shape (m,) or (m, k). `pivots` gives the sets:

    - "all": every column, which leads to the solution of least norm;
    - an int k: the k largest entries of the reduced row; 1 leads to a basic solution;
    - a list of column lists, one for each row, or a shorter one that the independent rows use in turn;
    - a callable (s, row) -> columns, called with the number and the reduced entries of each independent row.

    A row is dependent, and skipped, if changing the rows by `tol` times their lengths can make it zero.
    Raises InconsistentSystemError if its right-hand side is not zero too, and ValueError if a row is zero
    on its set only. The rows are taken as given unless that loses accuracy; see `Elimination.order`.

    With `basis="scfint"` the steps are column replacements in a `bflib.SCFINT`, also for a dense A.

    >>> eliminate([[1, 1, 1], [2, 2, 2], [1, 0, 0]], pivots=1).rows
    array([0, 2])
    """
    matrix = as_matrix(A)
    system = _system(matrix, tol, basis)
    m = system.A.shape[0]
    rhs = np.empty((m, 0)) if b is None else as_right_sides(b, m, "b")
    rule = PivotRule(pivots, system.A.shape)
    echelon = system.eliminate(rule)
    x = None if b is None else system.special_solution(echelon, rhs, rule.full)
    rows, directions = echelon.rows.copy(), _in_form(echelon.D, isinstance(matrix, Sparse))
    return Elimination(len(rows), rows, echelon.sets, directions, x, echelon, system.scaled(rhs), system)


def solve(
    A: MatrixLike, b: VectorLike, *, pivots: Pivots = "all", tol: float | None = None, basis: Engine = "auto"
) -> Floats:
    """The special solution of A x = b, of shape (n,) or (n, k). Arguments and errors are `eliminate`'s.

    >>> solve([[1, 1, 1], [1, 0, 0]], [0, 1], pivots=[[0, 2], [1]]).round(12)
    array([ 1., -2.,  1.])
    """
    system = _system(as_matrix(A), tol, basis)
    rhs = as_right_sides(b, system.A.shape[0], "b")
    rule = PivotRule(pivots, system.A.shape)
    if rule.full and isinstance(system.A, Sparse) and basis == "auto":
        return system.least_norm(rhs)  # Full sets would fill D, which is not asked for.
    return system.special_solution(system.eliminate(rule), rhs, rule.full)


def _system(A: Matrix, tol: float | None, basis: Engine) -> System:
    """Only sparse elimination has a pseudo-basis."""
    if as_engine(basis) == "scfint" and not isinstance(A, Sparse):
        A = Sparse.of(as_csc(A, "A"))
    return System(A, tol, basis)


def _in_form(A: Matrix, sparse: bool) -> Floats | CSC:
    return A.toarray() if isinstance(A, Sparse) and not sparse else public(A)
