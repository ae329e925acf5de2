"""Factorizing and solving, before any change."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from glpkbasis import SingularMatrixError, factorize
from tests.support import (
    assert_alike,
    assert_holds,
    assert_solves,
    assert_solves_for_its_own_lines,
    backward_error,
    graph_laplacian,
    grid_laplacian,
    nearly_singular,
    regular_matrix,
    scattered,
)


def weighted_laplacian(n):
    """Singular, since its rows sum to zero, though not after rounding."""
    random = np.random.default_rng(n)
    edges = [(i, random.integers(i)) for i in range(1, n) for _ in range(2)]
    return graph_laplacian(edges, random.choice([0.1, 0.7, 0.3], len(edges)), n)


def badly_scaled(A, seed):
    """A with rows and columns scaled by 1e-12 to 1e12, and the two scales."""
    rows, columns = 10 ** np.random.default_rng(seed).uniform(-12, 12, (2, len(A)))
    return rows[:, None] * A * columns, rows, columns


SINGULAR = {
    "structural": [[2, 0, 0], [5, 0, 0], [0, 3, 7]],
    "zero": np.zeros((4, 4)),
    "zero of order 1": [[0]],
    "empty row": [[1, 2, 3], [0, 0, 0], [4, 5, 7]],
    "empty column": [[1, 0, 3], [2, 0, 5], [4, 0, 7]],
    "rank one": np.outer([1, 0.1, 0.7, 3], [0.3, 2, 1.1, 5]),
    "singular blocks that the coupling lifts": [[1, 1, 1, 0], [1, 1, 0, 0], [0, 0, 1, 1], [0, 0, 1, 1]],
    "regular only by a last bit, with exact arithmetic": [[0, -3, 1e-16], [1, 0, -1], [2, -4, -2]],
    "small Laplacian": weighted_laplacian(5),
    "large Laplacian": weighted_laplacian(300),
}


@pytest.mark.parametrize("n", [1, 2, 7, 60, 300])
@pytest.mark.parametrize("entries_a_column", [1, 3, 300])
def test_solutions_are_numpys(setting, n, entries_a_column):
    A = regular_matrix(n, entries_a_column=entries_a_column)
    F = factorize(A, **setting)
    assert_holds(F, A)
    for k in 0, 1, 3, 8, 21:
        B = np.random.default_rng(k).normal(size=(n, k))
        assert_alike(F.solve(B), np.linalg.solve(A, B), atol=1e-13)
        assert_alike(F.solve(B, trans="T"), np.linalg.solve(A.T, B), atol=1e-13)


def test_a_sparse_solve_lists_each_non_zero_once(setting):
    A = regular_matrix(200, entries_a_column=1)
    F = factorize(A, **setting)
    for i in range(200):
        indices, values = F.solve_sparse([i], [1.0])
        assert len(set(indices)) == len(indices) < 200 and values.all()
        assert_allclose(A @ scattered(indices, values, 200), np.eye(200)[i], atol=1e-14)
    assert [len(part) for part in F.solve_sparse([], [])] == [0, 0]


def test_a_result_outlives_later_solves_and_the_object():
    F = factorize(np.diag([2.0, 4.0]))
    first, second = F.solve_sparse([0], [1.0]), F.solve_sparse([1], [1.0])
    del F
    assert_array_equal([first, second], [[[0], [0.5]], [[1], [0.25]]])


@pytest.mark.parametrize("name", SINGULAR)
def test_a_singular_matrix_is_refused_with_its_rank(setting, name):
    A = np.array(SINGULAR[name], float)
    with pytest.raises(np.linalg.LinAlgError) as caught:
        factorize(A, **setting)
    error, rank = caught.value, np.linalg.matrix_rank(A)
    assert isinstance(error, SingularMatrixError)
    assert error.rank == rank and f"rank {rank} of {len(A)}" in str(error)
    rest = np.delete(np.delete(A, error.rows, 0), error.columns, 1)
    assert rest.shape == (rank, rank) and (rank == 0 or np.linalg.matrix_rank(rest) == rank)


@pytest.mark.parametrize("name", SINGULAR)
def test_repair_puts_in_unit_columns(setting, name):
    A = np.array(SINGULAR[name], float)
    F = factorize(A, repair=True, **setting)
    assert len(F.repaired) == len(A) - np.linalg.matrix_rank(A)
    for column, row in F.repaired:
        A[:, column] = np.eye(len(A))[row]
    assert np.linalg.matrix_rank(A) == len(A)
    assert_holds(F, A)
    F.refactorize(np.eye(2))
    assert F.repaired == []


def test_stored_zeros_do_not_hide_a_singular_structure(setting):
    A = sparse.csc_array(np.ones((3, 3)))
    A.data[:] = [2, 5, 0, 0, 0, 3, 0, 0, 7]
    with pytest.raises(SingularMatrixError, match="rank 2 of 3"):
        factorize(A, **setting)


@pytest.mark.parametrize("seed", range(5))
def test_scaling_keeps_a_regular_matrix_regular(setting, seed):
    A = regular_matrix(80, seed)
    scaled, rows, columns = badly_scaled(A, seed)
    F = factorize(scaled, **setting)
    assert_solves(F, scaled, 1e-15)
    b = np.random.default_rng(seed).normal(size=80)
    assert_allclose(F.solve(rows * b) * columns, np.linalg.solve(A, b), atol=1e-11)


@pytest.mark.parametrize("seed", range(5))
def test_scaling_keeps_a_singular_matrix_singular(setting, seed):
    with pytest.raises(SingularMatrixError, match="rank 39 of 40"):
        factorize(badly_scaled(weighted_laplacian(40), seed)[0], **setting)


def test_columns_that_differ_in_the_thirteenth_digit_are_independent(setting):
    A = np.array(
        [
            [1.9075337167188176, 0.892192505305416, -0.546871629165721, 1.9075337167188176],
            [0.1977817424400289, 1.0, -0.81796996952295, 0.1977817424400289],
            [-0.655636149794003, 0.0, 2.022472700559695, -0.655636149794003],
            [-0.28685483610072604, -0.4264163321310336, 0.2852388054763745, -0.28685483610062606],
        ]
    )
    assert_solves(factorize(A, **setting), A)


@pytest.mark.parametrize("size", [1e-300, 1e-200, 1e200, 1e300])
def test_size_alone_is_not_singularity(setting, size):
    for A in np.eye(5), regular_matrix(5):
        F = factorize(size * A, **setting)
        assert_allclose(F.solve(size * A.sum(axis=1)), np.ones(5), rtol=1e-14)
        assert F.slogdet()[1] == pytest.approx(np.linalg.slogdet(A)[1] + 5 * np.log(size))


@pytest.mark.parametrize("transposed", [False, True])
def test_wilkinsons_growth_matrix_is_solved_accurately(setting, transposed):
    A = np.eye(60) - np.tri(60, k=-1)
    A[:, -1] = 1
    A = A.T if transposed else A
    F = factorize(A, **setting)
    x = np.random.default_rng(0).normal(size=60)
    assert_allclose(F.solve(A @ x), x, atol=1e-11)
    assert_solves(F, A)


@pytest.mark.parametrize("condition", [1e4, 1e8, 1e12])
def test_ill_conditioning_does_not_raise_the_backward_error(setting, condition):
    for seed in range(30):
        A = nearly_singular(condition, seed)
        assert_solves_for_its_own_lines(factorize(A, **setting), A)


@pytest.mark.parametrize("seed", range(5))
def test_ill_conditioning_does_not_hide_growth(seed):
    """Wilkinson's matrix grows too little for stricter pivots, and the other block makes solutions huge."""
    n, random = 16, np.random.default_rng(seed)
    W = np.eye(n) - np.tri(n, k=-1) * random.uniform(0.97, 1, (n, n)) + 1e-30 * np.tri(n, k=-1).T
    W[:, -1] = random.uniform(0.9, 1, n)
    A = sparse.block_diag([W, [[1, 1], [1, 1 + 1e-6]]]).toarray()
    F = factorize(A)
    for b in random.normal(size=(5, n + 2)) @ A.T:
        assert backward_error(A, F.solve(b), b) < 1e-13


def test_order_zero_works(setting):
    F = factorize(np.empty((0, 0)), **setting)
    assert F.shape == F.copy().shape == F.matrix().shape == F.factors()[0].shape == (0, 0)
    assert F.solve([]).shape == (0,) and F.solve(np.empty((0, 3))).shape == (0, 3)
    assert F.solve_sparse([], [])[0].size == 0
    assert F.slogdet() == (1, 0)
    assert np.isfinite(F.condest())


@pytest.mark.parametrize("scaled", [False, True])
def test_the_factors_multiply_to_the_permuted_matrix(setting, scaled):
    A = regular_matrix(50, entries_a_column=2)
    A = badly_scaled(A, 0)[0] if scaled else A
    L, U, rows, columns = factorize(A, **setting).factors()
    L, U = L.toarray(), U.toarray()
    assert sorted(rows) == sorted(columns) == list(range(50))
    assert_array_equal(np.triu(L), np.eye(50))
    assert not np.tril(U, -1).any()
    assert (np.abs(L @ U - A[rows][:, columns]) <= 1e-14 * (np.abs(L) @ np.abs(U))).all()


@pytest.mark.parametrize("seed", range(8))
def test_determinant_and_condition_are_numpys(setting, seed):
    random = np.random.default_rng(seed)
    A = random.normal(size=(30, 30)) * (random.random((30, 30)) < 0.08) + np.eye(30)[random.permutation(30)]
    F = factorize(A, **setting)
    assert F.slogdet() == pytest.approx(tuple(np.linalg.slogdet(A)), abs=1e-10)
    assert 0.2 <= F.condest() / np.linalg.cond(A, 1) <= 1 + 1e-9


def test_the_condition_is_estimated_where_the_norm_overflows(setting):
    for A in np.array([[1, 1], [1, -1]]), np.array([[1, 1], [0, 1]]):
        assert 0.5 <= factorize(1.5e308 * A, **setting).condest() / np.linalg.cond(A, 1) <= 1 + 1e-9


@pytest.mark.parametrize("pivot_tol", [1e-9, 0.01, 1])
def test_every_pivot_tolerance_gives_accurate_solves(setting, pivot_tol):
    random = np.random.default_rng(1)
    A = random.normal(size=(150, 150)) * (random.random((150, 150)) < 0.06) + 1e-6 * np.eye(150)
    assert_solves(factorize(A, pivot_tol=pivot_tol, **setting), A)


def test_stats_describe_the_matrix_and_its_blocks():
    A = sparse.block_diag([grid_laplacian(3)] * 4)
    stats = factorize(A, method="btf").stats
    assert (stats.n, stats.blocks, stats.matrix_nonzeros) == (36, 4, np.count_nonzero(A.toarray()))
    assert (stats.factorizations, stats.updates, stats.pending_updates) == (1, 0, 0)
    assert stats.bytes > 8 * stats.factor_nonzeros >= 8 * stats.matrix_nonzeros


def test_refactorize_takes_a_matrix_of_any_order_or_keeps_the_old_one(setting):
    F = factorize(regular_matrix(5), **setting)
    for n in 40, 0, 3:
        A = regular_matrix(n)
        F.refactorize(A)
        assert_holds(F, A)
    with pytest.raises(SingularMatrixError, match="rank 1 of 6"):
        F.refactorize(np.ones((6, 6)))
    with pytest.raises(ValueError, match=r"A\[0, 0\] is nan"):
        F.refactorize([[np.nan]])
    assert_holds(F, A)
