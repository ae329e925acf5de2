from functools import reduce

import numpy as np
import pytest
from numpy.testing import assert_allclose

from glpkbasis import tuniev

from . import exact
from .cases import both_forms, dense, every_kind, every_shape, graded, read, shaped_case, wilkinson

both_methods = pytest.mark.parametrize("method", ["elimination", "crout"])


@both_forms
@both_methods
@every_kind
@every_shape
def test_factors_growth_and_solution_are_the_exact_ones(form, method, kind, m, n, rank):
    rng, A, pivots, choose = shaped_case(kind, m, n, rank, m)
    b = A @ rng.integers(-9, 10, n)
    L, U, growth = exact.downward(A, choose)
    factors = tuniev.lu(form(A), pivots=pivots, method=method)
    assert factors.rank == rank
    assert_allclose(dense(factors.L), L, atol=1e-10)
    assert_allclose(dense(factors.U), U, atol=1e-8)
    assert factors.growth == pytest.approx(growth)
    assert_allclose(factors.solve(b), exact.gauss_jordan(A, b, choose).X[:, n].astype(float), atol=1e-10)


@both_forms
@both_methods
def test_a_worked_example_with_overlapping_sets(form, method):
    A = form([[1, 2, 0, 1], [0, 1, 1, 1], [1, 0, 1, 2]])
    factors = tuniev.lu(A, pivots=[[0, 1], [1, 2], [2, 3]], method=method)
    assert_allclose(dense(factors.L), [[1, 0, 0], [2 / 5, 1, 0], [1 / 5, 23 / 26, 1]])
    assert_allclose(dense(factors.U)[1:] * [[5], [26]], [[-2, 1, 5, 3], [30, -15, 3, 33]])
    assert_allclose(factors.solve([1, 2, 3]) * 61, [-5, 0, 56, 66], atol=1e-13)


@both_forms
@both_methods
@pytest.mark.parametrize("pivots", ["all", 1, 5])
def test_each_row_of_u_is_orthogonal_to_the_earlier_pivot_vectors(form, method, pivots):
    A = np.random.default_rng(1).standard_normal((60, 75))
    factors = tuniev.lu(form(A), pivots=pivots, method=method)
    L, U = dense(factors.L), dense(factors.U)
    assert_allclose(L @ U, A, atol=1e-12)
    assert np.array_equal(np.triu(L), np.eye(60))
    for t, K in enumerate(factors.sets):
        assert_allclose(U[t + 1 :, K] @ U[t, K], 0, atol=1e-11)


@both_forms
@both_methods
def test_single_columns_give_lu_and_full_sets_give_lq(form, method):
    A = np.random.default_rng(2).standard_normal((8, 8)) + 8 * np.eye(8)
    U = dense(tuniev.lu(form(A), pivots=[[t] for t in range(8)], method=method).U)
    minors = [np.linalg.det(A[:k, :k]) for k in range(9)]
    assert_allclose(np.tril(U), np.diag(np.divide(minors[1:], minors[:-1])), atol=1e-14)
    Q, R = np.linalg.qr(A.T)
    assert_allclose(dense(tuniev.lu(form(A), method=method).U), (Q * np.diag(R)).T, atol=1e-13)


@both_forms
def test_l_is_the_product_of_its_elementary_matrices(form):
    factors = tuniev.lu(form(np.random.default_rng(3).standard_normal((5, 7))), pivots=2)
    matrices = [dense(E) for E in factors.elementary()]
    assert_allclose(reduce(np.matmul, matrices), dense(factors.L))
    assert [np.flatnonzero((np.eye(5) != E).any(axis=0)).tolist() for E in matrices] == [
        [0],
        [1],
        [2],
        [3],
        [],
    ]
    assert np.array_equal(dense(factors.elementary()[-2:][0]), matrices[3])


@both_forms
@both_methods
def test_a_second_entry_in_the_pivot_vector_stops_wilkinsons_growth(form, method):
    A = form(wilkinson(40).T)
    assert tuniev.lu(A, pivots=[[t] for t in range(40)], method=method).growth == 2.0**39
    assert tuniev.lu(A, pivots=1, method=method).growth == 2.0**39
    assert tuniev.lu(A, pivots=2, method=method).growth < 3


@both_forms
def test_crout_rounds_each_entry_of_u_once(form):
    A = graded(np.random.default_rng(4), 12, 14, 12, 1e8)

    def worst_error(method):
        factors = tuniev.lu(form(A), pivots=3, method=method)
        L, U = dense(factors.L), dense(factors.U)
        residual = exact.fractions(A) - exact.fractions(L) @ exact.fractions(U)
        return np.max(np.abs(residual.astype(float) / U)) / np.finfo(float).eps

    assert worst_error("crout") <= 0.51
    assert worst_error("elimination") > 1000


@both_forms
@pytest.mark.parametrize("pivots", ["all", 1])
def test_crout_solves_to_the_last_digit(form, pivots):
    rng = np.random.default_rng(5)
    A, b = graded(rng, 8, 8, 8, 1e10), rng.standard_normal(8)
    x = exact.gauss_jordan(A, b, exact.largest(1)).X[:, 8].astype(float)

    def error(method):
        return abs(tuniev.lu(form(A), pivots=pivots, method=method).solve(b) - x).max() / abs(x).max()

    assert error("crout") < 3e-16 < 1e-12 < error("elimination")


@both_forms
@both_methods
def test_solve_names_an_inconsistent_row(form, method):
    factors = tuniev.lu(form([[1, 2], [2, 4], [0, 1]]), pivots=1, method=method)
    assert [K.tolist() for K in factors.sets] == [[1], [], [0]]
    assert_allclose(factors.solve([[3, 1], [6, 2], [1, 0]]), [[1, 1], [1, 0]], atol=1e-15)
    with pytest.raises(tuniev.InconsistentSystemError, match="row 1"):
        factors.solve([3, 7, 1])


@pytest.mark.parametrize("name", ["lp_e226", "west0479", "ash219"])
def test_real_sparse_matrices_get_the_dense_factors_in_sparse_form(data, name):
    A = read(data, name)
    factors = tuniev.lu(A, pivots=2)
    L, U = factors.L.to_scipy(), factors.U.to_scipy()
    assert abs(L @ U - A).max() <= 1e-13 * abs(A).max()
    assert_allclose(U.toarray(), tuniev.lu(A.toarray(), pivots=factors.sets).U, atol=1e-9 * abs(A).max())


def test_an_unknown_method_is_refused():
    with pytest.raises(ValueError, match="method must be"):
        tuniev.lu(np.eye(2), method="doolittle")
