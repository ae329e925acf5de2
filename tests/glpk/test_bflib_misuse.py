"""No call of glpkbasis.bflib can crash the interpreter."""

import copy
import gc
import inspect
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from glpkbasis import bflib

A = np.array([[4.0, 1, 0], [1, 3, 1], [0, 0, 2]])


def driver(type=1, exact=False):
    fi = bflib.SCFINT(type, exact=exact)
    assert fi.factorize(A) == 0
    return fi


@pytest.mark.parametrize(
    ("misuse", "error", "message"),
    [
        (lambda fi: fi.ftran([1, 2]), ValueError, r"b must have shape \(3,\)"),
        (lambda fi: fi.btran([1, 2, np.nan]), ValueError, "finite"),
        (lambda fi: fi.ftran([1j, 2, 3]), TypeError, "complex"),
        (lambda fi: fi.update(3, 1, [1], [1]), ValueError, "upd must be from 1 to 2"),
        (lambda fi: fi.update(1, 0, [1], [1]), IndexError, "j must be from 1 to 3"),
        (lambda fi: fi.update(1, 1, [0], [1]), IndexError, "ind holds 0"),
        (lambda fi: fi.update(1, 1, [2**32 + 1], [1]), IndexError, "outside 1 to 3"),
        (lambda fi: fi.update(1, 1, [2, 2], [1, 1]), ValueError, "2 more than once"),
        (lambda fi: fi.update(1, 1, [1.5], [1]), TypeError, "integers"),
        (lambda fi: fi.update(1, 1, [1, 2], [1]), ValueError, "val must have shape"),
        (lambda fi: fi.factorize(np.ones((2, 3))), ValueError, "square"),
        (lambda fi: fi.factorize(np.ones((0, 0))), ValueError, "not empty"),
        (lambda fi: fi.factorize([[np.inf]]), ValueError, r"A\[0, 0\] is inf"),
        (lambda fi: setattr(fi, "nn_max", 10**6), ValueError, "from 0 to 32767"),
        (lambda fi: setattr(fi, "valid", 1), AttributeError, "read-only"),
        (lambda fi: setattr(fi.scf, "n", 4), ValueError, "n must be from 1 to 3"),
        (lambda fi: setattr(fi.u, "sgf_piv_tol", 0), ValueError, "sgf_piv_tol"),
        (lambda fi: fi.u.factorize(np.eye(9)), ValueError, "belongs to a driver"),
        (lambda fi: fi.scf.sva.alloc_vecs(1), ValueError, "belongs to a driver"),
        (lambda fi: fi.scf.ifu.expand([], [], 1), ValueError, "belongs to a driver"),
        (lambda fi: fi.scf.swap_rows(1, 4), IndexError, "k must be from 1 to 3"),
        (lambda fi: copy.copy(fi), TypeError, "cannot be copied"),
        (lambda fi: setattr(fi.u, "sgf_eps_tol", -1), ValueError, "sgf_eps_tol"),
        (lambda fi: bflib.LUFINT(exact="no"), TypeError, "exact must be True or False"),
        (lambda fi: bflib.FHVINT().ftran([1]), ValueError, "no valid factorization"),
        (lambda fi: bflib.FHVINT().lufi.factorize(A), ValueError, "belongs to a driver"),
        (lambda fi: bflib.LUF(), TypeError, "come from a driver"),
    ],
)
def test_a_bad_argument_is_named_and_changes_nothing(misuse, error, message):
    fi = driver()
    with pytest.raises(error, match=message):
        misuse(fi)
    assert_allclose(fi.ftran(A @ [1, 2, 3]), [1, 2, 3])


def test_views_follow_their_driver_and_keep_it_alive():
    fi = driver()
    luf = fi.scf.a0
    assert fi.factorize(np.ones((40, 40))) == 2
    with pytest.raises(ValueError, match="no valid factorization"):
        luf.f_solve(np.ones(3))
    assert fi.factorize(2 * np.eye(50)) == 0
    del fi
    gc.collect()
    assert_allclose(luf.v_solve(np.ones(50)), 0.5)


def test_factors_that_a_failed_update_left_are_refused():
    fi, ifu = driver(), bflib.IFU(2)
    assert fi.scf.update_aug(np.zeros(3), np.zeros(3), [], [], 0, 1) == 2 and ifu.gr_update([], [], 0) == 2
    with pytest.raises(ValueError, match="no valid factorization"):
        fi.ftran(np.ones(3))
    with pytest.raises(ValueError, match="not eliminated"):
        ifu.a_solve([1])


def test_an_argument_that_calls_back_is_refused():
    fi = driver()

    class Meddler:
        def __array__(self, dtype=None, copy=None):
            fi.factorize(np.eye(500))
            return np.ones(3)

    with pytest.raises(RuntimeError, match="middle of another call"):
        fi.ftran(Meddler())


def test_threads_may_share_a_driver():
    fi = driver(2)

    def work(n):
        for _ in range(30):
            assert fi.factorize(2 * np.eye(n)) == 0
            with suppress(ValueError):  # another thread has changed the order
                assert_allclose(fi.ftran(np.ones(n)), 0.5)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, [3, 200, 40, 400]))


def random_argument(random, parameter):
    """Mostly of the right type and nearly in range."""
    size = random.integers(6)
    if random.random() < 0.05:
        return [None, "1", -(2**31), 2**40, np.nan, [[1.0]], []][random.integers(7)]
    if parameter.name == "A":
        return random.integers(-1, 3, (size, size))
    if parameter.name == "ind":
        return random.permutation(size) + 1
    if parameter.annotation in (int, bool, float):
        return size - random.integers(2)
    return random.normal(size=size)


@cache
def public_names(kind):
    return [name for name in dir(kind) if not name.startswith("_")]


@cache
def parameters(method):
    return list(inspect.signature(method).parameters.values())[1:]


def test_random_calls_raise_or_keep_the_structures_sound():
    random, succeeded = np.random.default_rng(3), set()
    for run in range(60):
        fi, sva = driver(1 + run % 2, run % 4 < 2), bflib.SVA(1, 1)
        eta = bflib.FHVINT(exact=run % 3 > 0)
        assert eta.factorize(A) == 0
        objects = [fi, fi.u, fi.scf, fi.scf, fi.scf.a0, fi.scf.ifu, fi.scf.sva, sva, bflib.IFU(3)]
        objects += [eta, eta, eta.lufi, eta.fhv, *([eta.fhv.luf] if eta.exact else [])]
        for _ in range(300):
            target = objects[random.integers(len(objects))]
            names = public_names(type(target))
            name = names[random.integers(len(names))]
            with suppress(ValueError, TypeError, IndexError):
                if callable(member := getattr(target, name)):
                    member(*(random_argument(random, p) for p in parameters(member.__func__)))
                succeeded.add((type(target), name))
            for owner in fi, eta:
                if not owner.valid:
                    owner.factorize(A)
        assert sva.check_area() == fi.scf.sva.check_area() == 0
    assert len(succeeded) > 100
