"""Each kind of change, and the changes that must be refused."""

import copy

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from glpkbasis import SingularMatrixError, factorize
from tests.support import (
    assert_holds,
    assert_solves,
    assert_solves_for_its_own_lines,
    graph_laplacian,
    grid_laplacian,
    nearly_singular,
    regular_matrix,
)

N = 30


@pytest.fixture(params=["fresh", "updated"])
def pair(request, setting):
    """A factorization and its matrix, with or without changes behind it."""
    A = regular_matrix(N)
    F = factorize(A, **setting)
    if request.param == "updated":
        A[:, 4] = 2 * A[:, 4] + 0.3 * A[:, 9]
        F.replace_column(4, A[:, 4])
        A[7] = A[7] - 0.7 * A[2]
        F.replace_row(7, A[7])
    return F, A


def test_columns_and_rows_are_replaced(pair):
    F, A = pair
    for k in 0, 4, 7, -1, 0:
        A[:, k] += 0.5 * A[:, 11]
        F.replace_column(k, A[:, k])
        assert_holds(F, A)
        A[k] -= 0.5 * A[12]
        F.replace_row(k, A[k])
        assert_holds(F, A)


def test_a_rank_one_term_is_added(pair):
    F, A = pair
    u, v = 0.1 * np.random.default_rng(0).normal(size=(2, N))
    F.rank_one(u, v)
    assert_allclose(F.matrix().toarray(), A + np.outer(u, v), atol=1e-15)
    F.rank_one(u, np.zeros(N))
    assert_solves(F, A + np.outer(u, v))


def test_a_matrix_grows_from_order_zero_and_shrinks_back(setting):
    A = np.random.default_rng(0).normal(size=(40, 40))
    F = factorize(np.empty((0, 0)), **setting)
    for n in range(40):
        F.append(A[:n, n], A[n, :n], A[n, n])
        assert_holds(F, A[: n + 1, : n + 1])
    for n in range(40, 0, -1):
        i, j = (7 * n + 3) % n, -1 - 5 % n
        F.delete(i, j)
        A = np.delete(np.delete(A, i, 0), j, 1)
        assert_holds(F, A)


def test_a_border_may_have_a_zero_corner(pair):
    F, A = pair
    F.append(A[:, 3], np.eye(N)[3], 0)
    assert_holds(F, np.block([[A, A[:, [3]]], [np.eye(N)[3], 0]]))


SINGULAR_CHANGES = {
    "copy of a column": lambda F, A: F.replace_column(1, A[:, 2]),
    "sum of columns": lambda F, A: F.replace_column(1, 0.1 * A[:, 2] + 0.7 * A[:, 4]),
    "zero column": lambda F, A: F.replace_column(4, np.zeros(N)),
    "copy of a row": lambda F, A: F.replace_row(1, A[7]),
    "zero row": lambda F, A: F.replace_row(7, ([], [])),
    "cancelled column": lambda F, A: F.rank_one(-A[:, 5], ([5], [1.0])),
    "dependent border": lambda F, A: F.append(A[:, 3], A[6], A[6, 3]),
    "zero border": lambda F, A: F.append(np.zeros(N), np.zeros(N), 0),
}


@pytest.mark.parametrize("name", SINGULAR_CHANGES)
def test_a_singular_change_leaves_the_previous_matrix(pair, name):
    F, A = pair
    updates = F.stats.updates
    with pytest.raises(SingularMatrixError) as caught:
        SINGULAR_CHANGES[name](F, A)
    assert caught.value.rank == (N if "border" in name else N - 1)
    assert len(caught.value.rows) == len(caught.value.columns) == 1
    assert F.stats.updates == updates
    assert_holds(F, A)
    A[:, 1] *= 3
    F.replace_column(1, A[:, 1])
    assert_holds(F, A)


def test_a_singular_deletion_leaves_the_previous_matrix(setting):
    A = [[1, 1, 0], [1, 1, 1], [0, 1, 1]]
    F = factorize(A, **setting)
    with pytest.raises(SingularMatrixError, match="rank 1 of 2"):
        F.delete(2, 2)
    assert_holds(F, A)


def test_repair_does_not_apply_to_changes(setting):
    F = factorize(np.eye(2), repair=True, **setting)
    with pytest.raises(SingularMatrixError):
        F.replace_column(0, [0, 5])
    assert_holds(F, np.eye(2))


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_value_that_is_not_finite_changes_nothing(pair, bad):
    F, A = pair
    good, v = np.ones(N), np.ones(N)
    v[2] = bad
    for name, change in [
        (r"v\[2\]", lambda: F.replace_column(0, v)),
        (r"values\[2\]", lambda: F.replace_column(0, (np.arange(N), v))),
        (r"v\[2\]", lambda: F.replace_row(0, v)),
        (r"u\[2\]", lambda: F.rank_one(v, good)),
        (r"v\[2\]", lambda: F.rank_one(good, v)),
        (r"column\[2\]", lambda: F.append(v, good, 1)),
        (r"row\[2\]", lambda: F.append(good, v, 1)),
        ("corner", lambda: F.append(good, good, bad)),
    ]:
        with pytest.raises(ValueError, match=f"{name} is {bad}"):
            change()
    assert_holds(F, A)


def test_a_change_that_overflows_changes_nothing(pair):
    F, A = pair
    with pytest.raises(ValueError, match="finite|overflow"):
        F.rank_one(([0], [1e200]), ([0], [1e200]))
    with pytest.raises(ValueError, match="finite|overflow"):
        F.replace_column(0, ([0, 0], [1e308, 1e308]))
    assert_holds(F, A)


def test_a_column_is_replaced_by_itself_or_a_tiny_multiple(pair):
    F, A = pair
    x = np.linalg.solve(A, np.ones(N))
    for factor in 1, 1e-9, 1e-9, 1e27:
        A[:, 3] *= factor
        x[3] /= factor
        F.replace_column(3, A[:, 3])
        assert_holds(F, A)
        assert_allclose(F.solve(np.ones(N)), x, rtol=1e-11)


def test_replacing_one_column_for_ever_takes_bounded_memory(pair):
    F, A = pair
    columns = A[:, 3] + 0.2 * np.random.default_rng(0).normal(size=(100, 3)) @ A[:, :3].T
    held = []
    for k in range(10_000):
        F.replace_column(3, columns[k % 100])
        if k % 10 == 0:
            held.append(F.stats.bytes)
    assert max(held[100:]) <= 1.1 * max(held[:100])
    A[:, 3] = columns[-1]
    assert_holds(F, A)


@pytest.mark.parametrize("positions", [2, 8, 25])
@pytest.mark.parametrize("below", [0.0, 0.5])
def test_a_nearly_triangular_matrix_follows_many_changes_of_a_few_columns(positions, below):
    """Most of these need no row eta, and move the same rows to the end of the pivot order again and again."""
    random, n = np.random.default_rng(positions), 1000
    A = sparse.triu(sparse.random(n, n, 2 / n, random_state=1), 1) + 2 * sparse.eye(n)
    A = (A + sparse.random(n, n, below / n, random_state=2)).tolil()
    F, few = factorize(A), random.integers(n, size=positions)
    for step in range(300):
        j, column = random.choice(few), np.zeros(n)
        column[random.choice([*few, *random.integers(n, size=5)], step % 3)] = random.uniform(-0.6, 0.6)
        column[j] = random.uniform(2, 3)
        A[:, [j]] = column[:, None]
        F.replace_column(j, column)
        if step % 20 == 0:
            assert_solves(F, A.tocsc())
    assert F.stats.factorizations <= 5


def test_an_old_pivot_is_not_trusted(setting):
    F = factorize([[1, 1], [1, 3]], **setting)
    F.replace_column(0, [1e-17, 1])
    assert_allclose(F.solve([2, 7]), [1, 2], rtol=1e-14)


@pytest.mark.parametrize("condition", [1e4, 1e6, 1e8, 1e12])
def test_errors_of_an_ill_conditioned_matrix_do_not_outlast_it(setting, condition):
    for seed in range(30):
        A = nearly_singular(condition, seed)
        F = factorize(A, **setting)
        A[:, 3] = np.random.default_rng(seed + 100).normal(size=4)
        F.replace_column(3, A[:, 3])
        assert_solves_for_its_own_lines(F, A)


def test_errors_of_successive_changes_do_not_multiply(setting):
    F = factorize([[0.3]], **setting)
    F.replace_row(0, [4.9e-8])
    F.replace_row(0, [7.4e-16])
    F.replace_column(0, [2.4e-21])
    F.rank_one([0.7], [-0.7])
    assert_solves_for_its_own_lines(F, np.array([[-0.49]]))


@pytest.mark.parametrize("condition", [1e6, 1e8, 1e10])
def test_ill_conditioning_does_not_hide_a_singular_change(setting, condition):
    for seed in range(30):
        A = nearly_singular(condition, seed)
        with pytest.raises(SingularMatrixError):
            factorize(A, **setting).replace_row(0, A[1])
        with pytest.raises(SingularMatrixError):
            factorize(A.T, **setting).replace_column(0, A[1])


def test_gentle_changes_do_not_slide_into_a_singular_matrix(setting):
    """Each replacement divides the least singular value by ten."""
    for seed in range(20):
        random = np.random.default_rng(seed)
        A = random.normal(size=(12, 12))
        F = factorize(A, **setting)
        with pytest.raises(SingularMatrixError):
            for j in random.integers(12, size=20):
                U, sizes, V = np.linalg.svd(A)
                A[:, j] -= 0.9 * U[:, -1] * sizes[-1] / V[-1, j]
                F.replace_column(j, A[:, j])
        assert np.linalg.cond(A) > 1e13
        F.refactorize()


def test_a_dense_column_enters_a_long_tridiagonal_matrix(setting):
    n = 100_000
    A = sparse.diags_array([-1.0, 4.0, -1.0], offsets=[-1, 0, 1], shape=(n, n), format="csc")
    F = factorize(A, **setting)
    column = np.random.default_rng(0).uniform(1, 2, (n, 1))
    F.replace_column(n // 3, column)
    assert F.stats.factor_nonzeros < 10 * n
    assert_solves(F, sparse.hstack([A[:, : n // 3], column, A[:, n // 3 + 1 :]]))


def test_a_line_outage_equals_a_fresh_solve_unless_it_splits_the_grid(setting):
    mesh = np.arange(25).reshape(5, 5)
    lines = [
        *zip(mesh[:, :-1].flat, mesh[:, 1:].flat, strict=True),
        *zip(mesh[:-1].flat, mesh[1:].flat, strict=True),
    ]
    lines += [(25, 26), (26, 27), (25, 27)]
    bridges = [(24, 25), (12, 28)]
    weights = np.random.default_rng(0).choice([0.1, 0.7, 1.3], len(lines + bridges))
    A = graph_laplacian(lines + bridges, weights, 29) + np.diag(np.eye(29)[0])
    F = factorize(A, **setting)
    for line, weight in zip(lines + bridges, weights, strict=True):
        v = list(line), [1, -1]
        if line in bridges:
            with pytest.raises(SingularMatrixError):
                F.rank_one((v[0], [-weight, weight]), v)
        else:
            F.rank_one((v[0], [-weight, weight]), v)
            outage = A - graph_laplacian([line], [weight], 29)
            assert_allclose(F.solve(np.ones(29)), np.linalg.solve(outage, np.ones(29)), rtol=1e-10)
            F.rank_one((v[0], [weight, -weight]), v)
        assert_solves(F, A)


@pytest.mark.parametrize(
    "between", ["nothing", "other values", "other position", "other change", "other solve"]
)
def test_remembered_solves_are_used_only_where_they_fit(pair, between):
    F, A = pair
    j, indices = 5, np.arange(N)
    values = A[:, 5] + A[:, 6] + A[:, 8]
    F.solve_sparse(indices, values)
    F.solve_sparse([j], [1.0], "T")
    if between == "other values":
        values += A[:, 9]
    elif between == "other position":
        j = 6
    elif between == "other change":
        A[:, 8] = A[:, 8] - 2 * A[:, 0]
        F.replace_column(8, A[:, 8])
    elif between == "other solve":
        F.solve_sparse([j], [3.0], "T")
        F.solve(np.ones(N))
    F.replace_column(j, (indices, values))
    A[:, j] = values
    assert_holds(F, A)


def test_changes_are_updates_and_not_hidden_factorizations(setting):
    A = grid_laplacian(40)
    F = factorize(A, **setting)
    F.replace_column(5, 2 * A[:, [5]])
    F.replace_row(900, 3 * A[[900]])
    F.rank_one(([3], [1.0]), ([700], [0.5]))
    F.append(([1], [1.0]), ([2], [1.0]), 9.0)
    F.delete(100, 100)
    assert (F.stats.factorizations, F.stats.updates, F.stats.pending_updates) == (1, 5, 5)
    F.refactorize()
    assert (F.stats.factorizations, F.stats.updates, F.stats.pending_updates) == (2, 5, 0)


@pytest.mark.parametrize("limit", [0, 1, 4])
def test_max_updates_bounds_the_changes_between_factorizations(setting, limit):
    A = grid_laplacian(12).toarray()
    F = factorize(A, max_updates=limit, **setting)
    for j in range(12):
        A[:, j] *= 2
        F.replace_column(j, A[:, j])
        assert F.stats.pending_updates <= limit
    assert_holds(F, A)


@pytest.mark.parametrize("duplicate", [lambda F: F.copy(), copy.copy, copy.deepcopy])
def test_a_copy_is_independent(pair, duplicate):
    F, A = pair
    twin, B = duplicate(F), A.copy()
    assert twin.stats.factorizations == F.stats.factorizations
    A[:, 0] *= 2
    F.replace_column(0, A[:, 0])
    B[1] *= 3
    twin.replace_row(1, B[1])
    assert_holds(F, A)
    assert_holds(twin, B)
