"""Matrices and checks that the tests share."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from scipy import sparse

ROOT = Path(__file__).resolve().parents[1]

# These LPs of Netlib take seconds each, so only the benchmarks run them.
SLOW_LPS = ("dfl001", "fit2p", "maros-r7", "pilot87")

# The accuracy that the manual promises for a solve, dense or sparse.
BACKWARD_ERROR = 1e-12


def backward_error(A, x, b):
    """|A x - b| / (|A| |x| + |b|), in the infinity norm."""
    scale = abs(A).sum(axis=1).max() * np.abs(x).max() + np.abs(b).max()
    return np.abs(A @ x - b).max() / scale


def directions(A):
    return [("N", A), ("T", A.T), *([("H", A.conj().T)] if A.dtype.kind == "c" else [])]


def assert_solves(F, A, bound=BACKWARD_ERROR):
    """Dense and sparse solves, in all directions, are those of the NumPy or SciPy matrix A."""
    assert F.shape == A.shape
    n = A.shape[0]
    if n == 0:
        return
    random = np.random.default_rng(n)
    for trans, M in directions(A):
        for b in random.normal(size=n), M @ random.normal(size=n):
            assert backward_error(M, F.solve(b, trans), b) <= bound
        b = scattered([random.integers(n)], [1.0], n)
        x = scattered(*F.solve_sparse(np.flatnonzero(b), [1.0], trans), n)
        assert backward_error(M, x, b) <= bound


def assert_holds(F, A):
    """F holds exactly the dense matrix A, and solves with it."""
    np.testing.assert_array_equal(F.matrix().toarray(), A)
    assert_solves(F, np.asarray(A, F.dtype))


def assert_alike(actual, expected, atol):
    """Close, and of the same shape and type. NumPy 1 has no `assert_allclose(strict=True)`."""
    assert (actual.shape, actual.dtype) == (expected.shape, expected.dtype)
    np.testing.assert_allclose(actual, expected, atol=atol)


def scattered(indices, values, n):
    dense = np.zeros(n, np.result_type(np.asarray(values), float))
    dense[indices] = values
    return dense


def regular_matrix(n, seed=0, entries_a_column=3):
    """A well-conditioned dense array, mostly zero, whose large entries are off the diagonal."""
    random = np.random.default_rng(seed)
    A = random.uniform(-1, 1, (n, n)) * (random.random((n, n)) * n < entries_a_column)
    A += np.diag(1 + np.abs(A).sum(axis=0))
    return A[random.permutation(n)]


def nearly_singular(condition, seed):
    """A dense array of order 4, whose last column is close to a combination of the others."""
    random = np.random.default_rng(seed)
    A = random.normal(size=(4, 4))
    A[:, 3] = A[:, :3] @ random.normal(size=3) + A[:, 3] / condition
    return A


def assert_solves_for_its_own_lines(F, A):
    """These right-hand sides have small solutions, which do not hide an error as large ones do."""
    for trans, M in ("N", A), ("T", A.T):
        for b in M.T:
            x = scattered(*F.solve_sparse(np.arange(len(b)), b, trans), len(b))
            assert backward_error(M, x, b) <= BACKWARD_ERROR
            assert backward_error(M, F.solve(b, trans), b) <= BACKWARD_ERROR


def grid_laplacian(side, dimensions=2):
    """The Laplacian of a grid whose boundary is grounded."""
    A = line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side))
    for _ in range(dimensions - 1):
        A = sparse.kronsum(A, line)
    return sparse.csc_array(A)


def graph_laplacian(edges, weights, n):
    A = np.zeros((n, n))
    for (i, j), weight in zip(edges, weights, strict=True):
        A[[i, j], [i, j]] += weight
        A[[i, j], [j, i]] -= weight
    return A


def run_python(*arguments):
    """What a new interpreter prints. It must succeed."""
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return done.stdout


def c_test_names(folder):
    files = sorted(folder.glob("*.c"))
    return [name for file in files for name in re.findall(r"^TEST\((\w+)\)", file.read_text(), re.M)]


def assert_c_test_passes(program, name):
    """It must print nothing but its own line."""
    run = subprocess.run([program, name], capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr) == (0, "")
    assert re.fullmatch(rf"ok {name} \(\S+ s\)\n", run.stdout)
