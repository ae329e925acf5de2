"""Trials and batches."""

import pickle
import threading
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from glpkbasis import SingularMatrixError, factorize
from tests.support import assert_holds, assert_solves, grid_laplacian, regular_matrix, scattered

N = 30


@pytest.fixture
def pair(setting):
    """Factors that have had updates already, and their matrix."""
    A = regular_matrix(N)
    F = factorize(A, repair=True, **setting)
    for j in 3, 8:
        A[:, j] += 0.5 * A[:, 1]
        F.replace_column(j, A[:, j])
    return F, A


def fingerprint(F):
    b = np.sin(np.arange(F.shape[0]) + 1)
    results = F.solve(b), F.solve(b, "T"), scattered(*F.solve_sparse([2], [1.0]), len(b)), F.matrix().data
    return [each.tobytes() for each in results], replace(F.stats, bytes=0), F.repaired


INSIDE = {
    "column": lambda F, A: F.replace_column(3, 3 * A[:, 3] + A[:, 5]),
    "row": lambda F, A: F.replace_row(4, 3 * A[4] + A[5]),
    "rank one": lambda F, A: F.rank_one(A[:, 2], ([2, 7], [1.0, 1.0])),
    "append": lambda F, A: F.append(A[:, 0], A[0], 100),
    "delete": lambda F, A: F.delete(np.abs(A[:, 6]).argmax(), 6),
    "refactorization": lambda F, A: F.refactorize(),
    "another order": lambda F, A: F.refactorize(regular_matrix(500)),
    "repair": lambda F, A: F.refactorize(np.ones((3, 3))),
    "determinant": lambda F, A: F.slogdet(),
    "many": lambda F, A: [F.replace_column(k % N, A[:, k % N] * (2 + k)) for k in range(300)],
}


@pytest.mark.parametrize("name", INSIDE)
def test_a_trial_or_a_failed_batch_leaves_every_bit_as_it_was(pair, name):
    F, A = pair
    before = fingerprint(F)
    with F.trial():
        INSIDE[name](F, A)
        assert_solves(F, F.matrix().toarray())
    assert fingerprint(F) == before
    for block in F.trial, F.batch:
        with pytest.raises(KeyError), block():
            INSIDE[name](F, A)
            raise KeyError
        assert fingerprint(F) == before


def test_a_trial_takes_no_factorization_and_no_more_memory_each_time(setting):
    A = grid_laplacian(30)
    F, held = factorize(A, **setting), []
    for k in range(2000):
        with F.trial():
            F.rank_one(([k % 50, 450], [-0.5, 0.5]), ([k % 50, 450], [1.0, -1.0]))
            F.replace_row(7, ([6, 7, 37], [-2.0, 8.0, -2.0]))
            F.solve_sparse([k % 900], [1.0], "T")
            assert (F.stats.factorizations, F.stats.pending_updates) == (1, 2)
        held.append(F.stats.bytes)
    assert max(held) == max(held[:1000])
    assert_solves(F, A)


def test_an_outage_that_splits_a_grid_is_refused_in_a_trial_and_in_a_batch(setting):
    A = sparse.block_diag([grid_laplacian(3), [[0.1, -0.1], [-0.1, 0.1]]]).toarray()
    lines = [np.eye(11)[8] - np.eye(11)[9], np.eye(11)[0] - np.eye(11)[10]]
    A += sum(1e6 * np.outer(line, line) for line in lines)
    F = factorize(A, **setting)
    for block in F.trial, F.batch:
        with pytest.raises(SingularMatrixError, match="rank 10 of 11"), block():
            for line in lines:
                F.rank_one(-1e6 * line, line)
        assert_holds(F, A)


def test_a_batch_exchanges_two_columns(pair):
    F, A = pair
    with F.batch():
        F.replace_column(0, A[:, 1])
        F.replace_column(1, A[:, 0])
    assert_holds(F, A[:, [1, 0, *range(2, N)]])


def test_a_batch_splits_a_bus(setting):
    A = grid_laplacian(4).toarray()
    F, e = factorize(A, **setting), np.eye(17)
    moves = [(-1, e[5] - e[6]), (1, e[16] - e[6]), (1, e[16] - e[5])]
    with F.batch():
        F.append(np.zeros(16), np.zeros(16), 0)
        for weight, line in moves:
            F.rank_one(weight * line, line)
    assert_holds(F, np.pad(A, (0, 1)) + sum(weight * np.outer(line, line) for weight, line in moves))


def test_a_batch_that_ends_singular_changes_nothing(pair):
    F, A = pair
    before = fingerprint(F)
    with pytest.raises(SingularMatrixError, match=f"rank {N - 2} of {N}"), F.batch():
        F.replace_column(0, A[:, 1])
        with F.batch():
            F.replace_column(2, A[:, 1])
    assert fingerprint(F) == before


def test_what_needs_factors_fails_while_a_batch_is_singular_and_the_batch_goes_on(pair):
    F, A = pair
    with F.batch():
        F.replace_column(0, A[:, 1])
        assert_array_equal(F.matrix().toarray()[:, 0], A[:, 1])
        for call in F.copy, F.condest, F.slogdet, F.factors, F.refactorize, lambda: pickle.dumps(F):
            with pytest.raises(SingularMatrixError):
                call()
        for call in F.solve, F.solve_sparse:
            with pytest.raises(SingularMatrixError):
                call(np.ones(N))
        F.replace_column(1, A[:, 0])
        assert_holds(F, A[:, [1, 0, *range(2, N)]])
    assert_holds(F, A[:, [1, 0, *range(2, N)]])


@pytest.mark.parametrize("block", ["trial", "batch"])
def test_a_copy_or_pickle_from_inside_a_block_has_the_matrix_of_that_moment(pair, block):
    F, A = pair
    with pytest.raises(KeyError), getattr(F, block)():
        F.replace_row(0, 2 * A[0])
        twins = F.copy(), pickle.loads(pickle.dumps(F))
        raise KeyError
    assert_holds(F, A)
    A[0] *= 2
    for twin in twins:
        assert_holds(twin, A)


def test_another_thread_never_sees_the_inside_of_a_block():
    F, seen = factorize(np.eye(2)), []
    stop = threading.Event()

    def watch():
        while not stop.is_set() or not seen:
            seen.append(sorted(F.solve([1, 2])))

    watcher = threading.Thread(target=watch)
    watcher.start()
    for k in range(500):
        with F.trial():
            F.replace_column(0, [5, 7])
        with F.batch():
            F.replace_column(0, np.eye(2)[1 - k % 2])
            F.replace_column(1, np.eye(2)[k % 2])
    stop.set()
    watcher.join()
    assert_allclose(seen, np.tile([1, 2], (len(seen), 1)))


def test_blocks_end_in_their_own_thread_and_in_order():
    F, errors = factorize([[1.0]]), []
    outer, inner = F.trial(), F.batch()

    def leave(block):
        try:
            block.__exit__(None, None, None)
        except RuntimeError as error:
            errors.append(str(error))

    with outer, inner:
        F.replace_column(0, [3])
        leave(outer)
        thread = threading.Thread(target=leave, args=(inner,))
        thread.start()
        thread.join()
    leave(outer)
    assert len(errors) == 3 and all("innermost first" in error for error in errors)
    assert_holds(F, [[1.0]])
