"""The paper's tableau in exact fractions.

Square roots are avoided by leaving each pivot vector d at its own length and dividing its row by d . d.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np


def fractions(A):
    A = np.asarray(A)
    return np.array([Fraction(entry) for entry in A.ravel().tolist()], object).reshape(A.shape)


def everything(s, row):
    return range(len(row))


def largest(k):
    return lambda s, row: sorted(sorted(np.flatnonzero(row), key=lambda j: -abs(row[j]))[:k])


def given(sets):
    return lambda s, row: sets[s]


def on_set(row, columns):
    return np.array([entry if j in columns else Fraction(0) for j, entry in enumerate(row)], object)


@dataclass
class Tableau:
    """`D` and `T` are rounded, and scaled as in the paper. `X` is exact."""

    rows: list
    sets: list
    D: np.ndarray
    T: np.ndarray
    X: np.ndarray


def gauss_jordan(A, B, choose):
    m, n = np.shape(A)
    T = np.hstack([fractions(A), fractions(B).reshape(m, -1)])
    rows, sets, D = [], [], []
    for s in range(m):
        if not T[s, :n].any():
            continue
        columns = list(choose(s, T[s, :n]))
        d = on_set(T[s, :n], columns)
        T[s] /= d @ d
        for i in range(m):
            if i != s:
                T[i] -= (T[i, :n] @ d) * T[s]
        rows.append(s)
        sets.append(columns)
        D.append(d)
    D = np.array(D, object).reshape(len(rows), n)
    lengths = np.linalg.norm(D.astype(float), axis=1)[:, None]
    rounded = T.astype(float)
    rounded[rows] *= lengths
    return Tableau(rows, sets, D.astype(float) / lengths, rounded, D.T @ T[rows])


def semi_inverse(A, choose):
    """The special solution of A'A X = A'."""
    A = fractions(A)
    return gauss_jordan(A.T @ A, A.T, choose).X[:, A.shape[1] :].astype(float)


def downward(A, choose):
    """L, U and the growth factor, rounded."""
    U = fractions(A)
    L = fractions(np.eye(len(U)))
    peak = start = abs(U).max()
    for t in range(len(U)):
        if U[t].any():
            d = on_set(U[t], list(choose(t, U[t])))
            for i in range(t + 1, len(U)):
                L[i, t] = (U[i] @ d) / (d @ d)
                U[i] -= L[i, t] * U[t]
            peak = max(peak, abs(U).max())
    return L.astype(float), U.astype(float), float(peak / start)
