"""Threads and signals."""

import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from glpkbasis import bflib, factorize
from tests.support import assert_holds, assert_solves, grid_laplacian, regular_matrix, scattered


@pytest.fixture
def switch_interval():
    """Sets how long a thread may hold the GIL against others."""
    usual = sys.getswitchinterval()
    yield sys.setswitchinterval
    sys.setswitchinterval(usual)


def test_eight_threads_share_one_object(setting, switch_interval):
    """Each scales its own column, which changes only its own entry of the solution."""
    switch_interval(1e-5)
    A = regular_matrix(120)
    F, b = factorize(A, **setting), A.sum(axis=1)

    def work(j):
        for scale in range(1, 61):
            F.replace_column(j, scale * A[:, j])
            x = (F.copy() if scale % 10 == 0 else F).solve(b)
            y = scattered(*F.solve_sparse(np.arange(120), b), 120)
            assert_allclose([scale * x[j], *x[8:], scale * y[j], *y[8:]], 1, rtol=1e-11)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(work, range(8)))
    assert_holds(F, A * np.r_[[60] * 8, [1] * 112])


def test_solves_survive_another_thread_changing_the_order(switch_interval):
    switch_interval(1e-5)
    F = factorize(2 * np.eye(50))
    with ThreadPoolExecutor(1) as pool:
        growing = pool.submit(lambda: [F.append(([], []), ([], []), 2) for _ in range(500)])
        while not growing.done():
            assert F.solve_sparse([-1], [4.0])[1].tolist() == [2]
        growing.result()
    assert_holds(F, 2 * np.eye(550))


def test_objects_are_made_used_and_freed_in_different_threads(setting):
    matrices = [regular_matrix(40, seed) for seed in range(16)]
    with ThreadPoolExecutor(4) as makers, ThreadPoolExecutor(4) as users:
        made = list(makers.map(lambda A: factorize(A, **setting), matrices))
        list(users.map(lambda k: assert_holds(made[k], matrices[k]), range(16)))
        users.submit(made.clear).result()


@pytest.mark.parametrize("call", ["refactorize", "solve", "solve_sparse", "replace_column"])
def test_other_threads_run_during_c_work(call, switch_interval):
    """With no forced switches, the other thread can only run if the call gives up the GIL."""
    A = grid_laplacian(100)
    F, indices, values = factorize(A), np.arange(10_000), np.ones(10_000)
    # NumPy keeps the GIL while it copies so short a vector.
    small, b = factorize(regular_matrix(400, entries_a_column=400)), np.ones(400)
    work = {
        "refactorize": F.refactorize,
        "solve": lambda: small.solve(b),
        "solve_sparse": lambda: F.solve_sparse(indices, values),
        "replace_column": lambda: F.replace_column(0, values),
    }[call]
    switch_interval(1000)
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: ran.append(go.wait()))
    other.start()
    go.set()
    for _ in range(5000):
        if not ran:
            work()
    assert ran
    other.join()


@pytest.fixture(scope="module")
def long_job():
    """A matrix whose factors fill in so much that they take minutes."""
    n = 200_000
    random = np.random.default_rng(0)
    entries = random.integers(n, size=5 * n), np.repeat(np.arange(n), 5)
    A = sparse.csc_array((random.random(5 * n), entries), (n, n)) + 6 * sparse.eye_array(n)
    return sparse.csc_array((A.data, A.indices.astype(np.int32), A.indptr.astype(np.int32)))


@pytest.fixture
def alarm():
    """Has a handler called every 0.05 s of this process's work."""
    usual = signal.getsignal(signal.SIGVTALRM)

    def start(handler):
        signal.signal(signal.SIGVTALRM, handler)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.05, 0.05)

    yield start
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, usual)


@contextmanager
def ctrl_c_soon():
    """Expects the block to be stopped."""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # background jobs start without it
    timer = threading.Timer(0.3, signal.pthread_kill, [threading.get_ident(), signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            yield
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, usual)


@pytest.mark.parametrize("method", ["lu", "btf"])
def test_ctrl_c_stops_a_factorization_and_leaves_the_previous_matrix(method, long_job):
    A = regular_matrix(10)
    F = factorize(A, method=method)
    with ctrl_c_soon():
        F.refactorize(long_job)
    assert_holds(F, A)


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("kind", [bflib.LUFINT, bflib.BTFINT, bflib.SCFINT, bflib.FHVINT])
def test_ctrl_c_stops_a_driver_of_bflib(kind, exact, long_job):
    fi = kind(exact=exact)
    assert fi.factorize(np.eye(2)) == 0
    with ctrl_c_soon():
        fi.factorize(long_job)
    assert not fi.valid
    assert fi.factorize(np.eye(2)) == 0


def test_a_signal_handler_cannot_enter_the_object_it_interrupts(alarm, long_job):
    F = factorize(np.eye(2))

    def handler(*_):
        alarm(signal.SIG_IGN)
        F.solve([1, 1])

    with pytest.raises(RuntimeError, match="inside one of its own calls"):
        alarm(handler)
        F.refactorize(long_job)
    assert_holds(F, np.eye(2))


def test_a_signal_stops_the_wait_for_another_thread():
    F = factorize(np.eye(2))
    inside, finish = threading.Event(), threading.Event()

    class SlowVector:
        def __array__(self, dtype=None, copy=None):
            inside.set()
            finish.wait()
            return np.ones(2)

    with ThreadPoolExecutor(1) as pool:
        change = pool.submit(F.replace_column, 0, SlowVector())
        inside.wait()
        try:
            with ctrl_c_soon():
                F.solve([1, 1])
        finally:
            finish.set()
        change.result()
    assert_holds(F, [[1, 0], [1, 1]])


def test_a_factorization_goes_on_until_a_signal_handler_raises(alarm, long_job):
    calls = []

    def handler(*_):
        calls.append(None)
        if len(calls) == 3:
            raise TimeoutError("third call")

    with pytest.raises(TimeoutError, match="third call"):
        alarm(handler)
        factorize(long_job)
    assert_solves(factorize(grid_laplacian(30)), grid_laplacian(30))
