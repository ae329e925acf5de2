"""Children that are forked while threads use the package."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from contextlib import contextmanager, suppress
from functools import partial
from textwrap import dedent

import numpy as np
import pytest
from numpy.testing import assert_allclose

from glpkbasis import bflib, factorize, linprog, tuniev
from tests.support import ROOT, grid_laplacian

pytestmark = pytest.mark.filterwarnings("ignore:.*is multi-threaded.*:DeprecationWarning")

FORKED = "forked while another thread was in the middle of a call"
PATIENCE = 30  # seconds, after which a process counts as hung


def fork():
    if (child := os.fork()) == 0:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(PATIENCE)
    return child


def exit_with(work):
    """Ends a child, with status 0 if the work returns."""
    try:
        work()
    except BaseException:
        traceback.print_exc()
        sys.stderr.flush()
        os._exit(1)
    os._exit(0)


def assert_succeeds(child):
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status != -signal.SIGALRM, "the child hung"
    assert status == 0


def in_child(work):
    if (child := fork()) == 0:
        exit_with(work)
    assert_succeeds(child)


def in_threads(work, count=4):
    """New threads of a child get the numbers of those that the fork left behind."""
    together, done = threading.Barrier(count), []
    threads = [start(lambda: (together.wait(), done.append(work()))) for _ in range(count)]
    for thread in threads:
        thread.join()
    assert len(done) == count


def start(work):
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def queue_up(work, count=3):
    threads = [start(work) for _ in range(count)]
    time.sleep(0.1)
    assert all(thread.is_alive() for thread in threads)
    return threads


def run_script(text):
    """In a new interpreter, which leaves by the ordinary exit."""
    command = [sys.executable, "-X", "dev", "-W", "ignore", "-c", dedent(text)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=4 * PATIENCE)
    assert (done.returncode, done.stderr) == (0, "")


class Ones:
    """A vector that does something inside the call that reads it."""

    def __init__(self, action):
        self.actions = [action]

    def __array__(self, dtype=None, copy=None):
        while self.actions:
            self.actions.pop()()
        return np.ones(2)


@contextmanager
def thread_inside(call):
    """Holds another thread in the middle of `call`, which gets the function that holds it."""
    inside, finish = threading.Event(), threading.Event()
    thread = start(lambda: call(lambda: (inside.set(), finish.wait())))
    assert inside.wait(PATIENCE)
    try:
        yield
    finally:
        finish.set()
        thread.join()


def thread_solving(solve):
    return thread_inside(lambda hold: solve(Ones(hold)))


def assert_works(solve):
    """Also with threads that have to wait for each other."""
    in_threads(lambda: assert_allclose(solve(Ones(lambda: time.sleep(0.005))), [0.5, 0.25]))
    assert_allclose(solve([2, 4]), 1)


def assert_refuses(call, *args):
    with pytest.raises(RuntimeError, match=FORKED):
        call(*args)


def new_solve(kind):
    """The solve of a new object that holds diag(2, 4)."""
    A = np.diag([2.0, 4.0])
    if kind == "Factorization":
        return factorize(A).solve
    if kind == "IFU":
        ifu = bflib.IFU(2)
        assert (ifu.bg_update([], [], 2), ifu.bg_update([0], [0], 4)) == (0, 0)
        return ifu.a_solve
    driver = getattr(bflib, kind)()
    assert driver.factorize(A) == 0
    return driver.ftran if kind == "SCFINT" else driver.btf.a_solve


@pytest.fixture(params=["Factorization", "SCFINT", "BTFINT", "IFU"])
def kind(request):
    return request.param


@pytest.fixture
def solve(kind):
    return new_solve(kind)


@pytest.fixture
def on_signal():
    """Has a handler run once in this thread, a little later."""
    usual = signal.getsignal(signal.SIGUSR1)

    def arrange(handler):
        signal.signal(signal.SIGUSR1, lambda *_: handler())
        threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGUSR1]).start()

    yield arrange
    signal.signal(signal.SIGUSR1, usual)


@pytest.mark.parametrize("waiters", [0, 3])
def test_only_the_object_in_use_is_lost_and_only_in_the_child(kind, solve, waiters):
    idle = new_solve(kind)
    assert_works(idle)

    def child():
        with pytest.raises(RuntimeError, match=f"the {kind} .* {FORKED}"):
            solve([2, 4])
        in_threads(lambda: assert_refuses(solve, [2, 4]), 8)
        assert_works(idle)
        assert_works(new_solve(kind))

    with thread_solving(solve):
        waiting = queue_up(lambda: solve([2, 4]), waiters)
        in_child(child)
    for thread in waiting:
        thread.join()
    assert_works(solve)
    in_child(lambda: assert_works(solve))


def test_every_use_of_a_lost_factorization_is_refused():
    F, v = factorize(np.eye(2)), np.ones(2)

    def child():
        for name in ("shape", "stats", "repaired"):
            assert_refuses(getattr, F, name)
        for call in (F.refactorize, F.copy, F.condest, F.slogdet, F.matrix, F.factors):
            assert_refuses(call)
        for call in (F.solve_sparse, F.rank_one, partial(F.append, corner=3)):
            assert_refuses(call, v, v)
        for call in (F.replace_column, F.replace_row):
            assert_refuses(call, 0, v)
        assert_refuses(F.delete, 0, 0)
        assert_refuses(F.refactorize, np.eye(3))
        assert_refuses(pickle.dumps, F)

    with thread_inside(lambda hold: F.replace_column(0, Ones(hold))):
        in_child(child)


def test_the_parts_of_a_lost_driver_are_lost():
    driver = bflib.SCFINT()
    driver.factorize(np.eye(2))
    area = driver.scf.sva
    with thread_solving(driver.ftran):
        in_child(lambda: (assert_refuses(area.check_area), assert_refuses(getattr, driver, "valid")))


def test_grandchildren_inherit_the_loss_whichever_thread_forks(kind, solve):
    """The child does not touch the objects first."""
    idle = new_solve(kind)

    def grandchild():
        assert_refuses(solve, [2, 4])
        assert_works(idle)

    with thread_solving(solve):
        in_child(lambda: in_child(grandchild))
        in_child(lambda: in_threads(lambda: in_child(grandchild), 8))


@pytest.mark.parametrize("forks", [1, 2])
def test_a_thread_that_forks_inside_its_own_call_finishes_it(solve, forks):
    parent, waiting, children = os.getpid(), [], []

    def fork_with_waiters():
        waiting.extend(queue_up(lambda: solve([2, 4])))
        children.append(fork())
        if forks == 2 and children == [0] and (grandchild := fork()):
            exit_with(lambda: assert_succeeds(grandchild))

    x = None
    try:
        x = solve(Ones(fork_with_waiters))
    finally:
        if os.getpid() != parent:
            exit_with(lambda: (assert_allclose(x, [0.5, 0.25]), assert_works(solve)))
    assert_succeeds(*children)
    for thread in waiting:
        thread.join()
    assert_works(solve)


def test_a_fork_while_the_turn_passes_to_a_waiter_loses_nothing(solve):
    """With no forced switches, the waiters cannot run between the end of the call and the fork."""
    usual, waiting = sys.getswitchinterval(), []

    def queue_and_fail():
        waiting.extend(queue_up(lambda: solve([2, 4])))
        raise LookupError

    sys.setswitchinterval(1000)
    try:
        with suppress(LookupError):
            solve(Ones(queue_and_fail))
        in_child(lambda: assert_works(solve))
    finally:
        sys.setswitchinterval(usual)
    for thread in waiting:
        thread.join()


@pytest.mark.parametrize("raises", [False, True])
def test_a_signal_handler_forks_while_its_thread_waits(solve, on_signal, raises):
    parent, error = os.getpid(), None

    def handler():
        if child := fork():
            assert_succeeds(child)
            raise TimeoutError
        if raises:
            raise TimeoutError

    def check_child():
        assert isinstance(error, TimeoutError) if raises else FORKED in str(error)
        assert_refuses(solve, [2, 4])

    with thread_solving(solve):
        on_signal(handler)
        try:
            solve([2, 4])
        except Exception as caught:
            error = caught
        if os.getpid() != parent:
            exit_with(check_child)
    assert isinstance(error, TimeoutError), error
    assert_works(solve)


def test_a_signal_handler_forks_inside_a_factorization_which_both_processes_finish():
    run_script("""
        import os, signal, numpy as np
        from glpkbasis import factorize
        from tests.support import grid_laplacian

        A = grid_laplacian(150)
        F, children = factorize(A), []

        def handler(*_):
            try:
                F.shape
            except RuntimeError:
                children.append(os.fork())
                signal.alarm(60)
            else:
                signal.setitimer(signal.ITIMER_VIRTUAL, 0.01)

        signal.signal(signal.SIGVTALRM, handler)
        handler()
        while not children:
            F.refactorize()
        np.testing.assert_allclose(F.solve(A @ np.ones(150**2)), 1)
        assert children == [0] or os.wait()[1] == 0
    """)


@pytest.mark.parametrize("call", ["solve", "solve_sparse", "replace_column", "refactorize"])
def test_a_fork_during_c_work_gives_the_right_result_or_the_error(call):
    A, n = grid_laplacian(40), 1600
    F, b, column = factorize(A), A @ np.ones(n), A.toarray()[:, 0]
    work = {
        "solve": partial(F.solve, np.ones((n, 16))),
        "solve_sparse": partial(F.solve_sparse, np.arange(n), b),
        "replace_column": partial(F.replace_column, 0, column),
        "refactorize": F.refactorize,
    }[call]
    stop = threading.Event()

    def repeat():
        while not stop.is_set():
            work()

    def child():
        try:
            assert_allclose(F.solve(b), 1)
        except RuntimeError as error:
            assert FORKED in str(error)

    threads = [start(repeat) for _ in range(2)]
    try:
        for _ in range(10):
            time.sleep(0.002)
            in_child(child)
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def test_a_child_that_collects_and_exits_never_frees_a_half_changed_object():
    run_script("""
        import gc, os, signal, sys, threading, time, weakref
        from glpkbasis import bflib, factorize
        from tests.support import grid_laplacian

        def repeat(subject, method):
            while not stop.is_set():
                getattr(subject, method)(A)

        A = grid_laplacian(100)
        for make, method, field, pointer in [
            (lambda: factorize(A), "refactorize", "shape", lambda F: F._handle.pointer),
            (bflib.SCFINT, "factorize", "valid", lambda driver: driver._place[0].pointer),
        ]:
            subject, stop = make(), threading.Event()
            memory = weakref.ref(pointer(subject))
            thread = threading.Thread(target=repeat, args=(subject, method), daemon=True)
            thread.start()
            lost = 0
            while lost < 3:
                time.sleep(0.007)
                if os.fork() == 0:
                    signal.alarm(30)
                    try:
                        getattr(subject, field)
                        sys.exit(0)
                    except RuntimeError:
                        del subject, thread
                    gc.collect()
                    assert memory() is not None
                    sys.exit(7)
                status = os.waitstatus_to_exitcode(os.wait()[1])
                assert status in (0, 7), status
                lost += status == 7
            stop.set()
            thread.join()
    """)


def test_an_attribute_that_another_thread_is_computing_is_computed_anew(monkeypatch):
    A = [[1.0, 1.0], [1.0, -1.0]]
    busy, idle = (tuniev.lu(A, pivots=1) for _ in range(2))

    def compute_growth(hold):
        peaks = tuniev._lu._replayed_peaks
        monkeypatch.setattr(
            tuniev._lu, "_replayed_peaks", lambda *LU: (monkeypatch.undo(), hold(), peaks(*LU))[2]
        )
        return busy.growth

    with thread_inside(compute_growth):
        in_child(lambda: assert_allclose([idle.growth, busy.growth], 2))


@pytest.mark.parametrize("method", ["dual", "primal", "tuniev"])
def test_a_child_solves_the_lp_that_another_thread_is_solving(method):
    solve = partial(linprog, [-1, -2], [[1, 1]], [4], bounds=(0, 3), method=method)
    with thread_inside(lambda hold: solve(callback=lambda progress: hold())):
        in_child(lambda: (gc.collect(), assert_allclose(solve().fun, -7)))


def test_calls_import_nothing_whose_lock_a_fork_could_leave_held():
    run_script("""
        import bz2, io, sys
        from pathlib import Path
        import glpkbasis, numpy as np
        from glpkbasis import bflib, tuniev

        before = set(sys.modules)
        for A in (np.eye(3), glpkbasis.factorize(np.eye(3)).matrix()):
            tuniev.inverse(A).toarray(), tuniev.lu(A).growth, tuniev.simplex([1, 1, 1], A, [1, 1, 1])
        driver = bflib.SCFINT()
        driver.factorize(np.eye(2)), driver.update(1, 1, [1], [2.0])
        text = Path("tests/files/plant.mps").read_text()
        for stored in (bz2.compress(text.encode()), text.encode("utf-16"), text.encode("utf-16-be")):
            problem = glpkbasis.read_mps(io.BytesIO(stored))
        for method in ("dual", "primal", "tuniev"):
            assert problem.solve(method).success
        assert set(sys.modules) == before, set(sys.modules) - before
    """)


def test_a_fork_during_the_import_of_scipy_gives_the_error():
    run_script(f"""
        import os, signal, sys, threading
        from glpkbasis import CSC

        A, inside, finish = CSC([0, 1], [0], [2.0], (1, 1)), threading.Event(), threading.Event()

        def hold(event, arguments):
            if event == "import" and arguments[0].startswith("scipy."):
                inside.set(), finish.wait()

        sys.addaudithook(hold)
        threading.Thread(target=A.to_scipy).start()
        inside.wait()
        if os.fork() == 0:
            signal.alarm(30)
            try:
                A.to_scipy()
            except RuntimeError as error:
                os._exit({FORKED!r} not in str(error))
            os._exit(1)
        finish.set()
        assert os.wait()[1] == 0 and A.to_scipy().sum() == 2
    """)
