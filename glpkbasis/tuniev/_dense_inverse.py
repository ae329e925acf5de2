"""Semi-inverses of a dense matrix, as products of thin matrices. The entries of A are at most 1."""

import numpy as np

from .._base import Floats, Indices
from .._sparse import length
from ._pivots import PivotRule


def moore_penrose_factors(A: Floats, tol: float) -> tuple[list[Floats], int]:
    """The factors of pinv(A), and the rank."""
    U, singular, V = _truncated_svd(A, tol)
    return [V / singular, U.T], len(singular)


class NormalRows:
    """The rows of A'A, for the matrix A * 2**exponent. `row_basis` is a C with C'C = A'A and `rank` rows."""

    def __init__(self, A: Floats, exponent: int, tol: float) -> None:
        U, singular, _ = _truncated_svd(A, tol)
        self.row_basis, self.rank, self._exponent, self._tol = U.T @ A, len(singular), exponent, tol
        self.condition = float(singular[0] / singular[-1]) if self.rank else 1.0

    def directions(self, rows: Indices, rule: PivotRule) -> Floats:
        """D from these rows, which are independent.

        Reduced row s is u'C, where u is column s of C plus the combination of earlier columns that makes it
        orthogonal to C D'. Finding u first, to full accuracy, keeps the condition number from being squared.
        """
        C = self.row_basis
        D = np.zeros((len(rows), C.shape[1]))
        # The rows of Q are an orthonormal basis of C D'. Those of P span the columns used, with P Q' = I.
        Q, P = np.zeros((2, len(rows), len(C)))
        for t, s in enumerate(rows.tolist()):
            u = _orthogonal(C[:, s], Q[:t], P[:t])
            direction = rule.choose(s, t, u @ C, self._tol * length(u), 2 * self._exponent).direction
            D[t, direction.index] = direction.value
            q = _orthogonal(C @ D[t], Q[:t], Q[:t])
            Q[t] = q / length(q)
            P[t] = u / (u @ Q[t])
            P[:t] -= np.outer(P[:t] @ Q[t], P[t])
        return D


def orthonormal_columns(D: Floats) -> Floats:
    """A basis of the row space of D. It is exactly zero where D is."""
    used = D.any(axis=0)
    basis = np.zeros(D.shape[::-1])
    basis[used] = np.linalg.qr(D[:, used].T)[0]
    return basis


def _orthogonal(x: Floats, Q: Floats, P: Floats) -> Floats:
    """x plus the combination of rows of P that makes it orthogonal to Q. A second pass mends the first."""
    x = x - (Q @ x) @ P
    return x - (Q @ x) @ P


def _truncated_svd(A: Floats, tol: float) -> tuple[Floats, Floats, Floats]:
    U, singular, Vt = np.linalg.svd(A, full_matrices=False)
    rank = np.count_nonzero(singular > tol * singular.max(initial=0.0))
    return U[:, :rank], singular[:rank], Vt[:rank].T
