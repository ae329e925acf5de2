import pickle

import numpy as np
import pytest
import scipy.sparse
from numpy.linalg import lstsq, norm, pinv
from numpy.testing import assert_allclose
from scipy.sparse.linalg import aslinearoperator, spsolve

from glpkbasis import CSC, read_mps, tuniev
from glpkbasis._binding import generalized_lu

from . import exact
from .cases import (
    both_forms,
    every_kind,
    every_shape,
    graded,
    grid_laplacian,
    queue,
    read,
    shaped_case,
    splines,
)

EPS = np.finfo(float).eps


def penrose(A, X):
    AX, XA = A @ X, X @ A
    return np.array(
        [norm(AX @ A - A) / norm(A), norm(XA @ X - X) / norm(X), norm(AX - AX.T), norm(XA - XA.T)]
    )


@both_forms
@every_kind
@every_shape
def test_the_semi_inverse_is_the_exact_one_and_obeys_theorem_2(form, kind, m, n, rank):
    _, A, pivots, choose = shaped_case(kind, m, n, rank, n)
    X = tuniev.inverse(form(A), pivots=pivots)
    expected = exact.semi_inverse(A, choose)
    assert X.rank == rank
    assert norm(X.toarray() - expected) <= 1e-10 * norm(expected)
    assert (penrose(A, X.toarray())[: 4 if kind == "all" else 3] < 1e-11).all()


@pytest.mark.parametrize("condition", [1, 1e3, 1e7, 1e10])
@pytest.mark.parametrize(("m", "n"), [(30, 18), (18, 30), (24, 24)])
def test_every_rank_meets_the_penrose_conditions_like_numpy(condition, m, n):
    rng = np.random.default_rng(1)
    for rank in range(1, min(m, n) + 1):
        A = graded(rng, m, n, rank, condition)
        allowed = 100 * np.maximum(penrose(A, pinv(A, 1e-13)), EPS)
        for pivots, conditions in (("all", 4), (1, 3), (4, 3)):
            X = tuniev.inverse(A, pivots=pivots)
            assert X.rank == rank
            assert (penrose(A, X.toarray()) <= allowed)[:conditions].all(), (rank, pivots)


@pytest.mark.parametrize("pivots", ["all", 2])
@pytest.mark.parametrize("condition", [1e3, 1e7, 1e10])
@pytest.mark.parametrize(("m", "n", "rank"), [(30, 18, 18), (18, 30, 18), (24, 24, 24), (30, 24, 11)])
def test_sparse_input_does_not_square_the_condition_number(pivots, condition, m, n, rank):
    rng = np.random.default_rng(2)
    A = graded(rng, m, n, rank, condition)
    b = rng.standard_normal(m)
    X = tuniev.inverse(scipy.sparse.csc_array(A), pivots=pivots)
    expected = tuniev.inverse(A, pivots=pivots) @ b
    assert X.rank == rank
    assert norm(X @ b - expected) <= 1000 * EPS * condition * norm(expected)


@pytest.mark.parametrize("name", ["illc1033", "well1033", "ash219", "lp_e226", "Maragal_1"])
def test_real_least_squares_problems_match_lstsq(data, name):
    matrix = read(data, name)
    for A in (matrix, matrix.T):
        b = np.random.default_rng(3).standard_normal(A.shape[0])
        x, _, rank, _ = lstsq(A.toarray(), b, rcond=None)
        for given in (A, A.toarray()):
            X = tuniev.inverse(given)
            assert X.rank == rank
            assert norm(X @ b - x) <= 1e-8 * norm(x)
        basic = tuniev.inverse(A, pivots=1) @ b
        assert np.count_nonzero(basic) <= rank
        assert norm(A @ (basic - x)) <= 1e-8 * norm(b)


def test_the_laplacian_of_a_graph_loses_one_rank_for_each_component():
    rng = np.random.default_rng(4)
    A = scipy.sparse.block_diag([grid_laplacian(side, rng) for side in (20, 7, 2)] + [[[0.0]]])
    X, b = tuniev.inverse(A), rng.standard_normal(A.shape[0])
    assert X.rank == A.shape[0] - 4
    assert_allclose(X @ b, lstsq(A.toarray(), b, rcond=None)[0], atol=1e-9)


def test_random_sparse_matrices_get_the_rank_and_solution_of_the_svd():
    rng = np.random.default_rng(5)
    for _ in range(60):
        m, n, inner = rng.integers(1, 60, 3)
        left, right = (
            scipy.sparse.random_array(size, density=0.08, rng=rng) for size in ((m, inner), (inner, n))
        )
        A, b = left @ right, rng.standard_normal(m)
        x, _, rank, _ = lstsq(A.toarray(), b, rcond=None)
        X = tuniev.inverse(A)
        assert X.rank == rank
        assert norm(X @ b - x) <= 1e-8 * norm(x)


@pytest.mark.parametrize("order", [30, 100, 1100])
@pytest.mark.parametrize("extra", [0, 1])
@pytest.mark.parametrize("diagonals", [(1.0, -2.0), (-2.0, 1.0)])
def test_a_triangular_part_with_a_huge_inverse_does_not_mislead(order, extra, diagonals):
    A = scipy.sparse.diags_array(diagonals, offsets=(0, 1), shape=(order, order + extra))
    b = np.random.default_rng(6).standard_normal(order)
    x, _, rank, _ = lstsq(A.toarray(), b, rcond=None)
    X = tuniev.inverse(A)
    assert X.rank == rank
    assert norm(X @ b - x) <= 1e-6 * norm(x)


def test_a_long_band_whose_sparsest_basis_overflows_matches_the_normal_equations():
    A, b = scipy.sparse.diags_array([1.0, 3, 1], offsets=(0, 1, 2), shape=(2000, 2002)), np.ones(2000)
    assert_allclose(tuniev.inverse(A) @ b, A.T @ spsolve((A @ A.T).tocsc(), b), atol=1e-13)


@pytest.mark.parametrize(("rows", "columns"), [(3, 3), (3, 50), (50, 3), (50, 50)])
def test_small_and_large_null_spaces_on_either_side(rows, columns):
    rng = np.random.default_rng(9)
    A = graded(rng, 10 + rows, 10 + columns, 10, 1e4)
    expected = pinv(A, 1e-10)
    assert norm(tuniev.inverse(scipy.sparse.csc_array(A)).toarray() - expected) <= 1e-10 * norm(expected)


def assert_is_pinv(
    A,
):
    """Both ways round and after a pickle, as accurately as the condition number allows."""
    U, singular, Vt = np.linalg.svd(A.toarray(), full_matrices=False)
    rank, rng = np.sum(singular > max(A.shape) * EPS * singular[0]), np.random.default_rng(10)
    P, allowed = Vt[:rank].T / singular[:rank] @ U[:, :rank].T, 100 * EPS * singular[0] / singular[rank - 1]
    X = tuniev.inverse(A)
    assert X.rank == rank
    for found, expected in (X, P), (pickle.loads(pickle.dumps(X)).T, P.T):
        b = rng.standard_normal(expected.shape[1])
        assert norm(found @ b - expected @ b) <= allowed * norm(expected @ b)


@pytest.mark.parametrize("terms", [6, 10, 11, 13, 16])
@pytest.mark.parametrize("repeated", [0, 2])
def test_polynomial_fits_on_both_sides_of_what_the_normal_equations_can_bear(terms, repeated):
    A = np.vander(np.linspace(0, 1, 300), terms)
    assert_is_pinv(scipy.sparse.csc_array(np.c_[A, A[:, :repeated]]))


@pytest.mark.parametrize("rate", [0.5, 0.8, 1.0, 1.25, 2.0])
def test_a_generator_whose_null_vector_is_tiny_where_a_pivot_vanishes(rate):
    assert_is_pinv(scipy.sparse.csc_array(queue(40, rate)))
    assert_is_pinv(scipy.sparse.csc_array(queue(40, rate).T))


@pytest.mark.parametrize("terms", [4, 13])
def test_a_dense_row_under_a_long_fit(terms):
    fits = scipy.sparse.block_diag([splines(700, 350), np.vander(np.linspace(0, 1, 50), terms)])
    assert_is_pinv(scipy.sparse.vstack([fits, np.ones((1, 350 + terms))]))


def test_the_rounding_of_long_sums_does_not_hide_that_dummies_add_up_to_the_intercept():
    m = 400_000
    group = np.arange(m) % 3
    A = scipy.sparse.hstack(
        [np.full((m, 1), 0.1), scipy.sparse.csc_array((np.full(m, 0.7), (np.arange(m), group)))]
    )
    X = tuniev.inverse(A)
    assert X.rank == 3
    assert_allclose(X @ (1.0 + group), pinv(np.c_[np.full(3, 0.1), 0.7 * np.eye(3)]) @ [1, 2, 3], rtol=1e-9)


def test_singular_values_just_above_the_tolerance_still_give_least_squares(data):
    A = read_mps(data / "infeasible" / "bgindy.mps.gz").A.to_scipy()
    X, b = tuniev.inverse(A), A @ np.cos(np.arange(A.shape[1]))
    assert X.rank == 2610
    assert norm(A @ (X @ b) - b) <= 1e-12 * norm(b)


def test_factors_that_do_not_solve_are_refused(monkeypatch):
    def spoilt(*arguments):
        L, U, peaks = generalized_lu(*arguments)
        return L, U.with_values(U.data * 1.01), peaks

    monkeypatch.setattr("glpkbasis.tuniev._sparse_inverse.generalized_lu", spoilt)
    with pytest.raises(np.linalg.LinAlgError, match="lost its accuracy"):
        tuniev.inverse(scipy.sparse.csc_array(np.vander(np.linspace(0, 1, 100), 14)), tol=1e-9)


def test_entries_may_be_unsorted_repeated_or_zero_but_must_be_sound():
    def inverse(indptr, indices, values):
        return tuniev.inverse(CSC(np.int32(indptr), np.int32(indices), np.array(values, float), (2, 3)))

    for given in ([0, 2, 3, 4], [0, 1, 0, 1], [1, 2, 0, 4]), ([0, 3, 3, 4], [1, 0, 1, 1], [5, 1, -3, 4]):
        assert_allclose(inverse(*given).toarray(), pinv([[1, 0, 0], [2, 0, 4]]), atol=1e-15)
    for given, error, message in [
        (([0, 1, 2, 2], [0, 2], [1, 1]), IndexError, "out of range"),
        (([0, 1, 2, 2], [0, -1], [1, 1]), IndexError, "out of range"),
        (([0, 9, 1, 2], [0, 1], [1, 1]), ValueError, "must not decrease"),
        (([0, 1, 2, 2], [0, 1], [1, np.nan]), ValueError, r"A\[1, 1\] is nan"),
    ]:
        with pytest.raises(error, match=message):
            inverse(*given)


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (3, 2)])
def test_a_matrix_without_entries_has_a_zero_inverse(shape):
    X = tuniev.inverse(scipy.sparse.csc_array(shape))
    assert X.rank == 0
    assert np.array_equal(X @ np.ones(shape[0]), np.zeros(shape[1]))


@both_forms
def test_tol_cuts_small_singular_values(form):
    A = form(np.diag([1, 1e-6, 1e-20]))
    assert_allclose(tuniev.inverse(A).toarray(), np.diag([1, 1e6, 0]))
    assert_allclose(tuniev.inverse(A, tol=1e-3).toarray(), np.diag([1, 0, 0]))
    assert [tuniev.inverse(A, pivots=1, tol=tol).rank for tol in (None, 1e-3)] == [2, 1]


@both_forms
@pytest.mark.parametrize("pivots", ["all", 1])
@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_extreme_sizes_only_scale_the_inverse(form, pivots, scale):
    A = graded(np.random.default_rng(7), 5, 4, 3, 10)
    expected = tuniev.inverse(A, pivots=pivots).toarray()
    assert_allclose(tuniev.inverse(form(A * scale), pivots=pivots).toarray() * scale, expected, atol=1e-12)


@both_forms
def test_a_set_that_misses_the_reduced_row_of_the_normal_matrix_is_named(form):
    with pytest.raises(ValueError, match="row 1, once reduced, is zero on its set"):
        tuniev.inverse(form([[0.1, 0.7], [0.3, 0.2]]), pivots=[[0], [0]])


@both_forms
def test_the_inverse_is_an_operator(form):
    rng = np.random.default_rng(8)
    A = graded(rng, 7, 5, 3, 10)
    X, P = tuniev.inverse(form(A)), pinv(A, 1e-10)
    B, C = rng.standard_normal((7, 2)), rng.standard_normal((3, 5))
    operator = aslinearoperator(X)
    assert (X.shape, X.T.shape, operator.shape) == ((5, 7), (7, 5), (5, 7))
    for product, expected in [
        (X @ B, P @ B),
        (X @ scipy.sparse.csr_array(B), P @ B),
        (X.T @ C[0], P.T @ C[0]),
        (C @ X, C @ P),
        (X.T.toarray(), P.T),
        (operator @ B, P @ B),
        (operator.T @ C[0], P.T @ C[0]),
    ]:
        assert_allclose(product, expected, atol=1e-12)
    with pytest.raises(ValueError, match="b must have"):
        X @ C[0]
