"""The order in which the rows are eliminated: as given while that is safe, and otherwise a safe one.

The first independent rows of a well-conditioned matrix can be dependent to rounding. Then rook pivoting picks
well-conditioned rows instead. They go first, in their given order or in its own, which keeps L sparse.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from .._base import Indices, cached_property
from .._binding import skeleton
from .._sparse import Matrix, Sparse, length
from ._dense import orthogonalize
from ._echelon import Echelon, RowOrder, UnsafeOrder
from ._pivots import PivotRule
from ._sparse_elimination import eliminate_sparse
from ._tuning import (
    FEW_DEPENDENT,
    PROVING_RESIDUAL,
    SAFE_WEIGHT,
    SOUND,
    TOLERABLE,
    doubt,
    probe,
    residual_tolerance,
)

Result = TypeVar("Result")


class RowOrders:
    """For a matrix with unit rows."""

    def __init__(self, A: Matrix, tol: float) -> None:
        self._A, self._tol = A, tol

    def require_safe(self, echelon: Echelon) -> None:
        """Raises UnsafeOrder unless the rows, taken as given, showed the rank and serve as a basis."""
        if not (np.delete(echelon.weights, echelon.rows) <= SAFE_WEIGHT).all():
            raise UnsafeOrder
        # A short solution for a random right-hand side proves the rows used independent.
        b = probe(len(echelon.weights))
        x = echelon.solve(b)
        miss = np.abs(b - self._A @ x)[echelon.rows].max(initial=0.0)
        proven = miss <= PROVING_RESIDUAL and doubt(length(x[:, 0]), self._tol) < 1
        if not proven and len(echelon.rows) != len(self._rook_rows):
            raise UnsafeOrder

    def safe(self) -> Iterator[RowOrder]:
        """The given order if it is safe, whatever the sets, and then `others`."""
        A, tol, m = self._A, self._tol, self._A.shape[0]
        try:
            with np.errstate(all="ignore"):
                if isinstance(A, Sparse):
                    judge: Echelon = eliminate_sparse(A, np.zeros(m, np.intc), PivotRule(1, A.shape), tol)
                else:
                    judge = orthogonalize(A, tol)
                self.require_safe(judge)
                self._require_sound(judge)
        except (np.linalg.LinAlgError, OverflowError):
            pass
        else:
            yield RowOrder(np.arange(m), judge.rows)
        yield from self.others()

    def _require_sound(self, judge: Echelon) -> None:
        """Rows may be as many as the rank and still be dependent. Then they miss a consistent system."""
        residual = self._A @ probe(self._A.shape[1])
        for _ in range(2):
            residual = residual - self._A @ judge.solve(residual)
        if not np.abs(residual).max(initial=0.0) <= SOUND * residual_tolerance(self._tol):
            raise UnsafeOrder

    def others(self) -> Iterator[RowOrder]:
        rows = self._rook_rows
        rest = np.delete(np.arange(self._A.shape[0]), rows)
        for first in (np.sort(rows), rows) if len(rest) <= FEW_DEPENDENT else (rows, np.sort(rows)):
            yield RowOrder(np.concatenate([first, rest]), first)

    @cached_property
    def _rook_rows(self) -> Indices:
        return skeleton(self._A, self._tol).rows


def most_accurate(
    orders: Iterable[RowOrder | None],
    attempt: Callable[[RowOrder | None], tuple[Result, float]],
    rule: PivotRule,
) -> Result:
    """The first sound result, or else the best that is tolerable.

    `attempt` gives a result with its error, in units of the error to expect. A list or a callable was written
    for one order, so it gets only the first.
    """
    best: list[Result] = []
    least = TOLERABLE
    failure: Exception = lost_accuracy()
    for order in orders:
        try:
            with np.errstate(all="ignore"):  # What overflows fails its check.
                result, error = attempt(order)
            if error <= least:
                best, least = [result], error
        except (np.linalg.LinAlgError, ValueError, OverflowError) as trouble:
            if rule.named:
                raise
            if type(trouble) is np.linalg.LinAlgError:
                failure = trouble
        if least <= SOUND or rule.named:
            break
    if not best:
        raise failure
    return best[0]


def lost_accuracy() -> np.linalg.LinAlgError:
    return np.linalg.LinAlgError("these pivots lose all accuracy; choose larger sets")
