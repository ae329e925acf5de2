import pickle

import numpy as np
import pytest
from numpy import inf

from glpkbasis.lp import Basis, BasisStatus, Problem

BASIC, LOWER, UPPER, FREE, FIXED = BasisStatus

STORED_VERSION_1 = (
    b"cglpkbasis.lp\nBasis\n)\x81}(X\x07\x00\x00\x00versionK\x01X\n\x00\x00\x00col_statusC\x03\x01\x02\x04"
    b"X\n\x00\x00\x00row_statusC\x02\x03\x05ub."
)


def test_statuses_tell_where_each_value_rests(method):
    problem = Problem(
        [-1, 1, -9, 0, 1, 1],
        [[1, 0, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1], [1, 1, 0, 0, 0, 0]],
        [-inf, 2, -inf],
        [5, 3, 9],
        [0, 0, 0, -inf, 1, 0],
        [inf, inf, 1, inf, 1, inf],
    )
    assert problem.solve(method).basis == Basis(
        [BASIC, LOWER, UPPER, FREE, FIXED, BASIC], [UPPER, LOWER, BASIC]
    )


def test_an_optimal_basis_needs_no_iteration(transport, method):
    first = transport.solve()
    again = transport.solve(method, basis=first.basis)
    assert (again.nit, again.basis) == (0, first.basis)


@pytest.mark.parametrize("changed", ["bound", "cost"])
def test_a_small_change_needs_few_iterations(transport, method, changed):
    first = transport.solve(method)
    if changed == "bound":
        transport.col_upper[first.x.argmax()] = 1
    else:
        transport.c[first.x.argmax()] += 50
    warm, cold = transport.solve(method, basis=first.basis), transport.solve(method)
    assert warm.fun == pytest.approx(cold.fun) and 0 < warm.nit < cold.nit / 2


def test_a_singular_basis_is_repaired(method):
    problem = Problem([1, 1, 3], [[1, 2, 1], [0.1, 0.2, 1]], [2, 1.1])
    result = problem.solve(method, basis=Basis([BASIC, BASIC, LOWER], [LOWER, LOWER]))
    assert result.fun == pytest.approx(3.5)


def test_a_basis_of_another_shape_or_type_is_refused(transport):
    with pytest.raises(ValueError, match=r"shape \(1, 2\), not \(27, 180\)"):
        transport.solve(basis=Basis([BASIC, LOWER], [LOWER]))
    with pytest.raises(TypeError, match="must be a Basis"):
        transport.solve(basis=np.arange(27))
    with pytest.raises(ValueError, match=r"row_status\[1\] is 257"):
        Basis([BASIC], [LOWER, 257])


def test_a_stored_basis_opens():
    basis = Basis([BASIC, LOWER, FREE], [UPPER, FIXED])
    assert pickle.loads(STORED_VERSION_1) == pickle.loads(pickle.dumps(basis)) == basis
    assert b"_basis" not in pickle.dumps(basis)


def test_a_basis_from_a_later_release_is_refused():
    with pytest.raises(ValueError, match="version 99"):
        pickle.loads(STORED_VERSION_1.replace(b"versionK\x01", b"versionK\x63"))
