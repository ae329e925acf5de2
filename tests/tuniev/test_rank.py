"""`glpkbasis.rank` and `tuniev.null_space`, against the singular value decomposition."""

import pickle

import numpy as np
import pytest
import scipy.sparse
from numpy.linalg import cond, matrix_rank, norm, svd
from numpy.testing import assert_allclose

import glpkbasis
from glpkbasis import tuniev

from .cases import HARD, both_forms, dense, graded, grid_laplacian, lp_matrix, queue, splines


def assert_revealed(A):
    found, N, full = glpkbasis.rank(A), tuniev.null_space(A).toarray(), dense(A)
    singular, rank = svd(full, compute_uv=False), matrix_rank(full)
    assert found.rank == rank == len(set(found.rows)) == len(set(found.columns))
    assert np.array_equal(np.delete(N, found.columns, axis=0), np.eye(full.shape[1] - rank))
    assert np.abs(full @ N).max(initial=0) <= 1e-12 * singular[0]
    if rank:
        least = svd(full[np.ix_(found.rows, found.columns)], compute_uv=False)[-1]
        assert least >= singular[rank - 1] / 1000
        assert 1 / 50 < found.condition * least / singular[0] < 50


@pytest.mark.parametrize("name", HARD)
def test_structures_that_hide_their_rank(name):
    assert_revealed(HARD[name])
    assert_revealed(scipy.sparse.csr_array(HARD[name].T))


def test_random_sparse_products_and_graded_matrices():
    rng = np.random.default_rng(1)
    for _ in range(25):
        m, n, inner = rng.integers(1, 90, 3)
        left, right = (scipy.sparse.random_array(s, density=0.1, rng=rng) for s in ((m, inner), (inner, n)))
        assert_revealed(left @ right)
        assert_revealed(graded(rng, m, n, min(m, n, inner), 10.0 ** rng.integers(10)))


@pytest.mark.parametrize("name", ["agg2", "boeing2", "e226", "israel", "scfxm1", "share2b"])
def test_lp_matrices_and_their_transposes(data, name):
    assert_revealed(A := lp_matrix(data, name))
    assert_revealed(A.T)


def test_long_fits_with_and_without_a_null_space():
    A = splines(600, 30)
    assert_revealed(A)
    assert_revealed(scipy.sparse.hstack([A, np.ones((600, 1))]))
    assert_revealed(scipy.sparse.hstack([A, np.zeros((600, 1))]))
    faint = A @ scipy.sparse.diags_array(np.r_[np.ones(29), 1e-8])
    assert [tuniev.null_space(faint, tol=tol).shape for tol in (None, 1e-5)] == [(30, 0), (30, 1)]


def test_each_of_many_singular_blocks_is_found():
    blocks = [HARD[name] for name in ("kahan", "triangle", "bidiagonal", "queue")] * 15
    A = scipy.sparse.block_diag([scipy.sparse.csc_array(block) for block in blocks])
    assert glpkbasis.rank(A).rank == A.shape[0] - len(blocks)


def test_large_bands_arrows_and_grids():
    n = 100_000
    spokes = scipy.sparse.hstack([np.ones((n, 1)), -scipy.sparse.eye_array(n)])
    assert glpkbasis.rank(splines(n, n // 10)).rank == n // 10
    for A in spokes.T @ spokes, grid_laplacian(60, np.random.default_rng(2)):
        assert_allclose(tuniev.null_space(A).toarray(), np.ones((A.shape[0], 1)), rtol=1e-8)


def test_the_null_vector_of_a_queue_is_its_stationary_distribution():
    (found,) = tuniev.null_space(queue(200, 0.5).T).toarray().T
    assert_allclose(found / found.sum(), 0.5 ** np.arange(1, 201), atol=1e-15)


@both_forms
@pytest.mark.parametrize("pivots", [2, "all", lambda s, row: np.argsort(abs(row))[-3:]])
def test_other_pivots_give_columns_of_the_complementary_projector(form, pivots):
    A = graded(np.random.default_rng(3), 8, 12, 5, 100)
    N = tuniev.null_space(form(A), pivots=pivots).toarray()
    complement = np.eye(12) - tuniev.eliminate(A, pivots=pivots).projector()
    assert N.shape == (12, 7) and cond(N) < 100 and norm(A @ N) < 1e-13
    assert all(norm(complement.T - column, axis=1).min() < 1e-12 for column in N.T)


@both_forms
@pytest.mark.parametrize("pivots", [1, 2])
@pytest.mark.parametrize("scale", [1e-290, 1, 1e308])
def test_tol_is_relative_to_the_largest_singular_value(form, pivots, scale):
    A = form(np.diag([1, 1e-6, 1e-18]) * scale)
    for tol, rank in (0, 3), (None, 2), (1e-3, 1):
        assert glpkbasis.rank(A, tol).rows.tolist() == list(range(rank))
        assert np.array_equal(tuniev.null_space(A, pivots=pivots, tol=tol).toarray(), np.eye(3)[:, rank:])


@both_forms
@pytest.mark.parametrize("pivots", [1, "all"])
@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (2, 3)])
def test_empty_and_zero_matrices(form, pivots, shape):
    found = pickle.loads(pickle.dumps(glpkbasis.rank(form(np.zeros(shape)))))
    assert (found.rank, found.rows.size, found.columns.size) == (0, 0, 0)
    assert np.array_equal(tuniev.null_space(form(np.zeros(shape)), pivots=pivots).toarray(), np.eye(shape[1]))


def test_duplicates_are_summed():
    A = scipy.sparse.csc_array(([5.0, 1, -5, 2], np.int32([1, 0, 1, 0]), np.int32([0, 3, 4])), shape=(2, 2))
    assert glpkbasis.rank(A).rank == 1 and A.indices.tolist() == [1, 0, 1, 0]


@pytest.mark.parametrize("function", [glpkbasis.rank, tuniev.null_space])
@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"A": [1, 2]}, ValueError, "two-dimensional"),
        ({"A": scipy.sparse.csc_array([[1, np.inf]])}, ValueError, r"A\[0, 1\]"),
        ({"A": glpkbasis.CSC(np.int32([0, 1]), np.int32([5]), [1.0], (2, 1))}, IndexError, "A.indices"),
        ({"A": glpkbasis.CSC([0, 0], [], [], (2**31, 1))}, ValueError, "too large"),
        ({"tol": 1}, ValueError, "tol"),
        ({"tol": "small"}, TypeError, "tol"),
    ],
)
def test_bad_arguments_are_named(function, arguments, error, message):
    with pytest.raises(error, match=message):
        function(**({"A": np.eye(2)} | arguments))
