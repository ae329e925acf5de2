"""Dependent equations that agree in decimal but not in binary, against the same problems in whole numbers."""

import numpy as np
import pytest
from numpy import inf

from glpkbasis.lp import BasisStatus, Problem
from glpkbasis.lp._simplex import _driver, _exact
from tests.exact_lp import as_arrays, minimize


def amounts(rng, count):
    """Whole numbers of up to 11 digits, of one size or of many, and some zeros."""
    digits = rng.choice([2, 6, 11])
    shorter = rng.integers(0, digits, count) * rng.integers(0, 2)
    return rng.integers(0, 10**digits, count) // 10**shorter * (rng.random(count) < 0.7)


def transportation(rng, size):
    sources, sinks = rng.integers(2, size, 2)
    return np.vstack([np.kron(np.eye(sources), np.ones(sinks)), np.kron(np.ones(sources), np.eye(sinks))])


def network(rng, size):
    """A ring with chords."""
    m = rng.integers(3, 2 * size)
    tails = np.append(np.arange(m), rng.integers(0, m, m))
    heads = (tails + np.append(np.ones(m, int), rng.integers(1, m, m))) % m
    return (np.eye(m)[tails] - np.eye(m)[heads]).T


def combinations(rng, size):
    m = rng.integers(1, size)
    A = rng.integers(-2, 3, (m, m + rng.integers(size))) * 1.0
    return np.vstack([A, rng.integers(-1, 2, (rng.integers(1, 4), m)) @ A])


@pytest.fixture(params=["exact", "floats alone"])
def stages(request, monkeypatch):
    """A large problem has no rational stage to fall back on."""
    if request.param != "exact":
        monkeypatch.setattr(_exact, "EXACT_WORK", 0)


@pytest.mark.parametrize("kind", [transportation, network, combinations])
def test_supplies_that_balance_in_cents_are_feasible(kind, method, stages):
    for seed in range(5 if method == "tuniev" else 16):
        rng = np.random.default_rng(seed)
        A = kind(rng, 5 if method == "tuniev" else 20)
        b, c = A @ amounts(rng, A.shape[1]), rng.integers(-1, 20, A.shape[1])
        weights = rng.integers(1, 10, len(A)) if seed % 3 == 0 else np.full(len(A), 10)
        dollars = b * weights / 1000
        cents = Problem(c, A, b, b).solve()
        result = Problem(c, A * weights[:, None] / 10, dollars, dollars).solve(method)
        assert result.status == cents.status != 2, seed
        if result.success:
            assert result.fun == pytest.approx(cents.fun / 100, rel=1e-9, abs=1e-12 * abs(b).max()), seed
            assert set(result.basis.row_status) <= {BasisStatus.BASIC, BasisStatus.FIXED}


def test_rows_that_only_rounding_makes_independent_change_no_verdict(simplex):
    verdicts = set()
    for seed in range(40):
        rng = np.random.default_rng(seed)
        A = combinations(rng, 12)
        b, c = A @ amounts(rng, A.shape[1]), rng.integers(-9, 9, A.shape[1])
        b[-1] += seed % 2 * (1 + abs(b).max() // 10**6)
        weights = rng.integers(1, 10, len(A))  # The bounds keep within 13 digits.
        whole = Problem(c, A, b, b).solve()
        result = Problem(c, A * weights[:, None] / 100, b * weights / 100, b * weights / 100).solve(simplex)
        assert (result.status, result.fun) == (whole.status, pytest.approx(whole.fun, abs=1e-2)), seed
        verdicts.add(result.status)
    assert verdicts == {0, 2, 3}


@pytest.mark.parametrize("digits", [1, 6, 12])
def test_a_missing_cent_is_infeasible(digits, method):
    rng = np.random.default_rng(digits)
    A = transportation(rng, 6)
    b = A @ rng.integers(0, 10**digits, A.shape[1])
    b[0] += 1
    result = Problem(np.ones(A.shape[1]), A, b / 100, b / 100).solve(method)
    assert (result.status, result.message) == (2, "The problem is infeasible.")


def test_no_float_meets_these_decimals_within_the_tolerance(method):
    b = [30000000000.1, 40000000000.2, 70000000000.3]
    problem = Problem([1, 2], [[1, 0], [0, 1], [1, 1]], b, b)
    assert abs(b[2] - b[1] - b[0]) > 1e-6 and minimize(*as_arrays(problem))[0] == 2
    assert problem.solve(method).fun == pytest.approx(110000000000.5, rel=1e-15)


@pytest.mark.parametrize("upper", [1e15, 1e15 + 0.125, 1e12 + 0.1])
def test_numbers_that_are_no_short_decimals_get_no_leeway(upper, method):
    problem = Problem([0.1], [[1], [1]], [np.nextafter(upper, inf), -inf], [inf, upper])
    result = problem.solve(method)
    assert result.status == 2 and "last digits" in result.message
    assert problem.solve(method, primal_feasibility_tolerance=1e-3).status == (0 if upper < 1e13 else 2)


def test_cycles_that_cost_nothing_in_cents_are_no_rays(simplex, stages):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        A = network(rng, 25)
        m, n = A.shape
        tolls = rng.integers(0, 9, n) * (rng.random(n) < 0.5)
        c, b = amounts(rng, m) @ A + tolls, A @ rng.integers(0, 9, n)
        lower = np.where((tolls == 0) & (rng.random(n) < 0.3), -inf, 0)
        cents, result = (Problem(cost, A, b, b, lower).solve(simplex) for cost in (c, c / 100))
        assert result.fun == pytest.approx(cents.fun / 100, abs=1e-12 * abs(c).max()), seed


def test_a_cycle_that_gains_a_cent_is_a_ray(method):
    ring = np.eye(3) - np.roll(np.eye(3), 1, axis=0)
    assert Problem([1234567890.12, 0.07, -1234567890.19], ring, 0, 0).solve(method).fun == 0
    assert Problem([1234567890.12, 0.07, -1234567890.20], ring, 0, 0).solve(method).status == 3


@pytest.mark.parametrize("error", [3 * 2.0**-25, 9e-8], ids=["no gap", "a gap of 1e-23"])
def test_phase_1_is_not_stopped_by_violations_that_add_up_in_a_dependent_equation(monkeypatch, error):
    """Each x - u = -error holds at the start within the tolerance, and keeps its error as x enters."""
    pairs = np.hstack([np.eye(6), -np.eye(6)])
    A = np.vstack([pairs, pairs.sum(axis=0) / 2, np.eye(6, 12)])
    b = np.append(np.full(6, -error), -3 * error)
    problem = Problem(-np.ones(12), A, np.append(b, np.ones(6)), np.append(b, np.full(6, 2)))
    monkeypatch.setattr(_driver, "run_dual", None)
    assert problem.solve("primal").fun == pytest.approx(-24 - 6 * error, rel=1e-12)
