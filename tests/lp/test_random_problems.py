from collections import Counter

import numpy as np
import pytest
import scipy.optimize

from glpkbasis.lp import Basis, Problem
from tests.exact_lp import as_arrays, compare, minimize

SEEDS = range(150)


def random_problem(seed, largest=25):
    """Small integers make ties and dependent rows. Seeds take turns at optimal, unbounded and any verdict."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, largest, 2)
    A = rng.integers(-3, 4, (m, n)) * (rng.random((m, n)) < rng.uniform(0.1, 0.8))
    A[rng.integers(m)] = A[rng.integers(m)] - A[rng.integers(m)]
    x = rng.integers(-2, 3, n)

    def bounds_around(value):
        below, above = rng.choice([0, 0, 1, 3, np.inf, np.inf, np.inf], (2, len(value)))
        return value - below, value + above

    def dual_for(lower, upper):
        dual = rng.integers(-2, 3, len(lower))
        return dual * np.isfinite(np.where(dual > 0, lower, upper))

    rows = bounds_around(A @ x + (seed % 3 == 2) * rng.integers(-3, 4, m))
    columns = bounds_around(x)
    c = rng.integers(-5, 6, n) if seed % 3 else A.T @ dual_for(*rows) + dual_for(*columns)
    return Problem(c, A, *rows, *columns)


def in_other_units(problem, seed, orders):
    rng = np.random.default_rng(seed)
    row, column = (10 ** rng.uniform(-orders, orders, size) for size in problem.shape)
    return Problem(
        problem.c * column,
        row[:, None] * problem.A.toarray() * column,
        problem.row_lower * row,
        problem.row_upper * row,
        problem.col_lower / column,
        problem.col_upper / column,
    )


def by_scipy(problem):
    """The status and optimum. Feasibility is asked apart, as SciPy may answer "infeasible or unbounded"."""
    A = problem.A.toarray()
    A, b = np.vstack([A, -A]), np.concatenate([problem.row_upper, -problem.row_lower])
    bounds = np.column_stack([problem.col_lower, problem.col_upper])
    result, without_costs = (
        scipy.optimize.linprog(c, A[b < np.inf], b[b < np.inf], bounds=bounds)
        for c in (problem.c, 0 * problem.c)
    )
    return (0, result.fun) if result.success else (3 if without_costs.success else 2, None)


@pytest.fixture(scope="module")
def cases():
    problems = [random_problem(seed) for seed in SEEDS]
    cases = [(problem, *by_scipy(problem)) for problem in problems]
    assert min(sum(status == verdict for _, status, _ in cases) for verdict in (0, 2, 3)) >= 10
    return cases


@pytest.mark.parametrize("orders", [0, 3, 6])
def test_agrees_with_scipy_in_any_units(cases, method, orders, assert_proved):
    for seed, (problem, status, optimum) in enumerate(cases):
        scaled = in_other_units(problem, seed, orders)
        result = scaled.solve(method)
        assert (result.status, result.fun) == (status, pytest.approx(optimum, abs=1e-6)), seed
        assert_proved(scaled, result)


def test_rounding_noise_in_the_data_gives_the_clean_result_or_the_exact_one(method):
    """Noise can open or close a ray. But it makes no problem infeasible, as it is far below the tolerance."""
    for seed in range(60):
        problem = random_problem(seed, 8)
        status, optimum = minimize(*as_arrays(problem))
        rng = np.random.default_rng(seed)
        A = problem.A.toarray()
        noise, cost_noise, shift = (
            1e-16 * rng.normal(size=shape) * (rng.random(shape) < 0.2) for shape in (A.shape, *A.shape[::-1])
        )
        noisy = Problem(
            problem.c + cost_noise,
            A + noise * np.outer(A.any(axis=1), A.any(axis=0)),
            problem.row_lower + shift,
            problem.row_upper + shift,
            problem.col_lower,
            problem.col_upper,
        )
        result = noisy.solve(method)
        if (result.status, result.fun) != (status, pytest.approx(optimum, abs=1e-6)):
            assert result.status != 2 and compare(noisy, result) == "exact", seed


def test_the_exact_reference_agrees_with_scipy():
    for seed in range(60):
        problem = random_problem(seed, 8)
        status, optimum = by_scipy(problem)
        assert minimize(*as_arrays(problem)) == (status, pytest.approx(optimum)), seed


# By size, of 30 problems: those whose solution or duals may lie beyond float64.
OVERFLOWS = {1e-320: 5, 1e-200: 0, 1e200: 0, 1e308: 5}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", OVERFLOWS)
def test_extreme_numbers_get_the_exact_verdict_or_none(size, method):
    outcomes = Counter()
    for seed in range(30):
        problem, rng = random_problem(seed, 8), np.random.default_rng(seed)
        for values in (problem.A.data, problem.c):
            values[rng.random(len(values)) < 0.3] = size
        result = problem.solve(method)
        assert not result.success or np.isfinite(result.reduced_costs).all(), seed
        assert result.status != 4 or "overflow" in result.message, seed
        outcomes[compare(problem, result)] += 1
    assert not outcomes["wrong"] and outcomes["gave up"] <= OVERFLOWS[size], outcomes


def test_any_statuses_serve_as_a_start(cases, method, assert_proved):
    for seed, (problem, status, optimum) in enumerate(cases):
        rng = np.random.default_rng(seed)
        rows, columns = (rng.choice([1, 1, 1, 2, 3, 4, 5], size) for size in problem.shape)
        result = problem.solve(method, basis=Basis(columns, rows))
        assert (result.status, result.fun) == (status, pytest.approx(optimum, abs=1e-6)), seed
        assert_proved(problem, result)


def test_assignment_polytope_does_not_stall(method):
    n = 40
    cost = np.random.default_rng(0).integers(0, 10, (n, n))
    A = np.vstack([np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))])
    result = Problem(cost.ravel(), A, 1, 1).solve(method, maxiter=50 * n)
    assert result.fun == pytest.approx(cost[scipy.optimize.linear_sum_assignment(cost)].sum())
