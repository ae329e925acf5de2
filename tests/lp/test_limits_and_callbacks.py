import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose

from glpkbasis.lp import Problem
from glpkbasis.lp._simplex import _exact, _method


@pytest.mark.parametrize("limit", [0, 5])
def test_iteration_limit_leaves_a_basis_to_go_on_from(transport, method, limit):
    stopped = transport.solve(method, maxiter=limit)
    assert (stopped.status, stopped.success, stopped.nit) == (1, False, limit)
    assert "Iteration limit" in stopped.message
    assert transport.solve(method, basis=stopped.basis).fun == pytest.approx(transport.solve().fun)


def test_a_limit_that_just_suffices_is_not_reported(transport, method):
    assert transport.solve(method, maxiter=transport.solve(method).nit).success


def test_time_limit(transport, method):
    result = transport.solve(method, time_limit=0)
    assert (result.status, result.message) == (1, "Time limit reached.")


def test_callback_sees_each_iteration_in_the_users_terms(transport, method):
    transport.c, transport.sense, transport.offset = -transport.c, "max", 7
    seen = []
    result = transport.solve(method, callback=seen.append)
    assert [progress.nit for progress in seen] == list(range(1, result.nit + 1))
    assert seen[-1].phase == 2 and seen[-1].fun == pytest.approx(result.fun)
    for progress in seen:
        assert progress.fun == pytest.approx(transport.c @ progress.x + 7)
        assert_allclose(progress["slack"][:12], 15 - progress.x.reshape(12, 15).sum(axis=1), atol=1e-9)


def test_primal_points_are_feasible_in_phase_2(transport):
    seen = []
    transport.solve("primal", callback=seen.append)
    assert seen[0].phase == 1 and seen[0].slack.min() < 0
    assert min(min(p.slack.min(), p.x.min()) for p in seen if p.phase == 2) > -1e-9


def test_callback_may_be_rare_and_may_stop_the_solve(transport, method):
    def stop(progress):
        raise StopIteration

    result = transport.solve(method, callback=stop, callback_interval=4)
    assert (result.status, result.nit, result.message) == (1, 4, "Stopped by the callback.")


def test_an_error_in_the_callback_passes_through(transport, method):
    with pytest.raises(ZeroDivisionError):
        transport.solve(method, callback=lambda progress: 1 / 0)


def test_ctrl_c_ends_a_long_solve(method):
    rng = np.random.default_rng(0)
    A = scipy.sparse.coo_array((rng.random(80_000), rng.integers(0, 10_000, (2, 80_000))))
    problem = Problem(rng.random(10_000), A, A.sum(axis=1) / 2, A.sum(axis=1))
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            problem.solve(method, time_limit=30)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def test_threads_repeat_the_same_solve_exactly(transport, method):
    first = transport.solve(method)
    with ThreadPoolExecutor(4) as pool:
        for result in pool.map(transport.solve, [method] * 8):
            assert result.nit == first.nit and np.array_equal(result.x, first.x)


@pytest.fixture
def fit():
    """A polynomial of degree 7 in the raw year, which only rational arithmetic can fit."""
    V, one = np.vander(np.linspace(2000, 2020, 300), 8), np.ones((300, 1))
    y = np.random.default_rng(0).random(300)
    return Problem([0] * 8 + [1], np.block([[V, -one], [-V, -one]]), -np.inf, np.append(y, -y), -np.inf)


@pytest.mark.parametrize("operations", [0, 5_000])
def test_the_time_limit_holds_within_a_rational_iteration(monkeypatch, fit, operations):
    """The clock ticks once for each fraction that is multiplied."""
    ticks, multiply = [], Fraction.__mul__
    monkeypatch.setattr(Fraction, "__mul__", lambda a, b: ticks.append(0) or multiply(a, b))
    monkeypatch.setattr(_method, "time", SimpleNamespace(monotonic=lambda: len(ticks)))
    result = fit.solve(time_limit=operations + 1)
    assert (result.status, result.message) == (1, "Time limit reached.") and result.x is not None
    assert operations < len(ticks) <= operations + _exact.EXACT_POLL


def test_rational_arithmetic_gives_up_after_its_share_of_work(monkeypatch, fit):
    bits, subtract = [], Fraction.__sub__
    monkeypatch.setattr(
        Fraction, "__sub__", lambda a, b: bits.append(b.numerator.bit_length()) or subtract(a, b)
    )
    monkeypatch.setattr(_exact, "EXACT_WORK", 70_000)
    result = fit.solve()
    assert result.status == 4 and "seems" in result.message
    assert 0 < sum(1 + length // _exact.LINEAR_BITS for length in bits) < 70_000
