"""`splu`, `spsolve` and `factorized` beside SciPy's, where SciPy's own tests do not look."""

import copy
import warnings
from itertools import product

import numpy as np
import pytest
import scipy.sparse.linalg as theirs
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

import glpkbasis
from glpkbasis import CSC, SingularMatrixError, splu, spsolve
from tests.support import grid_laplacian, regular_matrix, run_python

D = np.array([[2.0, 1, 0], [0, 3, 1], [1, 0, 4]])
A, B = sparse.csc_array(D), np.array([[1.0, 0], [2, 5], [3, 0]])
TYPES = [bool, np.int8, np.int32, np.float32, float, np.complex64, complex]
FORMS = [
    sparse.csc_array,
    sparse.csc_matrix,
    sparse.csr_array,
    sparse.csr_matrix,
    sparse.coo_matrix,
    np.array,
]


def outcome(call, library):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = call(library)
        except Exception as error:
            result = error
    return result, caught


def assert_as_scipy(call):
    """The same type and values, or the same error. Our warnings name the caller's line."""
    (ours, warned), (expected, they_warned) = outcome(call, glpkbasis), outcome(call, theirs)
    assert type(ours) is type(expected), (ours, expected)
    assert {warning.category for warning in warned} <= {warning.category for warning in they_warned}
    assert {warning.filename for warning in warned} <= {__file__}
    if not isinstance(ours, Exception):
        assert (ours.dtype, ours.shape) == (expected.dtype, expected.shape)
        ours, expected = (x.toarray() if sparse.issparse(x) else x for x in (ours, expected))
        assert_allclose(ours, expected, atol=50 * np.finfo(ours.dtype).eps)


@pytest.mark.parametrize(("of_A", "of_b"), list(product(TYPES, TYPES)))
def test_types_combine_as_in_scipy(of_A, of_b):
    M, b = (D + 1j * D.T if np.dtype(of_A).kind == "c" else D).astype(of_A), B.astype(of_b)
    M = sparse.csc_array(M)
    assert_as_scipy(lambda library: library.spsolve(M, b))
    assert_as_scipy(lambda library: library.spsolve(M, sparse.csc_array(b)))
    assert_as_scipy(lambda library: library.factorized(M)(b[:, 0]))
    assert_as_scipy(lambda library: library.splu(M).solve(b, "H"))
    assert splu(M).L.dtype == splu(M).U.dtype == theirs.splu(M).U.dtype


@pytest.mark.parametrize("form", FORMS)
def test_containers_and_shapes_are_scipys(form):
    for of_b, columns in product(FORMS, (1, 2)):
        assert_as_scipy(lambda library: library.spsolve(form(D), of_b(B[:, :columns])))  # noqa: B023
    assert_as_scipy(lambda library: library.splu(form(D), "NATURAL").U)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "call",
    [
        lambda library: library.splu(A).solve(B.view(np.matrix)),
        lambda library: library.spsolve(A, B.view(np.matrix)),
        lambda library: library.spsolve(A, (1, 2, 3)),
        lambda library: library.splu(A).solve(rhs=B, trans="t"),
        lambda library: library.splu(A).solve(B, "X"),
        lambda library: library.splu(A).solve(B, 1),
        lambda library: library.splu(A).solve(A),
        lambda library: library.splu(A).solve(B[:, :0]),
        lambda library: library.splu(A).solve(B * [1, np.nan]),
        lambda library: library.spsolve(A, B * [np.nan, 1]),
        lambda library: library.splu(A * np.nan),
        lambda library: library.spsolve(A * np.nan, B),
        lambda library: library.spsolve(0 * A, B[:, :1].astype(complex)),
        lambda library: library.spsolve(0 * A, A),
        lambda library: library.spsolve(A[:0, :0], np.ones(0)),
        lambda library: library.spsolve(A, np.ones((3, 1, 1, 2))),
        lambda library: library.spsolve(A, B, "best"),
        lambda library: library.splu(A.astype(np.clongdouble)),
        lambda library: library.splu(A, "colamd", 0.5, 2, 4, {"Equil": False, "IterRefine": "SINGLE"}).solve(
            B
        ),
        lambda library: library.splu(A, 2).solve(B),
        lambda library: library.splu(A, diag_pivot_thresh="1"),
        lambda library: library.splu(A, relax=1.5),
        lambda library: library.splu(A, options={"Equilibrate": True}),
    ],
)
def test_edge_cases_end_as_in_scipy(call):
    assert_as_scipy(call)


def test_the_warnings_are_scipys_classes_and_errors_keep_their_cause():
    with pytest.warns(sparse.SparseEfficiencyWarning):
        splu(A.tocsr())
    with pytest.warns(sparse.SparseEfficiencyWarning):
        spsolve(A.tocoo(), B)
    with pytest.warns(theirs.MatrixRankWarning):
        spsolve(0 * A, B)
    with pytest.raises(RuntimeError, match="^Factor is exactly singular$") as caught:
        splu(sparse.csc_array(np.ones((3, 3))))
    assert isinstance(caught.value.__cause__, SingularMatrixError) and caught.value.__cause__.rank == 1
    with pytest.raises(IndexError, match="is 5"):
        splu(CSC([0, 1], [5], [1.0], (1, 1)))


def assert_factors(lu, M):
    L, U = lu.L.toarray(), lu.U.toarray()
    assert_array_equal(L, np.tril(L, -1) + np.eye(len(M)))
    assert_array_equal(U, np.triu(U))
    assert_allclose((L @ U)[lu.perm_r][:, lu.perm_c], M, atol=1e-12)
    assert lu.shape == M.shape and lu.nnz == np.count_nonzero(L) + np.count_nonzero(U)
    assert lu.perm_r.dtype == lu.perm_c.dtype == np.int32


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("options", [{}, {"ColPerm": "NATURAL"}, {"SymmetricMode": True}])
def test_the_factors_follow_every_change(seed, options):
    M = regular_matrix(5 * seed + 2, seed) * (1 + 0.5j if seed % 2 else 1)
    lu = splu(sparse.csc_array(M), options=options)
    assert_factors(lu, M)
    F, L, first = lu.factorization, lu.L, M.copy()
    F.refactorize()
    assert lu.L is L
    for scale in 2, 3:  # The two trials reach the same counts in `stats`.
        with F.trial():
            M[0] = scale * first[0]
            F.replace_row(0, M[0])
            assert_factors(lu, M)
    assert_factors(lu, first)
    F.refactorize(1j * D)
    assert_factors(lu, 1j * D)
    assert_allclose(1j * D @ lu.solve(B), B, atol=1e-14)


@pytest.mark.parametrize(
    ("n", "asked", "used"), [(1000, None, 1), (1001, None, 0.1), (3, 0, 0.1), (1001, 0.7, 0.7), (3, 5, 1)]
)
def test_the_threshold_of_pivoting_is_the_documented_one(n, asked, used):
    F = splu(sparse.eye_array(n, format="csc"), diag_pivot_thresh=asked).factorization
    assert F.__getstate__()["options"]["pivot_tol"] == used


def test_a_shallow_copy_shares_the_changes():
    lu = splu(A)
    assert_factors(lu, D)
    copy.copy(lu).factorization.refactorize(2 * A)
    assert_factors(lu, 2 * D)


@pytest.mark.parametrize("ordering", ["NATURAL", "MMD_AT_PLUS_A"])
def test_pivots_on_the_diagonal_give_choleskys_factor(ordering):
    scales = sparse.diags_array(np.logspace(0, 4, 49)[np.random.default_rng(0).permutation(49)])
    M = sparse.csc_array(scales @ grid_laplacian(7) @ scales)
    lu = splu(M, ordering, diag_pivot_thresh=0)
    assert_array_equal(lu.perm_r, lu.perm_c)
    order = lu.perm_c.argsort()
    assert ordering != "NATURAL" or order.tolist() == list(range(49))
    expected = np.linalg.cholesky(M.toarray()[order][:, order])
    assert_allclose(lu.L.toarray() * np.sqrt(lu.U.diagonal()), expected, atol=1e-9)


def test_all_works_without_scipy_which_is_not_imported_unasked():
    run_python(
        "-c",
        """if True:
        import sys, warnings
        import numpy as np
        from glpkbasis import CSC, splu, spsolve

        A = CSC([0, 1, 3], [0, 0, 1], [2.0, 1.0, 4.0], (2, 2))
        assert splu(A).solve(np.array([4, 8])).tolist() == spsolve(A, [4, 8]).tolist() == [1, 2]
        assert spsolve(A, A).toarray().tolist() == [[1, 0], [0, 1]]
        assert "scipy" not in sys.modules
        sys.modules["scipy"] = None
        assert type(splu(A.toarray()).L) is CSC
        with warnings.catch_warnings(record=True) as caught:
            assert np.isnan(spsolve([[0]], [1])).all()
        assert [str(warning.message) for warning in caught] == ["Matrix is exactly singular"]
        """,
    )
