import numpy as np
import pytest
from numpy import inf

from glpkbasis.lp import Problem


def klee_minty(n):
    i, j = np.indices((n, n))
    A = np.where(j < i, 2.0 ** (i - j + 1), i == j)
    return Problem(2.0 ** np.arange(n)[::-1], A, row_upper=5.0 ** np.arange(1, n + 1), sense="max")


OPTIMA = {
    "Beale": (
        Problem(
            [-0.75, 150, -0.02, 6],
            [[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]],
            row_upper=[0, 0, 1],
        ),
        -0.05,
    ),
    "Kuhn": (
        Problem(
            [-2, -3, 1, 12], [[-2, -9, 1, 9], [1 / 3, 1, -1 / 3, -2], [2, 3, -1, -12]], row_upper=[0, 0, 2]
        ),
        -2,
    ),
    "Klee-Minty 5": (klee_minty(5), 5**5),
    "Klee-Minty 25": (klee_minty(25), 5.0**25),
    "redundant equalities": (Problem([1, 2], [[1, 1], [2, 2], [0.1, 0.1]], [3, 6, 0.3], [3, 6, 0.3]), 3),
    "no rows": (Problem([1, -2, 0], np.empty((0, 3)), col_lower=[-1, 0, -inf], col_upper=[5, 4, inf]), -9),
    "no columns": (Problem([], np.empty((2, 0)), -1, 1, offset=3), 3),
    "nothing": (Problem([], np.empty((0, 0))), 0),
    "empty row and column": (Problem([1, -1], [[0, 0], [1, 0]], [0, 2], [0, 5], col_upper=7), -5),
    "fixed variables": (Problem([1, 1, 1], [[1, 1, 1]], 10, inf, [2, 3, 0], [2, 3, inf]), 10),
    "all fixed": (Problem([1, 1], [[1, 1]], 5, 5, [2, 3], [2, 3]), 5),
    "free row": (Problem([-1], [[1], [1]], -inf, [inf, 2]), -2),
    "ranges, maximized": (Problem([1, 1], [[1, -1], [1, 2]], [-1, 2], [1, 7], sense="max", offset=-1), 4),
    "tiny costs": (Problem([-1e-12, -2e-12], [[1, 1]], row_upper=1), -2e-12),
    "tiny bounds": (Problem([1, 2], [[1, 1]], row_lower=1e-12), 1e-12),
    "tiny row": (Problem([-1, -1], [[1e-12, 2e-12], [1, 0]], row_upper=[4e-12, 2]), -3),
    "huge costs and bounds": (Problem([-1e15, -3e15], [[1, 2]], row_upper=1e15), -1.5e30),
    "big M as a bound": (Problem([1, 1], [[1, 2], [3, 1]], [0.4, 0.7], inf, -1e15, 1e15), 0.3),
}

INFEASIBLE = {
    "two rows": Problem([1, 1], [[1, 1], [1, 1]], [3, -inf], [inf, 2], -inf, inf),
    "empty row": Problem([1], [[0]], 1, 2),
    "no columns": Problem([], np.empty((1, 0)), 1, 2),
    "row against bounds": Problem([1, 1], [[1, 1]], 5, inf, 0, 2),
    "dual infeasible too": Problem([-1, -1], [[1, -1], [-1, 1]], row_upper=-1),
    "by a hair": Problem([1, 1], [[1, 1], [1, 1]], [1 + 1e-6, -inf], [inf, 1]),
    "in tiny units": Problem([1], [[1e-12], [1]], [2e-12, -inf], [inf, 1]),
}

UNBOUNDED = {
    "equality as two rows": Problem([-1, 0], [[1, 1], [-1, -1]], row_upper=[1, -1], col_lower=-inf),
    "no rows": Problem([1], np.empty((0, 1)), col_lower=-inf),
    "empty column": Problem([1, -1], [[1, 0]], 1, 2),
    "maximized": Problem([1, 1], [[1, -1]], 2, 3, sense="max"),
    "1e30 is no bound": Problem([-1], [[1]], 0, 1e30, 0, 1e20),
}


@pytest.mark.parametrize("name", OPTIMA)
def test_reaches_the_known_optimum(name, method, assert_proved):
    problem, optimum = OPTIMA[name]
    result = problem.solve(method)
    assert result.success and result.fun == pytest.approx(optimum, rel=1e-9, abs=0)
    assert_proved(problem, result)


def test_an_optimum_beyond_float64_is_status_4(method):
    result = Problem([1e300], [[1]], row_lower=1e19).solve(method)
    assert result.status == 4 and "overflow" in result.message


@pytest.mark.parametrize("name", INFEASIBLE)
def test_infeasible_comes_with_a_farkas_vector(name, method, assert_proved):
    result = INFEASIBLE[name].solve(method)
    assert (result.status, result.success, result.x, result.fun) == (2, False, None, None)
    assert_proved(INFEASIBLE[name], result)


@pytest.mark.parametrize("name", UNBOUNDED)
def test_unbounded_comes_with_a_ray(name, method, assert_proved):
    result = UNBOUNDED[name].solve(method)
    assert (result.status, result.success, result.x, result.fun) == (3, False, None, None)
    assert_proved(UNBOUNDED[name], result)


@pytest.mark.parametrize(
    ("bounds", "named"),
    [
        ({"col_lower": [0, 2], "col_upper": 1}, "column 'y'"),
        ({"col_lower": [inf, 0]}, "column 'x'"),
        ({"row_lower": 2, "row_upper": 1}, "row 0"),
        ({"row_upper": -inf}, "row 0"),
    ],
)
def test_crossed_bounds_are_infeasible_and_named(bounds, named, method):
    result = Problem([1, 1], [[1, 1]], **bounds, col_names=["x", "y"]).solve(method)
    assert result.status == 2 and named in result.message
