import numpy as np
import pytest
import scipy.sparse
import scipy.stats

from glpkbasis.lp import Problem, read_mps


def test_netlib_optima_in_about_as_many_iterations_as_highs(netlib, simplex, assert_proved):
    ratios = []
    for name, (path, _, optimum, iterations) in netlib.items():
        problem = read_mps(path)
        result = problem.solve(simplex)
        assert result.fun == pytest.approx(optimum, rel=1e-8), name
        assert_proved(problem, result)
        ratios.append(result.nit / iterations)
    assert scipy.stats.gmean(ratios) <= 1.5


@pytest.mark.parametrize(
    "name", ["bandm", "boeing1", "capri", "etamacro", "perold", "pilot4", "stair", "tuff"]
)
def test_order_and_units_do_not_matter(netlib, name, simplex):
    path, _, optimum, _ = netlib[name]
    problem, rng = read_mps(path), np.random.default_rng(0)
    rows, columns = (rng.permutation(size) for size in problem.shape)
    row, column = (10 ** rng.uniform(-3, 3, size) for size in problem.shape)
    A = scipy.sparse.diags(row) @ problem.A.to_scipy()[rows][:, columns] @ scipy.sparse.diags(column)
    disguised = Problem(
        problem.c[columns] * column,
        A,
        problem.row_lower[rows] * row,
        problem.row_upper[rows] * row,
        problem.col_lower[columns] / column,
        problem.col_upper[columns] / column,
    )
    result = disguised.solve(simplex)
    assert result.success and result.fun == pytest.approx(optimum, rel=1e-7)


@pytest.mark.filterwarnings("ignore:.*BOUNDS")
def test_infeasible_lps_have_farkas_vectors(data, simplex, assert_proved):
    paths = sorted((data / "infeasible").glob("*.mps.gz"))
    assert paths
    for path in paths:
        problem = read_mps(path)
        result = problem.solve(simplex)
        assert result.status == 2, path.name
        assert_proved(problem, result)


def test_a_large_sparse_lp(data, simplex, assert_proved):
    problem = read_mps(data / "large" / "ken-07.mps.gz")
    result = problem.solve(simplex)
    assert result.success
    assert_proved(problem, result)
