import pickle

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from numpy import inf, nan
from numpy.testing import assert_allclose

from glpkbasis import linprog

SMALL = {"c": [-1, -2], "A_ub": [[1, 1], [-1, 1]], "b_ub": [4, 1]}


def nondegenerate(seed):
    rng = np.random.default_rng(seed)
    x = rng.uniform(-1, 1, 12)
    A_ub, A_eq = rng.normal(size=(8, 12)), rng.normal(size=(3, 12))
    return {
        "c": rng.normal(size=12),
        "A_ub": A_ub,
        "b_ub": A_ub @ x + rng.random(8),
        "A_eq": A_eq,
        "b_eq": A_eq @ x,
        "bounds": [(None, None), (-1, None), (None, 1), (x[3], x[3])] + [(-1, 1)] * 8,
    }


@pytest.mark.parametrize("seed", range(10))
def test_every_field_is_scipys(seed, method):
    arguments = nondegenerate(seed)
    ours, theirs = linprog(**arguments, method=method), scipy.optimize.linprog(**arguments)
    assert (ours.status, ours.success) == (theirs.status, theirs.success) == (0, True)
    for field in ("x", "fun", "slack", "con"):
        assert_allclose(ours[field], theirs[field], atol=1e-9)
    for field in ("ineqlin", "eqlin", "lower", "upper"):
        assert_allclose(ours[field].residual, theirs[field].residual, atol=1e-9)
        assert_allclose(ours[field]["marginals"], theirs[field].marginals, atol=1e-9)


@pytest.mark.parametrize(
    "change",
    [
        {"bounds": None},
        {"bounds": []},
        {"bounds": [[]]},
        {"bounds": np.array([(0, None), (nan, 2)], dtype=float)},
        {"method": "highs"},
        {"method": "HiGHS-ds", "x0": None, "integrality": None},
        {"integrality": [0, 0]},
        {"integrality": 0},
        {"options": {"primal_feasibility_tolerance": None, "time_limit": None}},
        {"bounds": (None, 2)},
        {"bounds": [(0, 2)]},
        {"bounds": [[0], [2]]},
        {"bounds": [(2, inf), (-inf, None)]},
        {"bounds": np.array([[0, 1], [0, 5]])},
        {"c": [[-1, -2]], "b_ub": [[4], [1]]},
        {"A_ub": [[1, 1]], "b_ub": 4},
        {
            "A_ub": scipy.sparse.coo_array(SMALL["A_ub"]),
            "A_eq": scipy.sparse.csr_matrix([[1, 0]]),
            "b_eq": [1],
        },
        {"options": {"presolve": False, "maxiter": 100}},
        {"A_eq": np.empty((0, 2)), "b_eq": []},
        {"A_ub": None, "b_ub": None, "bounds": (0, 1)},
    ],
    ids=str,
)
def test_takes_the_forms_that_scipy_takes(change):
    assert_allclose(linprog(**SMALL | change).x, scipy.optimize.linprog(**SMALL | change).x)


@pytest.mark.parametrize("name", ["highs-ipm", "interior-point", "simplex", "revised simplex"])
def test_x0_is_a_warm_start_under_any_of_scipys_methods(name):
    arguments = nondegenerate(0)
    cold = linprog(**arguments, method=name)
    warm = linprog(**arguments, method=name, x0=cold.x)
    assert cold.nit > 0 == warm.nit and warm.fun == pytest.approx(cold.fun)
    assert linprog(**arguments, method=name, x0=np.full(12, 9)).fun == pytest.approx(cold.fun)


def test_maxiter_may_be_written_as_a_float():
    assert linprog(**SMALL, options={"maxiter": 1e4}).success


def test_takes_a_bounds_object():
    assert_allclose(linprog(**SMALL, bounds=scipy.optimize.Bounds(0, [1, 5])).x, [1, 2])


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"c": [1, nan]}, ValueError, r"c\[1\] is nan"),
        ({"c": [inf, 1]}, ValueError, r"c\[0\] is inf"),
        ({"c": [1j, 1]}, TypeError, "c is complex"),
        ({"A_ub": [[1, 1]], "b_ub": [1j]}, TypeError, "b_ub is complex"),
        ({"bounds": [(None, 1j), (0, 1)]}, TypeError, "bounds is complex"),
        ({"x0": np.ones(2, complex)}, TypeError, "x0 is complex"),
        ({"c": ["a", "b"]}, TypeError, "c must"),
        ({"c": [[1, 2], [3, 4]]}, ValueError, "c must"),
        ({"A_ub": [[1, 1], [nan, 1]]}, ValueError, r"A_ub\[1, 0\]"),
        ({"A_ub": [[1, 1, 1]] * 2}, ValueError, "A_ub must have 2 columns"),
        ({"b_ub": [4, nan]}, ValueError, r"b_ub\[1\] is nan"),
        ({"b_ub": None}, ValueError, r"b_ub must have shape \(2,\)"),
        ({"b_eq": [1]}, ValueError, "A_eq has 0 rows"),
        ({"integrality": [0, 1]}, ValueError, r"integrality\[1\] is not 0"),
        ({"x0": [0, 1, 2]}, ValueError, r"x0 must have shape \(2,\)"),
        ({"bounds": [(0, 1)] * 3}, ValueError, "bounds must be one"),
        ({"bounds": [(0, 1), (0,)]}, ValueError, "bounds is not a rectangular"),
        ({"method": "interior"}, ValueError, "method must be one of 'dual', 'primal'"),
        ({"callback": 3}, TypeError, "callback must be callable"),
        ({"options": 3}, TypeError, "options must be a dict"),
        ({"options": {"maxiter": -1}}, ValueError, "maxiter"),
        ({"options": {"maxiter": "9"}}, TypeError, "maxiter must be a number"),
        ({"options": {"time_limit": nan}}, ValueError, "time_limit"),
        ({"options": {"dual_feasibility_tolerance": 0}}, ValueError, "dual_feasibility_tolerance"),
    ],
    ids=str,
)
def test_bad_input_is_named(change, error, message):
    with pytest.raises(error, match=message):
        linprog(**SMALL | change)


def test_unknown_options_are_ignored_with_a_warning():
    with pytest.warns(scipy.optimize.OptimizeWarning, match="ipm_optimality_tolerance"):
        assert linprog(**SMALL, options={"ipm_optimality_tolerance": 1e-8}).fun == -6.5


def test_farkas_vector_has_the_inequalities_first():
    y = linprog([0], A_ub=[[1]], b_ub=[1], A_eq=[[2]], b_eq=[4], bounds=(None, None)).farkas
    assert_allclose(y / y[0], [1, -0.5])
    assert y[0] > 0


def test_result_prints_and_pickles(capsys):
    result = pickle.loads(pickle.dumps(linprog(**SMALL, options={"disp": True})))
    assert "Objective: -6.5" in capsys.readouterr().out
    assert "fun: -6.5" in repr(result) and result.get("mip_gap") is None
    assert linprog(**SMALL, basis=result.basis).nit == 0


@pytest.mark.parametrize("tolerance", [1e-14, 1.0])
def test_a_tolerance_out_of_range_gets_a_warning_as_in_scipy(tolerance):
    with pytest.warns(scipy.optimize.OptimizeWarning, match="primal_feasibility_tolerance must lie between"):
        assert linprog(**SMALL, options={"primal_feasibility_tolerance": tolerance}).fun == -6.5
