"""Matrices for the tests of Tuniev's methods."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from scipy.interpolate import BSpline

from glpkbasis import read_mps

from . import exact

both_forms = pytest.mark.parametrize("form", [np.array, scipy.sparse.csr_array], ids=["dense", "sparse"])


def dense(A):
    return A if isinstance(A, np.ndarray) else A.toarray()


def read(data, name):
    return scipy.sparse.csc_array(scipy.io.mmread(data / "matrices" / f"{name}.mtx.gz"), dtype=float)


def integers(rng, m, n, rank):
    """A matrix of exactly this rank whose dependent rows come anywhere. Ties in size are unlikely."""
    rows = rng.integers(-999, 1000, (rank, n))
    combinations = rng.integers(-2, 3, (m - rank, rank))
    return rng.permutation(np.vstack([rows, combinations @ rows])).astype(float)


def graded(rng, m, n, rank, condition):
    U, V = (np.linalg.qr(rng.standard_normal((size, rank)))[0] for size in (m, n))
    return (U * np.geomspace(1, 1 / condition, rank)) @ V.T


def wilkinson(n):
    W = np.eye(n) - np.tril(np.ones((n, n)), -1)
    W[:, -1] = 1
    return W


def grid_laplacian(side, rng):
    path = scipy.sparse.eye_array(side - 1, side) - scipy.sparse.eye_array(side - 1, side, k=1)
    identity = scipy.sparse.eye_array(side)
    edges = scipy.sparse.vstack([scipy.sparse.kron(path, identity), scipy.sparse.kron(identity, path)])
    return (edges.T @ scipy.sparse.diags_array(rng.uniform(0.1, 1, edges.shape[0])) @ edges).tocsc()


def lp_matrix(data, name):
    return read_mps(data / "netlib" / f"{name}.mps.gz").A.to_scipy()


def splines(m, n):
    """n cubic B-splines at m equally spaced points. With m >= 2 n the condition number is about 5."""
    return BSpline.design_matrix(np.linspace(0, 1, m), np.r_[[0] * 3, np.linspace(0, 1, n - 2), [1] * 3], 3)


def queue(n, rate):
    """A Markov generator with drift."""
    Q = rate * np.eye(n, k=1) + np.eye(n, k=-1)
    return Q - np.diag(Q.sum(axis=1))


HARD = {
    "spline": splines(100, 10).toarray(),
    "long spline": splines(120, 30).toarray(),
    "monomials": np.vander(np.linspace(0, 1, 80), 8),
    "chebyshev": np.polynomial.chebyshev.chebvander(np.linspace(-1, 1, 70), 14),
    "queue": queue(60, 3.0),
    "transposed queue": queue(60, 0.3).T,
    "kahan": (np.eye(80) - 0.5 * np.triu(np.ones((80, 80)), 1)) * 0.866 ** np.arange(80)[:, None],
    "bidiagonal": np.eye(70) - 2 * np.eye(70, k=1),
    "wide bidiagonal": np.eye(70, 71) - 2 * np.eye(70, 71, k=1),
    "triangle": np.eye(64) - np.triu(np.ones((64, 64)), 1),
}


def pivots_of(kind, rng, rows, n):
    """A value for `pivots`, and the same rule for the exact tableau."""
    if kind == "all":
        return "all", exact.everything
    if kind == "list":
        sets = [sorted(rng.choice(n, max(n - 2, 1), replace=False).tolist()) for _ in range(rows)]
        return sets, exact.given(sets)
    if kind == "callable":

        def choose(s, row):
            return sorted({int(np.argmax(abs(row))), s % n})

        return choose, choose
    return kind, exact.largest(kind)


every_kind = pytest.mark.parametrize("kind", ["all", 1, 3, "list", "callable"])
every_shape = pytest.mark.parametrize(
    ("m", "n", "rank"), [(4, 8, 4), (5, 5, 5), (6, 8, 3), (8, 6, 4), (7, 4, 4)]
)


def shaped_case(kind, m, n, rank, sets):
    """A generator, a matrix, and pivots for so many rows in both spellings."""
    rng = np.random.default_rng([m, n, rank])
    A = integers(rng, m, n, rank)
    return (rng, A, *pivots_of(kind, rng, sets, n))
