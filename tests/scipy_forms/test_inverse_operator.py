import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator, bicg, eigs, gmres

from glpkbasis import CSC, factorize
from tests.support import assert_alike, regular_matrix

N = 12


@pytest.fixture(params=["real", "complex"])
def A(request):
    real = regular_matrix(N)
    return real if request.param == "real" else real + 0.3j * regular_matrix(N, seed=1)


@pytest.mark.parametrize("unit", [1, 1 + 2j])
@pytest.mark.parametrize("views", ["", "T", "H", "TH", "HT", "TT", "HH"])
def test_products_from_both_sides_are_numpys(A, views, unit):
    X, expected = factorize(A).inverse(), np.linalg.inv(A)
    for view in views:
        X, expected = getattr(X, view), expected.T if view == "T" else expected.conj().T
    assert (X.shape, X.dtype) == (A.shape, A.dtype)
    B = unit * np.random.default_rng(0).normal(size=(N, 3))
    for b in B, B[:, 0], B[:, :1]:
        for product in X @ b, X @ b.tolist(), X.matvec(b), X.matmat(b), aslinearoperator(X) @ b:
            assert_alike(product, expected @ b, atol=1e-13)
        for product in X.rmatvec(b), X.rmatmat(b), aslinearoperator(X).H @ b:
            assert_alike(product, expected.conj().T @ b, atol=1e-13)
        assert_alike(b.T @ X, b.T @ expected, atol=1e-13)
    assert_alike(X @ sparse.csr_array(B), expected @ B, atol=1e-13)
    rows = sparse.csc_array(B.T)
    for left in rows, CSC(rows.indptr, rows.indices, rows.data, rows.shape):
        assert_alike(left @ X, B.T @ expected, atol=1e-13)


@pytest.mark.parametrize("solver", [gmres, bicg])
def test_as_a_preconditioner_it_follows_the_matrix(A, solver):
    F, b = factorize(A), np.arange(N, dtype=A.dtype)
    X, options = F.inverse(), {"restart": 1} if solver is gmres else {}
    A[:, 3] += 1
    assert solver(A, b, M=X, rtol=1e-12, maxiter=1, **options)[1] != 0
    F.replace_column(3, A[:, 3])
    x, _ = solver(A, b, M=X, rtol=1e-12, maxiter=1, **options)
    assert_allclose(A @ x, b, atol=1e-11)


def test_eigenvalues_near_a_shift(A):
    X = factorize(A - 0.5 * np.eye(N)).inverse()
    found = eigs(sparse.csc_array(A), 3, sigma=0.5, OPinv=X, v0=np.ones(N), return_eigenvectors=False)
    assert_allclose(np.sort(abs(found - 0.5)), np.sort(abs(np.linalg.eigvals(A) - 0.5))[:3])


def test_shape_and_type_follow_the_matrix_and_misfits_are_named():
    F = factorize([[2]])
    X = F.inverse().H
    F.refactorize(1j * np.eye(2))
    assert repr(X) == "<Inverse adjoint of order 2, complex128>"
    with pytest.raises(ValueError, match=r"\(2,\) or \(2, k\), not \(3,\)"):
        X @ np.ones(3)
    with pytest.raises(ValueError, match=r"\(2,\) or \(k, 2\), not \(2, 3\)"):
        np.ones((2, 3)) @ X
