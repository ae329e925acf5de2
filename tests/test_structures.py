"""Structured matrices in any units, fresh and after changes, against exact values."""

import math
import os

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from glpkbasis import SingularMatrixError, factorize
from tests.structures import (
    STRUCTURES,
    UNITS,
    componentwise_error,
    exact_solution,
    phases,
    queue,
    queues,
    skewed,
)
from tests.support import BACKWARD_ERROR, assert_holds, backward_error, directions, grid_laplacian, scattered

SEEDS = range(int(os.environ.get("GLPKBASIS_SEEDS", 2)))


class Rescaled:
    """Factors of diag(rows) M diag(columns) that follow the changes of M."""

    def __init__(self, M, exponents, setting, dtype=float):
        self.M = M.astype(dtype)
        self.rows, self.columns = 2.0**exponents * phases(np.random.default_rng(0), exponents.shape, dtype)
        self.F = factorize(self.rows[:, None] * M * self.columns, **setting)

    def change(self, random):
        """A random change near the diagonal. It must be refused just if it is singular."""
        F, M, rows, columns, n = self.F, self.M.copy(), self.rows, self.columns, len(self.M)
        i, kind = random.integers(n), random.integers(7)
        u, v = np.zeros((2, n), M.dtype)
        for w in u, v:
            w[(i + random.integers(-3, 4, 2)) % n] = random.choice(
                [-1, 1, -1j, 1j] if M.dtype == complex else [-1, 1], 2
            )
            w[random.integers(n)] += random.integers(2)
        if kind < 3:
            M[:, i] = M @ u if kind == 0 else u + M[:, i] * random.integers(2)
            call = F.replace_column, i, rows * M[:, i] * columns[i]
        elif kind == 3:
            M[i] = v @ M if random.integers(2) else v + M[i]
            call = F.replace_row, i, rows[i] * M[i] * columns
        elif kind == 4:
            M += np.outer(u, v)
            call = F.rank_one, rows * u, v * columns
        elif kind == 5:
            M = np.block([[M, u[:, None]], [v, random.integers(3)]])
            rows, columns = np.r_[rows, rows[i]], np.r_[columns, columns[i]]
            A = rows[:, None] * M * columns
            call = F.append, A[:n, n], A[n, :n], A[n, n]
        else:
            j = (i + random.integers(2)) % n
            M, rows, columns = np.delete(np.delete(M, i, 0), j, 1), np.delete(rows, i), np.delete(columns, j)
            call = F.delete, i, j
        if len(M) < 3:
            return
        if (condition := np.linalg.cond(M)) < 1e7:
            call[0](*call[1:])
            self.M, self.rows, self.columns = M, rows, columns
        elif condition > 1e13 and exact_solution(M, np.zeros((len(M), 0))) is None:
            with pytest.raises(SingularMatrixError):
                call[0](*call[1:])

    def assert_solves(self, random):
        """Once the scaling is undone, the solutions are as accurate as the condition of M allows."""
        n, A = len(self.M), self.rows[:, None] * self.M * self.columns
        assert_array_equal(self.F.matrix().toarray(), A)
        badly_scaled = np.abs(A).max() > 2**24 * np.abs(A[A != 0]).min()
        tolerance = BACKWARD_ERROR * np.linalg.cond(self.M)
        for (trans, M), (_, S) in zip(directions(self.M), directions(A), strict=True):
            left, right = (self.rows, self.columns) if trans == "N" else (self.columns, self.rows)
            if trans == "H":
                left, right = left.conj(), right.conj()
            B = np.c_[np.eye(n)[:, random.integers(n, size=2)], M[:, random.integers(n)], np.ones(n)]
            together = self.F.solve(left[:, None] * B, trans).T
            for b, exact, one in zip(left * B.T, exact_solution(M, B).T, together, strict=True):
                listed = scattered(*self.F.solve_sparse(np.flatnonzero(b), b[b != 0], trans), n)
                for x in one, self.F.solve(b, trans), listed:
                    assert_allclose(x * right, exact, rtol=0, atol=tolerance * np.abs(exact).max())
                    assert backward_error(S, x, b) <= BACKWARD_ERROR
                    assert not badly_scaled or componentwise_error(S, x, b) <= BACKWARD_ERROR


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("structure", STRUCTURES)
def test_units_change_no_verdict_and_no_solution(setting, structure, units, dtype):
    for seed in SEEDS:
        random, n = (
            np.random.default_rng([seed, len(setting["update"]), len(setting["method"])]),
            8 + seed % 2 * 22,
        )
        subject = Rescaled(STRUCTURES[structure](n, random), UNITS[units](n, random), setting, dtype)
        for _ in range(2):
            subject.assert_solves(random)
            for _ in range(8):
                subject.change(random)
        subject.assert_solves(random)
        sign, logarithm = np.linalg.slogdet(subject.M)
        scales = np.r_[subject.rows, subject.columns]
        sign, logarithm = sign * np.prod(scales / abs(scales)), logarithm + np.log(abs(scales)).sum()
        assert subject.F.slogdet() == pytest.approx((sign, logarithm), abs=1e-8)


@pytest.mark.parametrize(
    ("ratios", "padding"), [([1e-8, 1e-8, 1e7, 1e7, 1e7], 2), ([0.1] * 16 + [10.0] * 20, 500)]
)
def test_a_value_that_sinks_and_rises_again_reaches_the_result(setting, ratios, padding):
    n = len(ratios) + 1 + padding
    A = np.eye(n) - np.diag(ratios + [0] * padding, -1)
    for trans, M in ("N", A), ("T", A.T):
        x = scattered(*factorize(M, **setting).solve_sparse([0], [1.0], trans), n)
        assert_allclose(x, np.cumprod([1, *ratios] + [0] * padding), rtol=1e-14)


def test_an_update_keeps_a_path_that_sinks_and_rises_again(setting):
    A, e = np.eye(6) - np.diag([2.0**-27] * 2 + [2.0**18] * 3, 1), np.eye(6)
    F = factorize(A, **setting)
    with pytest.raises(SingularMatrixError):
        F.replace_column(0, e[0] - e[5])
    F.replace_column(0, e[0] + e[5])
    assert_allclose(F.solve(e[5])[[0, 5]], 0.5, rtol=1e-15)


def test_rounding_errors_of_changes_do_not_become_entries_of_a_solution(setting):
    F = factorize(np.eye(2), **setting)
    F.replace_column(1, [3e-13, 7e-12])
    F.replace_column(0, [0, 3e12])
    for x in F.solve([0, 1]), scattered(*F.solve_sparse([1], [1.0]), 2):
        assert_allclose(x, [1 / 3e12, 0], rtol=1e-15)


@pytest.mark.parametrize("trans", "NT")
def test_each_of_many_right_hand_sides_is_refined_by_its_own_need(setting, trans, dtype):
    random = np.random.default_rng(0)
    subject = Rescaled(STRUCTURES["blocks"](60, random), skewed(60, random), setting, dtype)
    for _ in range(12):
        subject.change(random)
    A = subject.F.matrix().toarray()
    A = A if trans == "N" else A.T
    B = np.c_[np.eye(len(A))[:, ::3], A[:, ::4], np.zeros(len(A)), random.normal(size=(len(A), 5))]
    for x, b in zip(subject.F.solve(B, trans).T, B.T, strict=True):
        assert componentwise_error(A, x, b) <= BACKWARD_ERROR


def test_gentle_changes_in_bad_units_are_updates(setting, dtype):
    random = np.random.default_rng(0)
    rows, columns = 2.0 ** skewed(900, random) * phases(random, (2, 900), dtype)
    A = sparse.csc_array(sparse.diags_array(rows) @ grid_laplacian(30) @ sparse.diags_array(columns))
    F = factorize(A, **setting)
    for j in random.permutation(900)[:30]:
        A.data[A.indptr[j] : A.indptr[j + 1]] *= random.uniform(0.95, 1.05, A.indptr[j + 1] - A.indptr[j])
        F.replace_column(j, A[:, [j]])
        assert componentwise_error(A, F.solve(rows), rows) <= BACKWARD_ERROR
    assert F.stats.factorizations <= 3


def test_a_decaying_solution_ends_where_it_underflows():
    n = 100_000
    F = factorize(sparse.diags_array([1.0, -0.9], offsets=[0, -1], shape=(n, n)))
    x = scattered(*F.solve_sparse([0], [1.0]), n)
    assert_allclose(x, 0.9 ** np.arange(n), rtol=1e-11, atol=1e-310)


GENERATORS = [(5, 2, 1, 1000), (11, 2, 1, 10), (30, 30, 3, 7), (40, 3, 9, 1), (8, 8, 1, 100), (200, 1, 1, 3)]


def generators(dtype):
    """Each, and its transpose, as it is and in other units."""
    for first, second, up, down in GENERATORS:
        Q = queues(first, second, up, down) if second > 1 else queue(first, up, down)
        for A in Q, Q.T:
            yield A.tocsc().astype(dtype)
            random, n = np.random.default_rng(first), A.shape[0]
            rows, columns = 2.0 ** skewed(n, random) * phases(random, (2, n), dtype)
            yield (sparse.diags_array(rows) @ A @ sparse.diags_array(columns)).tocsc()


def test_a_generator_with_drift_is_singular_although_no_pivot_is_small(setting, dtype):
    for A in generators(dtype):
        n = A.shape[0]
        with pytest.raises(SingularMatrixError) as caught:
            factorize(A, **setting)
        assert caught.value.rank == n - 1
        F = factorize(A, repair=True, **setting)
        assert len(F.repaired) == 1
        repaired, x = F.matrix().to_scipy(), 1 / abs(A).max(axis=0).toarray().ravel()
        assert backward_error(repaired, F.solve(repaired @ x), repaired @ x) <= BACKWARD_ERROR


@pytest.mark.parametrize("seed", range(12))
def test_a_long_chain_with_drift_is_repaired_by_one_column(setting, seed, dtype):
    """Its null vector spans more than the range of float64."""
    random = np.random.default_rng(seed)
    n, (up, down) = int(random.integers(300, 2000)), random.choice([1, 2, 7, 10, 1000], 2, replace=False)
    rows, columns = 2.0 ** (skewed(n, random) * (seed % 2)) * phases(random, (2, n), dtype)
    Q = queue(n, up, down)
    A = sparse.diags_array(rows) @ (Q if seed % 4 < 2 else Q.T) @ sparse.diags_array(columns)
    F = factorize(A, repair=True, **setting)
    assert len(F.repaired) == 1
    F.refactorize()
    assert np.isfinite(F.solve(np.ones(n))).all()


def test_each_of_many_generators_lowers_the_rank_by_one(setting):
    A = sparse.block_diag([queues(11, 2, 1, 10).T] * 300 + [np.zeros((1, 1)), np.ones((2, 2))])
    assert len(factorize(A, repair=True, **setting).repaired) == 302


def test_a_generator_is_regular_just_while_a_state_absorbs(setting, dtype):
    for first, second, up, down in GENERATORS[:4]:
        Q = queues(first, second, up, down).T.toarray()
        Q = Q * phases(np.random.default_rng(first), len(Q), dtype)
        likeliest = np.eye(len(Q))[0 if up < down else -1]
        k = likeliest.argmax()
        F = factorize(Q - np.outer(likeliest, likeliest), **setting)
        for change, arguments in (
            (F.rank_one, (likeliest, likeliest)),
            (F.replace_column, (k, Q[:, k])),
            (F.replace_row, (k, Q[k])),
        ):
            with pytest.raises(SingularMatrixError) as caught:
                change(*arguments)
            assert caught.value.rank == len(Q) - 1
        assert_allclose(F.solve(-likeliest, "T"), 1, rtol=1e-10)


def test_a_rank_one_change_keeps_what_is_above_the_last_bits_of_its_terms(setting):
    for bits in range(1, 49):
        F = factorize([[1.0]], **setting)
        F.rank_one([1.0], [2.0**-bits - 1])
        assert_holds(F, [[2.0**-bits]])
    with pytest.raises(SingularMatrixError):
        factorize([[0.1 + 0.2]], **setting).rank_one([1.0], [-0.3])


@pytest.mark.parametrize("leak", [2.0**-20, 2.0**-35, 2.0**-42])
def test_a_rank_one_change_leads_out_of_a_nearly_singular_matrix(setting, leak):
    Q, e = queues(11, 2, 1, 10).T.toarray(), np.eye(22)[0]
    F = factorize(Q - leak * np.outer(e, e), **setting)
    F.rank_one((leak - 1) * e, e)
    assert_holds(F, Q - np.outer(e, e))


@pytest.mark.parametrize("weight", [1.0, 1e3, 1e6, 1e9])
def test_the_rounding_error_of_a_heavy_line_does_not_hold_an_island(setting, weight):
    A = sparse.block_diag([grid_laplacian(3), [[0.1, -0.1], [-0.1, 0.1]]]).toarray()
    line = np.eye(11)[8] - np.eye(11)[9]
    F = factorize(A + weight * np.outer(line, line), **setting)
    with pytest.raises(SingularMatrixError):
        F.rank_one(-weight * line, line)


@pytest.mark.parametrize("method", ["lu", "btf"])
def test_the_promise_holds_with_a_row_of_a_million_entries(method):
    n = 1_000_000
    A = sparse.eye_array(n) + sparse.csc_array(
        (np.ones(n - 1), (np.zeros(n - 1, int), np.arange(1, n))), (n, n)
    )
    b = np.r_[0.1 * n, np.full(n - 1, 0.1)]
    grown = factorize(sparse.eye_array(n), method=method)
    grown.replace_row(0, np.ones(n))
    for F, trans in (factorize(A, method=method), "N"), (factorize(A.T, method=method), "T"), (grown, "N"):
        for x in F.solve(b, trans), scattered(*F.solve_sparse(np.arange(n), b, trans), n):
            assert_array_equal(x[1:], b[1:])
            assert abs(math.fsum([*x, -b[0]])) <= BACKWARD_ERROR * 2 * b[0]


def test_the_promise_holds_when_a_cycle_gains_a_long_row():
    """Its factors have a long line from the start, but the matrix has none."""
    n = 300_000
    F = factorize(sparse.diags_array([2.0, -1.0, -1.0], offsets=[0, -1, n - 1], shape=(n, n)))
    b = np.full(n, 0.1)
    assert_allclose(F.solve(b), b, rtol=1e-14)
    F.replace_row(0, np.ones(n))
    b[0] *= n
    assert abs(math.fsum([*F.solve(b), -b[0]])) <= BACKWARD_ERROR * 2 * b[0]
