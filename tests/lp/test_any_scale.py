"""Verdicts on data from 1e-12 to 1e19, against rational arithmetic."""

from collections import Counter

import numpy as np
import pytest
import scipy.optimize
from numpy import inf

from glpkbasis import Problem, linprog
from glpkbasis.lp._simplex import Basis, Monitor, Options, _exact
from tests.exact_lp import as_arrays, compare, minimize


def wide(rng, shape, share):
    """Small whole numbers, of which a share is multiplied by a power of ten."""
    powers = 10.0 ** rng.integers(-12, 19, shape)
    return rng.integers(-9, 10, shape) * np.where(rng.random(shape) < share, powers, 1)


def bounds_around(rng, centre, share):
    widths = np.abs(wide(rng, (2, len(centre)), share)) * (rng.random((2, len(centre))) < 0.8)
    widths[rng.random(widths.shape) < 0.3] = inf
    centre = centre.clip(-1e19, 1e19)
    return centre - widths[0], centre + widths[1]


def scattered(rng):
    """Any number may have any size."""
    (m, n), share = rng.integers(1, 6, 2), rng.choice([0.15, 0.4, 1])
    A, x = wide(rng, (m, n), share) * (rng.random((m, n)) < 0.7), wide(rng, n, share) * (rng.random() < 0.5)
    rows = A @ x + wide(rng, m, share) * (rng.random(m) < 0.3)
    return Problem(wide(rng, n, share), A, *bounds_around(rng, rows, share), *bounds_around(rng, x, share))


def far_bounds(rng):
    """Rows that may contradict each other by a little, and small costs, in a huge box."""
    m, n = rng.integers(2, 5, 2)
    A = rng.integers(-3, 4, (m, n))
    A[0] = -A[1:].sum(axis=0)
    b = rng.integers(-3, 4, m) * 10.0 ** rng.integers(-6, 2)
    c = rng.integers(-3, 4, n) * 10.0 ** rng.choice([0, 0, -8, -12], n)
    far = 10.0 ** rng.integers(9, 20, n)
    return Problem(c, A, -inf, b, -far * rng.integers(0, 2, n), far)


def nearly_parallel(rng):
    """Huge whole numbers, whose rows differ in their last digits."""
    m, n = rng.integers(2, 5, 2)
    A = np.outer(rng.choice([-1, 1], m), rng.integers(-3, 4, n)) * 10.0 ** rng.integers(9, 16)
    A += rng.integers(-2, 3, (m, n))
    return Problem(rng.integers(-3, 4, n), A, -inf, rng.integers(-3, 4, m), rng.choice([0, -inf], n))


def minimax_fit(rng):
    """A polynomial in the raw year, whose powers cancel."""
    count = rng.integers(4, 8)
    V = np.vander(2000 + np.arange(count) * rng.choice([0.1, 1, 4]), rng.integers(3, min(count, 6) + 1))
    y, one = rng.integers(0, 3, count), np.ones((count, 1))
    c = np.append(np.zeros(V.shape[1]), 1)
    return Problem(c, np.block([[V, -one], [-V, -one]]), -inf, np.append(y, -y), -inf)


KINDS = {scattered: 80, far_bounds: 32, nearly_parallel: 32, minimax_fit: 4}


def outcomes(kind, method, seeds):
    found = Counter()
    for seed in seeds:
        problem = kind(np.random.default_rng(seed))
        found[compare(problem, problem.solve(method))] += 1
    return found


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
def test_each_verdict_is_the_true_one_and_none_is_given_up(kind, method):
    found = outcomes(kind, method, range(KINDS[kind] // (4 if method == "tuniev" else 1)))
    assert found["exact"] + found["near miss"] == found.total() and found["near miss"] <= 1, found


@pytest.mark.parametrize(("kind", "most_give_ups"), [(scattered, 10), (far_bounds, 3), (nearly_parallel, 10)])
def test_too_large_for_rational_arithmetic_means_give_ups_but_no_wrong_verdict(
    monkeypatch, kind, most_give_ups
):
    monkeypatch.setattr(_exact, "EXACT_WORK", 0)
    found = outcomes(kind, "dual", range(KINDS[kind]))
    assert not found["wrong"] and found["gave up"] <= most_give_ups, found


def test_rational_arithmetic_alone_is_right_from_any_start():
    for seed in range(KINDS[scattered]):
        rng = np.random.default_rng(seed)
        problem = scattered(rng)
        start = Basis(*(rng.choice([1, 1, 2, 3, 4, 5], size) for size in problem.shape[::-1]))
        claim = _exact.exact_simplex(problem, start, Monitor(Options(), None))
        status, optimum = minimize(*as_arrays(problem))
        assert (claim.status, claim.objective) == (status, None if status else float(optimum)), seed


@pytest.mark.parametrize(("gap", "upper"), [(1, 1e16), (1, 1e19), (1e-3, 1e15), (1e-5, 1e12)])
def test_large_bounds_hide_no_contradiction(gap, upper, method):
    result = linprog([-1, -1], [[1, -1], [-1, 1]], [-gap, 0], bounds=(0, upper), method=method)
    assert result.status == 2 and result.farkas.tolist() == [1, 1]


@pytest.mark.parametrize(("cost", "upper"), [(5e-8, 4e6), (1e-9, 1e12), (1e-200, 1e19)])
def test_a_small_cost_counts_over_its_whole_range(monkeypatch, cost, upper, method):
    monkeypatch.setattr(_exact, "EXACT_WORK", 0)
    result = linprog([-1, -cost], [[1, 0]], [1], bounds=[(0, None), (0, upper)], method=method)
    assert result.success and result.fun == pytest.approx(-1 - cost * upper, rel=1e-14)


@pytest.mark.parametrize("step", [4, 1])
def test_a_fit_in_raw_years_is_the_fit_in_centred_ones(step, method):
    years = np.arange(2000.0, 2021.0, step)
    y, one = years // 8 % 2, np.ones((len(years), 1))

    def fit(solver, V, **more):
        return solver(
            [0] * 5 + [1], np.block([[V, -one], [-V, -one]]), np.r_[y, -y], bounds=(None, None), **more
        )

    centred = fit(scipy.optimize.linprog, np.vander(years - 2010, 5))
    assert fit(linprog, np.vander(years, 5), method=method).fun == pytest.approx(centred.fun, abs=1e-9)


@pytest.mark.parametrize("unit", [1, 2048])
def test_a_fit_of_least_deviations_does_not_take_its_last_power_for_rounding(monkeypatch, unit, simplex):
    """The fifth power of the year is a combination of the lower ones but for 1e-14 of its size."""
    monkeypatch.setattr(_exact, "EXACT_WORK", 0)
    years = np.linspace(2000, 2020, 200)
    y = np.sin(0.3 * (years - 2000)) + np.random.default_rng(0).normal(0, 0.1, 200)

    def fit(t):
        A = np.hstack([np.vander(t, 6), np.eye(200), -np.eye(200)])
        return Problem([0] * 6 + [1] * 400, A, y, y, [-inf] * 6 + [0] * 400).solve(simplex)

    raw = fit(years / unit)
    assert raw.status == 4 or raw.fun == pytest.approx(fit(years - 2010).fun, rel=1e-3)


def test_the_objective_survives_cancellation(method):
    problem = Problem([1e200, 5, -1e200], np.empty((0, 3)), col_lower=[1, -4, 1], col_upper=1)
    assert problem.solve(method).fun == -20


def test_decimal_data_mean_what_they_say(method):
    """In binary, 0.1 + 0.2 is not 0.3."""
    rows = [[0.1, 0.2, -0.3], [1, -1, 0], [0, 1, -1]]
    assert Problem([-1, 0, 0], rows, 0, 0).solve(method).status == 3
    assert Problem([-1, 0, 0], rows, 0, 0, col_upper=7).solve(method).fun == pytest.approx(-7)
    assert Problem([-0.1, -0.2, 0.3], rows[1:], 0, 0).solve(method).fun == 0
    assert Problem([1, 1], [[1, 0], [1, 1]], -inf, [0.3 - 0.2 - 0.1, 1]).solve(method).fun == 0
