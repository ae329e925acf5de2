import numpy as np
import pytest
import scipy.optimize
from numpy.testing import assert_allclose

from glpkbasis import tuniev

from .cases import both_forms


@both_forms
def test_an_optimal_basis_passes_and_its_neighbours_fail(form):
    rng = np.random.default_rng(1)
    A = rng.standard_normal((6, 14))
    b, c = A @ rng.random(14), A.T @ rng.standard_normal(6) - rng.random(14)
    reference = scipy.optimize.linprog(-c, A_eq=A, b_eq=b)
    basis = np.flatnonzero(reference.x)
    result = tuniev.check_optimality(c, form(A), b, basis)
    assert result.optimal is True
    assert_allclose(result.x, reference.x, atol=1e-10)
    assert_allclose(result.y, -reference.eqlin.marginals, atol=1e-10)
    assert_allclose(result.estimates, reference.lower.marginals, atol=1e-10)
    for j in np.flatnonzero(reference.x == 0):
        assert not tuniev.check_optimality(c, form(A), b, [j, *basis[1:]]).optimal


@both_forms
def test_dependent_columns_give_a_point_inside_the_optimal_face(form):
    result = tuniev.check_optimality([1, 1, 0], form([[1, 1, 1], [2, 2, 2]]), [2, 4], [0, 1])
    assert result.optimal
    assert_allclose(result.x, [1, 1, 0])


@both_forms
@pytest.mark.parametrize(
    ("c", "b", "columns", "reason"),
    [
        ([0, -1, -1], [1, 1], [0], "no solution on these columns: row 1"),  # Passes the paper's own test.
        ([0, -1, -1], [1, 1], [], "no solution on these columns: row 0"),
        ([0, 0, 0], [1, 2], [0, 2], "x[0] is -1"),
        ([0, 0, 1], [1, 1], [0, 1], "Column 2 has the negative estimate -1"),
    ],
)
def test_the_reason_names_the_condition_that_fails(form, c, b, columns, reason):
    result = tuniev.check_optimality(c, form([[1, 0, 1], [0, 1, 1]]), b, columns)
    assert result.optimal is False
    assert reason in result.reason


@both_forms
def test_any_semi_inverse_serves(form):
    """The shortest solution on these columns is infeasible, and a basic one is optimal."""
    c, A, b = [1, -1, -1], form([[2, -2, 1]]), [4]
    assert "x is infeasible" in tuniev.check_optimality(c, A, b, [0, 1]).reason
    result = tuniev.check_optimality(c, A, b, [0, 1], pivots=1)
    assert result.optimal
    assert_allclose([*result.x, *result.y], [2, 0, 0, 0.5])


def test_a_column_out_of_range_is_named():
    with pytest.raises(IndexError, match="columns"):
        tuniev.check_optimality([1], [[1]], [1], [1])


@both_forms
def test_one_huge_entry_does_not_excuse_a_false_verdict(form):
    """Column 2 raises the objective from 1 to 2, however large its entry in a row whose dual is zero."""
    result = tuniev.check_optimality([1, 0, 2], form([[1, 0, 1], [0, 1, -1e14]]), [1, 1], [0, 1])
    assert not result.optimal and "Column 2 has the negative estimate -1" in result.reason
