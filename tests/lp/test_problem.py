import pickle

import numpy as np
import pytest
import scipy.sparse
from numpy import inf, nan

from glpkbasis import CSC
from glpkbasis.lp import Problem, linprog

GOOD = {"c": [1, 2], "A": [[1, 1]], "row_lower": [1]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": [1]}, r"c must have shape \(2,\)"),
        ({"A": [[1, inf]]}, r"A\[0, 1\]"),
        ({"row_lower": [nan]}, r"row_lower\[0\] is nan"),
        ({"col_upper": [1, nan]}, r"col_upper\[1\] is nan"),
        ({"col_lower": [0, 0, 0]}, r"col_lower must have shape \(2,\)"),
        ({"sense": "up"}, "sense must be"),
        ({"offset": nan}, "offset"),
        ({"row_names": ["a", "b"]}, "row_names must have 1"),
    ],
    ids=str,
)
def test_bad_input_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        Problem(**GOOD | change)


def complex_csc(A):
    sparse = scipy.sparse.csc_matrix(A)
    return CSC(sparse.indptr, sparse.indices, sparse.data, sparse.shape)


@pytest.mark.parametrize("entry", [1 + 1j, 1 + 0j])
@pytest.mark.parametrize(
    "form", [list, np.array, scipy.sparse.csc_matrix, scipy.sparse.coo_array, complex_csc]
)
def test_a_complex_matrix_is_refused(form, entry):
    A, changed = form([[entry, 1]]), Problem(**GOOD)
    changed.A = A
    for name, call in (
        ("A", lambda: Problem([1, 2], A)),
        ("A", changed.solve),
        ("A_ub", lambda: linprog([1, 2], A, [1])),
        ("A_eq", lambda: linprog([1, 2], A_eq=A, b_eq=[1])),
    ):
        with pytest.raises(TypeError, match=rf"{name} is complex"):
            call()


@pytest.mark.parametrize("name", ["c", "row_lower", "row_upper", "col_lower", "col_upper", "offset"])
def test_a_complex_vector_is_refused(name):
    problem = Problem(**GOOD)
    setattr(problem, name, np.ones_like(getattr(problem, name), complex))
    with pytest.raises(TypeError, match=f"{name}.* complex"):
        problem.solve()


def test_changed_attributes_are_used_and_checked_again():
    problem = Problem(**GOOD)
    problem.c[0] = 5
    assert problem.solve().fun == 2
    problem.c[0] = nan
    with pytest.raises(ValueError, match=r"c\[0\] is nan"):
        problem.solve()


def test_a_matrix_damaged_in_place_is_refused():
    problem = Problem(**GOOD)
    problem.A.indices[1] = 7
    with pytest.raises((ValueError, IndexError), match="7"):
        problem.solve()


def test_arguments_are_copied():
    c, A = np.array([1.0, 2.0]), np.array([[1.0, 1.0]])
    problem = Problem(c, A, 1)
    c[:], A[:] = 9, 9
    assert problem.solve().fun == 1


def test_problems_and_results_pickle_with_a_version_under_public_names():
    problem = Problem(**GOOD)
    stored = pickle.dumps((problem, problem.solve()), protocol=0)
    problem, result = pickle.loads(stored)
    assert problem.solve().fun == result.fun == 1 and b"glpkbasis.lp._" not in stored
    with pytest.raises(ValueError, match="Problem was pickled in version 99"):
        pickle.loads(stored.replace(b"I2\n", b"I99\n", 1))


def test_an_unknown_option_is_an_error():
    with pytest.raises(TypeError, match="'max_iter'.*maxiter"):
        Problem(**GOOD).solve(max_iter=3)


@pytest.mark.parametrize("sense", ["min", "max"])
def test_duals_are_derivatives_by_the_active_bounds(sense, method):
    rng = np.random.default_rng(3)
    problem = Problem(rng.normal(size=7), rng.normal(size=(4, 7)), -1, 1, -1, 1, sense=sense)
    result, h = problem.solve(method), 1e-5
    for duals, bounds in ((result.row_duals, "row"), (result.reduced_costs, "col")):
        assert duals.any()
        for k, dual in enumerate(duals):
            moved = problem.copy()
            getattr(moved, f"{bounds}_lower")[k] += h
            getattr(moved, f"{bounds}_upper")[k] += h
            assert (moved.solve(method).fun - result.fun) / h == pytest.approx(dual, abs=1e-7)


def test_the_primal_tolerance_decides_a_near_miss(method):
    problem = Problem([1], [[1]], row_lower=1 + 1e-5, col_upper=1)
    assert problem.solve(method).status == 2
    assert problem.solve(method, primal_feasibility_tolerance=1e-4).status == 0
