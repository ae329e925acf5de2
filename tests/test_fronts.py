"""Bands, meshes and networks, which are eliminated along the diagonal, with whatever may disturb that."""

import os

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse.linalg import splu

from glpkbasis import CSC, SingularMatrixError, factorize
from tests.support import BACKWARD_ERROR, assert_solves, backward_error, directions, grid_laplacian

SEEDS = range(20 * int(os.environ.get("GLPKBASIS_SEEDS", 2)))


def disturbed(seed):
    """A dense array. Its seed chooses the shape, the strength of the diagonal, and some flaws."""
    random = np.random.default_rng(seed)
    n = int(random.integers(210, 330))
    if seed % 7 < 2:
        below, above = random.integers(1, [5, 24][seed % 7], 2)
        pattern = np.tri(n, k=above) - np.tri(n, k=-below - 1)
    elif seed % 7 == 2:
        pattern = np.maximum(np.eye(n), (np.tri(n, k=30) - np.tri(n, k=-30)) * (random.random((n, n)) < 0.2))
    elif seed % 7 < 6:
        pattern, ends = np.eye(n), np.r_[1:n, random.integers(1, n, n // 2)]
        pattern[ends, random.integers(ends)] = 1
        pattern = np.maximum(pattern, pattern.T)
    else:
        pattern = np.kron(grid_laplacian(10).toarray() != 0, np.ones((4, 4)))[:n, :n]
    A = pattern * random.normal(size=(n, n)) * (random.random((n, n)) < random.choice([1, 1, 0.8]))
    if seed % 3 == 0:
        A = A * np.exp(2j * np.pi * random.random((n, n)))
    A += np.diag(random.choice([2, 5, 50]) * np.sqrt(pattern.sum(axis=0)))
    for flaw in random.integers(9, size=3):
        k, some = random.integers(n), random.integers(n - 1, size=12)
        if flaw == 0:
            A[k] += random.normal(size=n) / 8
        elif flaw == 1:
            A[:, k] += random.normal(size=n) / 8
        elif flaw == 2:
            A[some] = np.eye(n)[some]
        elif flaw == 3:
            A[:, some] = np.eye(n)[:, some]
        elif flaw == 4:
            for i in some:
                A[[i, i + 1]] = A[[i + 1, i]]
        elif flaw == 5:
            A[:k, k:] = A[k:, :k] = 0
        elif flaw == 6:
            A *= 2.0 ** random.integers(-6, 7, (n, 1))
    return A


def unsorted(A, random):
    """The same matrix, with the entries of each column in a random order."""
    order = np.lexsort((random.random(A.nnz), np.repeat(np.arange(A.shape[1]), np.diff(A.indptr))))
    return CSC(A.indptr, A.indices[order], A.data[order], A.shape)


@pytest.mark.parametrize("seed", SEEDS)
def test_panels_solve_unpack_and_change(seed):
    A, method = disturbed(seed), "btf" if seed % 5 == 0 else "lu"
    F, b = factorize(A, method=method), np.cos(np.arange(len(A)))
    x, before = F.solve(b), F.stats.factor_nonzeros
    assert backward_error(A, x, b) <= BACKWARD_ERROR
    for trans, M in directions(A):
        for k in 3, 25:
            assert backward_error(M, F.copy().solve(M[:, :k], trans), M[:, :k]) <= BACKWARD_ERROR
    assert_array_equal(F.copy().solve(b), x)
    with F.trial():
        F.replace_row(3, A[3] + A[4])
    assert_array_equal(F.solve(b), x)
    assert F.stats.factor_nonzeros == before

    L, U, rows, columns = F.factors()
    L, U = L.to_scipy(), U.to_scipy()
    assert (abs(L @ U - A[rows][:, columns]) <= 1e-13 * (abs(L) @ abs(U)).toarray().max()).all()
    for j in range(5, len(A), 70):
        assert_solves(F, A)
        A[:, j] += A[:, j - 5]
        F.replace_column(j, A[:, j])
    for _ in range(2):
        F.refactorize(sparse.csc_array(A))
        assert_solves(F, A)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_the_order_of_the_stored_entries_does_not_matter(seed):
    A, random = sparse.csc_array(disturbed(seed)), np.random.default_rng(seed)
    assert_solves(factorize(unsorted(A, random)), A)


@pytest.mark.parametrize("seed", range(6))
def test_controlled_sources_move_the_diagonal_of_a_circuit(seed):
    """The current of a source is a column singleton, which leaves its row to the node that it drives. Sources
    that sense each other make chains of those. A rail meets many nodes, and in half the cases all."""
    random, n, sources = np.random.default_rng(seed), 600, 40
    rail = random.choice(np.arange(1, n), [60, n - 1][seed % 2], replace=False)
    ends = np.r_[1:n, rail], np.r_[np.maximum(np.arange(1, n) - random.integers(1, 6, n - 1), 0), 0 * rail]
    W = sparse.coo_array((random.integers(1, 9, len(ends[0])), ends), shape=(n, n))
    G = sparse.diags_array((W + W.T).sum(axis=0) + 1.0) - W - W.T
    driven = random.choice(np.arange(1, 3 * sources), sources, replace=False)
    B = sparse.eye_array(n, format="csc")[:, driven]
    gains = sparse.eye_array(n, format="csc")[:, driven + random.integers(1, 4, sources)] / 2
    A = sparse.block_array([[G, B], [(B - gains).T, None]], format="csc")
    jumbled = unsorted(A, random)
    x = random.integers(-9, 10, n + sources)
    for given in A, jumbled:
        F = factorize(given)
        assert_allclose(F.solve(A @ x), x, rtol=0, atol=1e-9)
        assert_allclose(F.solve(A.T @ x, "T"), x, rtol=0, atol=1e-9)
        assert F.stats.factor_nonzeros <= splu(A).nnz


@pytest.mark.parametrize("seed", SEEDS)
def test_dependent_lines_lower_the_rank(seed):
    A, random = disturbed(seed), np.random.default_rng(seed)
    lost = random.choice(np.arange(5, len(A), 7), random.integers(1, 4), replace=False)
    lines = A if seed % 8 < 4 else A.T
    for k in lost:
        lines[k] = random.integers(2) * lines[k - 1] + random.integers(2) * lines[k - 2] / 4
    with pytest.raises(SingularMatrixError) as caught:
        factorize(A)
    assert caught.value.rank == len(A) - len(lost)
    F = factorize(A, repair=True)
    assert_solves(F, F.matrix().toarray())


@pytest.mark.parametrize("leak", [0, 1e-9])
def test_a_small_last_pivot_is_judged_on_the_panels(leak):
    A = grid_laplacian(30)
    A.data = np.random.default_rng(0).uniform(0.1, 1, A.nnz)
    A -= sparse.diags_array(A.sum(axis=0) + leak * np.eye(900)[7])
    assert len(factorize(A, repair=True).repaired) == (leak == 0)


def test_a_first_factorization_holds_little_more_than_its_values():
    F = factorize(grid_laplacian(20, 3))
    for trans in "NT":
        F.solve(np.ones((8000, 4)), trans)
    assert F.stats.bytes < 24 * F.stats.factor_nonzeros


def test_a_full_threshold_bounds_the_multipliers_in_fronts():
    A = grid_laplacian(40)
    A.data = np.random.default_rng(0).uniform(1, 2, A.nnz)
    assert np.abs(factorize(A, pivot_tol=1).factors()[0].data).max() <= 1
