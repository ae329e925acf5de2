"""Tuniev's methods are real. Complex input is refused, and never cast."""

import numpy as np
import pytest
import scipy.sparse

from glpkbasis import CSC, tuniev

A = np.array([[1.0, 2, 0], [0, 1, 1]])
B, C = np.ones(2), np.ones(3)


def as_own(M):
    M = scipy.sparse.csc_array(M)
    return CSC(M.indptr, M.indices, M.data, M.shape)


every_form = pytest.mark.parametrize(
    "form", [np.array, np.ndarray.tolist, scipy.sparse.csc_array, scipy.sparse.coo_matrix, as_own]
)
# Also where no imaginary part would be lost: the type decides, as elsewhere in the package.
every_factor = pytest.mark.parametrize("factor", [1 + 2j, np.complex64(1)])


@every_form
@every_factor
def test_a_complex_matrix_is_refused(form, factor):
    M = form(A * factor)
    for call in [
        lambda: tuniev.eliminate(M),
        lambda: tuniev.solve(M, B),
        lambda: tuniev.solve(M, B, basis="scfint"),
        lambda: tuniev.lu(M),
        lambda: tuniev.inverse(M),
        lambda: tuniev.inverse(M, pivots=1),
        lambda: tuniev.null_space(M),
        lambda: tuniev.null_space(M, pivots=2),
        lambda: tuniev.null_space(form(np.tile(A, (300, 1)) * factor)),
        lambda: tuniev.simplex(C, M, B),
        lambda: tuniev.check_optimality(C, M, B, [0, 1]),
    ]:
        with pytest.raises(TypeError, match="A is complex; only real numbers"):
            call()


@pytest.mark.parametrize("matrix", [A, scipy.sparse.csc_array(A)], ids=["dense", "sparse"])
@pytest.mark.parametrize("form", [np.array, np.ravel, scipy.sparse.csc_array, as_own])
@every_factor
def test_a_complex_vector_is_refused(matrix, form, factor):
    b, c = form(B[:, None] * factor), form(C[:, None] * factor)
    for name, call in [
        ("b", lambda: tuniev.eliminate(matrix, b)),
        ("b", lambda: tuniev.solve(matrix, b)),
        ("b", lambda: tuniev.lu(matrix).solve(b)),
        ("b", lambda: tuniev.inverse(matrix) @ b),
        ("b", lambda: (C * factor) @ tuniev.inverse(matrix)),
        ("b", lambda: tuniev.simplex(C, matrix, b)),
        ("c", lambda: tuniev.simplex(c, matrix, B)),
        ("b", lambda: tuniev.check_optimality(C, matrix, b, [0, 1])),
        ("c", lambda: tuniev.check_optimality(c, matrix, B, [0, 1])),
    ]:
        with pytest.raises(TypeError, match=f"{name} is complex; only real numbers"):
            call()
