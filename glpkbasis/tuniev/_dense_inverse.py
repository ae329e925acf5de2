"""Semi-inverses of a dense matrix, as products of thin matrices. The entries of A are at most 1."""

import numpy as np

from .._base import Floats
from .._sparse import length, unit_rows
from ._dense import orthogonalize
from ._pivots import PivotRule


def moore_penrose_factors(A: Floats, tol: float) -> tuple[list[Floats], int]:
    """The factors of pinv(A), and the rank."""
    U, singular, V = _truncated_svd(A, tol)
    return [V / singular, U.T], len(singular)


def normal_directions(A: Floats, exponent: int, rule: PivotRule, tol: float) -> Floats:
    """D from the rows of A'A, for the matrix A * 2**exponent.

    Reduced row s of A'A is u'A, where u is column s of A plus the combination of earlier columns that makes
    it orthogonal to A D'. Finding u first, to full accuracy, keeps the condition number from being squared.
    """
    C = _truncated_svd(A, tol)[0].T @ A  # C'C = A'A, with the rank decided.
    independent = orthogonalize(unit_rows(C.T)[0], tol).rows
    D = np.zeros((len(independent), A.shape[1]))
    # The rows of Q are an orthonormal basis of C D'. Those of P span the columns used, with P Q' = I.
    Q, P = np.zeros((2, len(independent), len(C)))
    for t, s in enumerate(independent):
        u = _orthogonal(C[:, s], Q[:t], P[:t])
        direction = rule.choose(s, t, u @ C, tol * length(u), 2 * exponent).direction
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
