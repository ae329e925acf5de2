"""New values in an old pattern, solves into a given array, and sparse solves for a matrix."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from glpkbasis import CSC, SingularMatrixError, factorize
from tests.structures import STRUCTURES, UNITS, componentwise_error, queues
from tests.support import (
    BACKWARD_ERROR,
    assert_holds,
    assert_solves,
    grid_laplacian,
    regular_matrix,
    scattered,
)


def with_values(A, values):
    return sparse.csc_array((values, A.indices, A.indptr), shape=A.shape)


def pivots(F):
    return [order.tolist() for order in F.factors()[2:]]


def unsymmetric_mesh():
    A, random = grid_laplacian(25), np.random.default_rng(0)
    return sparse.csc_array(
        with_values(A, random.normal(size=A.nnz))[random.permutation(625)]
    ).sorted_indices()


PATTERNS = {
    "triangular": lambda: sparse.csc_array(np.triu(regular_matrix(60)) + 9 * np.eye(60)),
    "thin": lambda: sparse.csc_array(regular_matrix(300, entries_a_column=1)),
    "scattered": lambda: sparse.csc_array(regular_matrix(300)),
    "dense": lambda: sparse.csc_array(np.random.default_rng(0).normal(size=(75, 75))),
    "plane": lambda: grid_laplacian(45),
    "cube": lambda: grid_laplacian(11, 3),
    "unsymmetric mesh": unsymmetric_mesh,
}


@pytest.mark.parametrize("name", PATTERNS)
def test_new_values_keep_the_pivots_and_get_their_own_factors(setting, name):
    A, random = PATTERNS[name](), np.random.default_rng(1)
    F = factorize(A, **setting)
    first = pivots(F)
    for _ in range(3):
        B = with_values(A, A.data * random.uniform(0.999, 1.001, A.nnz))
        F.refactorize(B)
        assert (F.matrix().to_scipy() != B).nnz == 0
        assert_solves(F, B)
        L, U, rows, columns = F.factors()
        assert abs(L.to_scipy() @ U.to_scipy() - B[rows][:, columns]).max() < 1e-11
        assert F.slogdet() == pytest.approx(factorize(B).slogdet(), abs=1e-9)
    assert setting["method"] == "btf" or pivots(F) == first


def test_pivots_are_kept_while_they_are_sound_and_no_longer():
    F = factorize([[4.0, 1.0], [1.0, 4.0]])
    for corner, rows in (0.05, [0, 1]), (1e-9, [1, 0]), (1e-10, [1, 0]):
        A = np.array([[corner, 1], [1, corner]])
        F.refactorize(A)
        assert_array_equal(np.take(pivots(F)[0], np.argsort(pivots(F)[1])), rows)
        assert_holds(F, A)
    assert pivots(factorize([[0.05, 1], [1, 0.05]])) == pivots(F)


def test_a_stored_zero_belongs_to_the_pattern():
    stored = sparse.csc_array(np.ones((2, 2)))
    F = factorize(with_values(stored, [4.0, 0, 0, 4]))
    for values in [0.05, 1, 1, 0.05], [1.0, 0, 2, 1], [0.05, 1, 1, 0.05]:
        F.refactorize(with_values(stored, values))
        assert pivots(F)[0] == pivots(F)[1] and F.stats.matrix_nonzeros == np.count_nonzero(values)
        assert_holds(F, np.reshape(values, (2, 2)).T)


def test_duplicates_and_changes_between_new_values_do_no_harm(setting):
    A = grid_laplacian(6)
    doubled = CSC(2 * A.indptr, np.repeat(A.indices, 2), np.repeat(A.data, 2), A.shape)
    F = factorize(doubled, **setting)
    for factor in 2, 3, 5:
        F.refactorize(CSC(doubled.indptr, doubled.indices, factor * doubled.data, A.shape))
        assert_holds(F, 2 * factor * A.toarray())
        if factor > 2:
            F.replace_row(0, np.ones(36))
            F.append(np.ones(36), np.zeros(36), 1)


def test_a_plan_outlasts_any_number_of_other_factorizations(setting):
    A = grid_laplacian(6)
    F = factorize(A, **setting)
    for k in range(1, 30):
        F.refactorize(k * A)
        if k % 3 == 0:
            F.refactorize()
        assert_holds(F, k * A.toarray())


def test_growth_under_old_pivots_brings_new_ones():
    n = 50
    W = np.eye(n) - np.tri(n, k=-1) + 1e-9 * np.tri(n, k=-1).T
    W[:, -1] = 1
    F = factorize(W + 100 * np.eye(n))
    F.refactorize(W)
    L, U, rows, columns = F.factors()
    assert_allclose(L @ U.toarray(), W[rows][:, columns], atol=1e-11)


@pytest.mark.parametrize("transposed", [False, True])
def test_new_values_get_the_verdict_of_a_factorization(setting, transposed):
    Q = sparse.csc_array(queues(11, 6, 1, 10).T if transposed else queues(11, 6, 1, 10))
    A = sparse.csc_array(Q - sparse.eye_array(66))
    F = factorize(A, **setting)
    for values, error in (
        (Q.data, SingularMatrixError),
        (0 * Q.data, SingularMatrixError),
        (Q.data * np.nan, ValueError),
    ):
        for _ in range(4):
            F.refactorize(A)
        with pytest.raises(error) as caught:
            F.refactorize(with_values(A, values))
        assert error is ValueError or caught.value.rank == (65 if values.any() else 0)
        assert_holds(F, A.toarray())


@pytest.mark.parametrize("structure", STRUCTURES)
def test_new_values_in_other_units_are_solved_as_well(setting, structure):
    random = np.random.default_rng(0)
    M = STRUCTURES[structure](30, random)
    F = factorize(M, **setting)
    for units in 2 * list(UNITS.values()):
        rows, columns = 2.0 ** units(30, random)
        A, b = rows[:, None] * M * columns, rows * random.normal(size=30)
        F.refactorize(A)
        assert componentwise_error(A, F.solve(b), b) <= BACKWARD_ERROR


@pytest.mark.parametrize("shape", [(900,), (900, 2), (900, 11)])
def test_a_solve_into_a_given_array_allocates_nothing(setting, shape):
    F, b = factorize(grid_laplacian(30), **setting), np.random.default_rng(0).normal(size=shape)
    out, x = np.empty(shape, order="F"), F.solve(b)
    held = F.stats.bytes
    tracemalloc.start()
    result = F.solve(b, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result is out and peak < 500 and F.stats.bytes == held
    assert_array_equal(out, x)
    strided = np.zeros((1800, *shape[1:]))[::2]
    for given, target in (b.tolist(), out), (b, strided), (b, b):
        assert F.solve(given, out=target) is target
        assert_array_equal(target, x)


def test_a_wrong_array_for_the_result_is_named():
    F = factorize(np.eye(2))
    for out, error, words in [
        ([0.0, 0.0], TypeError, "float64, not list"),
        (np.zeros(2, np.float32), TypeError, "float64, not float32"),
        (np.zeros(3), ValueError, r"shape of b, \(2,\)"),
        (np.broadcast_to(0.0, 2), ValueError, "read-only"),
    ]:
        with pytest.raises(error, match=words):
            F.solve(np.ones(2), out=out)


def test_a_sparse_solve_takes_any_vector_or_matrix(setting):
    A = regular_matrix(40, entries_a_column=1)
    F, B = factorize(A, **setting), sparse.random(40, 6, 0.03, random_state=0)
    for trans, M in ("N", A), ("T", A.T):
        X = np.linalg.solve(M, B.toarray())
        for given in B, B.tocsr(), B.toarray(), F.solve_sparse(A @ B):
            result = F.solve_sparse(given, trans=trans)
            assert type(result) is CSC and result.to_scipy().has_canonical_format and result.data.all()
            assert_allclose(result.toarray(), X, atol=1e-14)
        for b in np.eye(40)[3], sparse.coo_array(np.eye(40)[3]), ([3], [1.0]):
            assert_allclose(scattered(*F.solve_sparse(b, trans), 40), np.linalg.inv(M)[:, 3], atol=1e-14)
    assert F.solve_sparse(sparse.csc_array((40, 0))).shape == (40, 0)
    with pytest.raises(ValueError, match="40 rows"):
        F.solve_sparse(sparse.eye_array(3))
