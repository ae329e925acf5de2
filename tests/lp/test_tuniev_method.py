import numpy as np
import pytest
from numpy.testing import assert_allclose

from glpkbasis.lp import BasisStatus, Problem, read_mps


def assert_vertex(problem, result):
    """The basis alone, by a dense solve, gives x."""
    m, _ = problem.shape
    status = np.concatenate([result.basis.col_status, result.basis.row_status])
    lower = np.concatenate([problem.col_lower, problem.row_lower])
    upper = np.concatenate([problem.col_upper, problem.row_upper])
    basic = status == BasisStatus.BASIC
    values = np.select([basic | (status == BasisStatus.FREE), status == BasisStatus.UPPER], [0, upper], lower)
    whole = np.hstack([problem.A.toarray(), -np.eye(m)])
    values[basic] = np.linalg.solve(whole[:, basic], -whole @ values)
    assert_allclose(result.x, values[: len(result.x)], rtol=1e-7, atol=1e-7)


def test_netlib_up_to_300_rows_ends_at_an_optimal_vertex(netlib):
    small = [(path, optimum) for path, rows, optimum, _ in netlib.values() if rows <= 300]
    assert len(small) >= 24
    for path, optimum in small:
        problem = read_mps(path)
        result = problem.solve("tuniev")
        assert result.success, path.name
        assert result.fun == pytest.approx(optimum, rel=1e-8), path.name
        assert_vertex(problem, result)
        assert problem.solve("tuniev", basis=result.basis).nit == 0, path.name


@pytest.mark.parametrize("width", [1, 2, 4, "all"])
def test_wide_steps_cross_the_optimal_face_and_then_go_to_a_vertex(width):
    problem, points = Problem(np.ones(6), np.ones((1, 6)), row_upper=12, sense="max"), []
    result = problem.solve("tuniev", width=width, callback=lambda progress: points.append(progress.x))
    assert np.count_nonzero(points[0]) == (6 if width == "all" else width)
    assert sorted(result.x) == pytest.approx([0, 0, 0, 0, 0, 12])
    assert_vertex(problem, result)


@pytest.mark.parametrize("width", [1, 4, "all"])
def test_every_kind_of_bound_comes_back_in_the_basis(width):
    rng = np.random.default_rng(1)
    statuses = set()
    for _ in range(30):
        A, x = rng.standard_normal((8, 12)), rng.standard_normal(12)
        room = rng.choice([0, 0.5, 2, np.inf], (2, 20))
        lower, upper = np.append(x, A @ x) - room[0], np.append(x, A @ x) + room[1]
        duals = rng.standard_normal(20)
        duals[np.isinf(np.where(duals > 0, lower, upper))] = 0
        problem = Problem(duals[:12] + duals[12:] @ A, A, lower[12:], upper[12:], lower[:12], upper[:12])
        result = problem.solve("tuniev", width=width)
        assert result.success
        assert_vertex(problem, result)
        statuses |= {*result.basis.col_status}
    assert statuses >= {BasisStatus.BASIC, BasisStatus.LOWER, BasisStatus.UPPER, BasisStatus.FIXED}


@pytest.mark.parametrize(("c", "optimum"), [([1, 1], 0.3), ([-1, 0], -1e12)])
def test_huge_bounds_cost_no_digits_and_still_hold(c, optimum):
    problem = Problem(c, [[1, 2], [3, 1]], [0.4, 0.7], np.inf, -1e12, 1e12)
    result = problem.solve("tuniev")
    assert result.fun == pytest.approx(optimum, rel=1e-12)
    assert_vertex(problem, result)
