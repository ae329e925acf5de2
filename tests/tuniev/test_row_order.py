"""Matrices whose first independent rows are nearly dependent, or whose rank shows in no pivot."""

import pickle
from functools import reduce

import numpy as np
import pytest
import scipy.sparse
from numpy.linalg import lstsq, matrix_rank, norm
from numpy.testing import assert_allclose
from scipy.interpolate import BSpline

from glpkbasis import bflib, tuniev

from .cases import HARD, both_forms, dense, every_kind, lp_matrix, queue, shaped_case, splines, wilkinson


def around_the_largest(s, row):
    return {int(np.argmax(abs(row))), s % len(row)}


def assert_right(A, form, pivots, method="elimination"):
    rank, b = matrix_rank(A), A @ np.cos(np.arange(A.shape[1]))
    result = tuniev.eliminate(form(A), b, pivots=pivots)
    factors = tuniev.lu(form(A), pivots=pivots, method=method)
    assert result.rank == factors.rank == rank
    L, order = dense(factors.L), factors.order
    assert np.array_equal(np.triu(L[np.ix_(order, order)]), np.eye(len(A)))
    assert (norm(L @ dense(factors.U) - A, axis=1) <= 1e-10 * norm(A, axis=1)).all()
    assert result.order[np.isin(result.order, result.rows)].tolist() == result.rows.tolist()
    for x in result.x, factors.solve(b):
        assert norm(A @ x - b) <= 1e-11 * norm(b)


@both_forms
@pytest.mark.parametrize(
    ("name", "pivots"),
    [(name, ["all", 1, 4, around_the_largest][k % 4]) for k, name in enumerate(HARD)]
    + [("spline", pivots) for pivots in (1, 4, around_the_largest)],
)
def test_rank_factors_and_solution_are_right(form, name, pivots):
    assert_right(HARD[name], form, pivots)


@both_forms
@pytest.mark.parametrize(("m", "n"), [(16, 10), (18, 9), (22, 11), (24, 20), (32, 30)])
def test_small_spline_fits_with_a_dependent_column(form, m, n):
    A = splines(m, n).toarray()
    A = np.c_[A, A[:, 0] + A[:, 3]]
    assert_right(A, form, 4, "crout")
    b = A @ np.arange(n + 1.0)
    for x in tuniev.solve(form(A), b), tuniev.eliminate(form(A), b).x:
        assert_allclose(x, lstsq(A, b, rcond=None)[0], atol=1e-9)


@both_forms
def test_a_spline_fit_with_a_repeated_column(form):
    A = splines(14, 7).toarray()
    assert_right(np.c_[A, A[:, -1]], form, "all")


@pytest.mark.parametrize("pivots", ["all", 1, 4])
@pytest.mark.parametrize(("m", "n"), [(200, 50), (500, 100)])
def test_long_sparse_fits(m, n, pivots):
    assert_right(splines(m, n).toarray(), scipy.sparse.csc_array, pivots)


def test_the_factors_of_a_banded_fit_grow_with_its_length_and_not_faster():
    short, long = (tuniev.lu(splines(10 * n, n), pivots=1) for n in (100, 400))
    assert long.L.nnz + long.U.nnz <= 5 * (short.L.nnz + short.U.nnz)


@both_forms
def test_pivot_vectors_that_are_dependent_prove_no_rank(form):
    """Birth and death with drift, and a state that absorbs. Small sets magnify a dependent row."""
    for seed in range(3):
        rng, n = np.random.default_rng(seed), 35
        Q = (
            np.diag(rng.uniform(5, 20, n - 1), 1)
            + np.diag(rng.uniform(0.5, 2, n - 1), -1)
            + 0.3 * np.eye(n, k=2)
        )
        Q[n // 2] = 0
        assert_right((Q - np.diag(Q.sum(axis=1))).T, form, 2)


@both_forms
@pytest.mark.parametrize("seed", [0, 13, 72])
def test_own_sets_get_a_safe_order_if_the_first_rows_are_as_many_as_the_rank_but_dependent(form, seed):
    x = np.sort(np.random.default_rng(seed).random(16))
    knots = np.r_[[0] * 5, np.quantile(x, np.linspace(0, 1, 10))[1:-1], [1] * 5]
    assert_right(BSpline.design_matrix(x, knots, 4).toarray(), form, [range(13)] * 16)


@pytest.mark.parametrize("name", ["share2b", "adlittle", "boeing2"])
def test_lp_matrices_and_their_transposes(data, name):
    A = lp_matrix(data, name).toarray()
    for given in A, A.T:
        assert_right(given, np.array, "all")
        assert_right(given, scipy.sparse.csc_array, 1)


@both_forms
def test_a_safe_order_is_reported_and_the_results_follow_it(form):
    A = splines(40, 20).toarray()
    factors, result = tuniev.lu(form(A), pivots=2), tuniev.eliminate(form(A), pivots=2)
    order = factors.order
    assert sorted(order) == list(range(40)) != order.tolist() == result.order.tolist()
    in_order = tuniev.lu(form(A[order]), pivots=2)
    assert in_order.order.tolist() == list(range(40))
    assert_allclose(dense(factors.U)[order], dense(in_order.U), atol=1e-13)
    assert factors.growth == pytest.approx(in_order.growth)
    assert_allclose(reduce(np.matmul, map(dense, factors.elementary())), dense(factors.L), atol=1e-13)
    assert_allclose(dense(result.projector()), np.eye(20), atol=1e-12)
    again = tuniev.eliminate(form(A), pivots=result.sets)
    assert_allclose(dense(again.tableau), dense(result.tableau), atol=1e-11)


@both_forms
@pytest.mark.parametrize("pivots", ["all", 1])
def test_the_first_row_at_fault_is_named_in_any_order(form, pivots):
    A = splines(40, 20).toarray()
    A = np.vstack([A, A[7], A[3]])
    b = np.outer(A @ np.arange(20.0), [1, 1])
    b[40:, 1] += 1e-6
    with pytest.raises(tuniev.InconsistentSystemError, match=r"b\[40, 1\]"):
        tuniev.solve(form(A), b, pivots=pivots)


@both_forms
def test_sets_that_lose_all_accuracy_are_refused(form):
    A = wilkinson(70).T * np.random.default_rng(1).uniform(0.9, 1, (70, 70))
    with pytest.raises(np.linalg.LinAlgError, match="choose larger sets"):
        tuniev.lu(form(A), pivots=[[t] for t in range(70)])
    assert_right(A, form, 1)


@both_forms
@pytest.mark.parametrize("pivots", [1, 4])
@pytest.mark.parametrize("A", [queue(34, 4), queue(40, 3), queue(40, 3).T, splines(40, 20).toarray().T])
def test_every_semi_inverse_gives_least_squares(form, pivots, A):
    b = np.cos(np.arange(len(A)))
    assert_allclose(
        A @ (tuniev.inverse(form(A), pivots=pivots) @ b), A @ lstsq(A, b, rcond=None)[0], atol=1e-8
    )


def test_a_long_banded_fit_is_inverted_and_survives_a_pickle():
    A = splines(30_000, 3000)
    X = pickle.loads(pickle.dumps(tuniev.inverse(A)))
    assert_allclose(X @ (A @ np.ones(3000)), 1, rtol=1e-12)


@both_forms
@every_kind
def test_scfint_gives_the_results_of_the_default(form, kind, monkeypatch):
    rng, A, pivots, _ = shaped_case(kind, 8, 6, 4, 8)
    b, updates, update = A @ rng.standard_normal(6), [], bflib.SCFINT.update
    monkeypatch.setattr(bflib.SCFINT, "update", lambda *arguments: updates.append(1) or update(*arguments))
    expected = tuniev.eliminate(form(A), b, pivots=pivots)
    assert not updates
    found = pickle.loads(pickle.dumps(tuniev.eliminate(form(A), b, pivots=pivots, basis="scfint")))
    assert len(updates) == 4 and found.rows.tolist() == expected.rows.tolist()
    assert type(found.tableau) is type(expected.tableau)
    assert_allclose(dense(found.tableau), dense(expected.tableau), atol=1e-11)
    assert_allclose(tuniev.solve(form(A), b, pivots=pivots, basis="scfint"), expected.x, atol=1e-11)


def test_scfint_goes_beyond_its_limit_of_updates_in_a_safe_order():
    A = splines(260, 130)
    assert_allclose(tuniev.solve(A, A @ np.ones(130), pivots=2, basis="scfint"), 1, rtol=1e-11)
    with pytest.raises(ValueError, match="basis must be"):
        tuniev.solve(A, np.ones(260), basis="fhvint")
