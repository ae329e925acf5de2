"""pinv(B) for a sparse B with independent columns, by its normal equations or by an augmented system."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .. import Factorization, factorize
from .._base import Floats
from .._binding import SingularMatrixError
from .._sparse import Sparse, sum_by
from ._tuning import (
    AFFORDABLE_CONDITION,
    CONVERGED,
    GRAM_CONDITION,
    GRAM_FILL,
    MOST_NORMAL_SOLVES,
    SMALL_MATRIX,
)


@dataclass(frozen=True)
class NormalEquations:
    """Multiplies by pinv(B) = inv(B'B) B', or by its transpose.

    `factors` are of B'B with a unit diagonal, from which `scale` was taken out on both sides. Refinement
    with residuals from B itself wins back the digits that B'B loses.
    """

    B: Sparse
    scale: Floats
    factors: Factorization
    transposed: bool = False

    @property
    def T(self) -> NormalEquations:
        return replace(self, transposed=not self.transposed)

    def __matmul__(self, b: Floats) -> Floats:
        x = self._solve(b)
        for _ in range(MOST_NORMAL_SOLVES - 1):
            correction = self._solve(b - ((x.T @ self.B).T if self.transposed else self.B @ x))
            x += correction
            if has_converged(correction, x):
                break
        return x

    def _solve(self, b: Floats) -> Floats:
        scale = self.scale if b.ndim == 1 else self.scale[:, None]
        if self.transposed:
            return self.B @ (scale * self.factors.solve(scale * b))
        return scale * self.factors.solve(scale * (b.T @ self.B).T)


def normal_equations(B: Sparse) -> NormalEquations | None:
    """None if B'B is too full or too ill conditioned."""
    gram = B.T.unsorted_product(B, GRAM_FILL * (len(B.data) + SMALL_MATRIX))
    squares = sum_by(B.owner, B.data**2, B.shape[1])
    if gram is None or squares.min() < np.finfo(float).tiny ** 0.5:
        return None
    scale = squares**-0.5
    gram.data *= scale[gram.indices] * np.repeat(scale, np.diff(gram.indptr))
    try:
        factors = factorize(gram)
    except SingularMatrixError:
        return None
    return NormalEquations(B, scale, factors) if factors.condest() <= GRAM_CONDITION else None


def has_converged(correction: Floats, x: Floats) -> bool:
    return bool((np.abs(correction).max(axis=0) <= CONVERGED * np.abs(x).max(axis=0)).all())


def augmented_diagonal(condition: float) -> float:
    """The augmented matrix has a condition of about max(1 / a, a condition**2). A larger a gives less fill."""
    least = 1.0 / condition
    return min(max(least, AFFORDABLE_CONDITION * least**2), 1.0)


def augmented(B: Sparse, diagonal: float) -> Sparse:
    """[[diagonal I, B], [B', 0]]."""
    (m, n), count = B.shape, len(B.data)
    start = np.concatenate([B.T.indptr + np.arange(m + 1), B.indptr[1:] + m + count])
    index, value = np.empty(m + 2 * count, np.intp), np.empty(m + 2 * count)
    below = np.arange(1, count + 1) + B.T.owner
    index[start[:m]], index[below], index[m + count :] = np.arange(m), m + B.T.indices, B.indices
    value[start[:m]], value[below], value[m + count :] = diagonal, B.T.data, B.data
    return Sparse(start, index, value, m + n)
