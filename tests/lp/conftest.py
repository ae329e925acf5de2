import csv

import numpy as np
import pytest

from glpkbasis.lp import BasisStatus, Problem
from tests.support import SLOW_LPS


@pytest.fixture(params=["dual", "primal", "tuniev"])
def method(request):
    return request.param


@pytest.fixture(params=["dual", "primal"])
def simplex(request):
    return request.param


@pytest.fixture
def netlib(data):
    """By name: the file, the rows, the optimum and the iterations that HiGHS takes."""
    with (data / "netlib" / "optima.tsv").open() as table:
        return {
            row["name"]: (
                data / "netlib" / f"{row['name']}.mps.gz",
                int(row["rows"]),
                float(row["objective"]),
                int(row["highs_iterations"]),
            )
            for row in csv.DictReader(table, delimiter="\t")
            if row["name"] not in SLOW_LPS
        }


@pytest.fixture
def transport():
    """Twelve sources and fifteen sinks: degenerate, and long enough to be stopped half way."""
    rng = np.random.default_rng(1)
    A = np.vstack([np.kron(np.eye(12), np.ones(15)), np.kron(np.ones(12), np.eye(15))])
    lower = np.concatenate([np.full(12, -np.inf), rng.integers(5, 15, 15)])
    upper = np.concatenate([np.full(12, 15.0), np.full(15, np.inf)])
    return Problem(rng.integers(1, 50, 180), A, lower, upper)


@pytest.fixture
def assert_proved():
    """Checks the evidence for a verdict with SciPy's products, apart from the solver's own checks."""
    return proved


def proved(problem, result):
    assert result.status in (0, 2, 3), result.message
    {0: proved_optimal, 2: proved_infeasible, 3: proved_unbounded}[result.status](problem, result)


def least(weights, lower, upper):
    """The terms of the minimum of weights @ x over a box."""
    return weights * np.where(weights > 0, lower, np.where(weights < 0, upper, 0))


def product(A, x, noise):
    """A x, with zero for entries that are noise."""
    value = A @ x
    return np.where(abs(value) > noise * (abs(A) @ abs(x)), value, 0)


def feasible(problem, x):
    A = problem.A.to_scipy()
    for value, size, lower, upper in (
        (x, abs(x), problem.col_lower, problem.col_upper),
        (A @ x, abs(A) @ abs(x), problem.row_lower, problem.row_upper),
    ):
        assert np.all(np.maximum(lower - value, value - upper) <= 1e-7 + 1e-11 * size)


def proved_optimal(problem, result):
    feasible(problem, result.x)
    A, y, sign = problem.A.to_scipy(), result.row_duals, 1 if problem.sense == "min" else -1
    reduced = result.lower.marginals + result.upper.marginals
    assert np.all(abs(problem.c - A.T @ y - reduced) <= 1e-7 + 1e-10 * (abs(A.T) @ abs(y)))
    terms = np.concatenate(
        [
            least(sign * y, problem.row_lower, problem.row_upper),
            least(sign * reduced, problem.col_lower, problem.col_upper),
        ]
    )
    assert np.isfinite(terms).all()
    assert sign * terms.sum() + problem.offset == pytest.approx(result.fun, abs=1e-7 * (1 + abs(terms).sum()))
    statuses = np.concatenate([result.basis.col_status, result.basis.row_status])
    assert np.count_nonzero(statuses == BasisStatus.BASIC) == problem.shape[0]


def proved_infeasible(problem, result):
    y = result.farkas
    left = least(product(problem.A.to_scipy().T, y, 1e-10), problem.col_lower, problem.col_upper).sum()
    assert left > -least(-y, problem.row_lower, problem.row_upper).sum()


def proved_unbounded(problem, result):
    feasible(problem, result.ray_origin)
    for change, lower, upper in (
        (result.ray, problem.col_lower, problem.col_upper),
        (product(problem.A.to_scipy(), result.ray, 1e-10), problem.row_lower, problem.row_upper),
    ):
        assert np.isinf(upper[change > 0]).all() and np.isinf(lower[change < 0]).all()
    assert problem.c @ result.ray * (1 if problem.sense == "min" else -1) < 0
