"""What is particular to complex values. The structured and stateful tests run on them too."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from glpkbasis import SingularMatrixError, factorize, rank
from tests.support import (
    BACKWARD_ERROR,
    assert_holds,
    assert_solves,
    backward_error,
    directions,
    grid_laplacian,
    regular_matrix,
    scattered,
)


def normal(random, *shape):
    return random.normal(size=shape) + 1j * random.normal(size=shape)


def turned(A, seed=0):
    """Each entry gets a phase of its own."""
    return A * np.exp(2j * np.pi * np.random.default_rng(seed).random(A.shape))


def helmholtz(side, dimensions=2):
    A = grid_laplacian(side, dimensions)
    return sparse.csc_array(A - (0.7 - 0.05j) * sparse.eye_array(A.shape[0]))


@pytest.mark.parametrize("n", [1, 2, 3, 5, 7, 13, 18, 33, 70, 131])
def test_dense_kernels_of_any_length(n):
    random = np.random.default_rng(n)
    A, B = normal(random, n, n), normal(random, n, 11)
    F = factorize(A)
    for trans, M in directions(A):
        assert_allclose(F.solve(B, trans), np.linalg.solve(M, B), rtol=0, atol=1e-14 * np.linalg.cond(A) ** 2)
    L, U, rows, columns = F.factors()
    assert_allclose(L @ U.toarray(), A[rows][:, columns], rtol=0, atol=1e-13 * n)
    assert F.slogdet() == pytest.approx(tuple(np.linalg.slogdet(A)), abs=1e-10)
    assert 0.3 <= F.condest() / np.linalg.cond(A, 1) <= 1 + 1e-9


@pytest.mark.parametrize("shape", [(60, 2), (12, 3)])
def test_fronts_and_reused_pivots(setting, shape):
    A, random = helmholtz(*shape), np.random.default_rng(0)
    F = factorize(A, **setting)
    for _ in range(3):
        assert_solves(F, A)
        A.data *= 1 + 1e-4 * normal(random, A.nnz)
        F.refactorize(A)
    L, U, rows, columns = F.factors()
    assert abs(L.to_scipy() @ U.to_scipy() - A[rows][:, columns]).max() < 1e-10
    assert F.stats.factorizations == 4


def test_an_admittance_matrix_without_a_shunt_is_singular(setting):
    for seed in range(40):
        random, n = np.random.default_rng(seed), 5 + 7 * seed
        ends = np.c_[np.arange(1, n), [random.integers(i) for i in range(1, n)]]
        ends = np.r_[ends, random.integers(n, size=(n // 2, 2))]
        C = np.eye(n)[ends[:, 0]] - np.eye(n)[ends[:, 1]]
        Y = C.T * (1 / (random.random(len(C)) + 5j * random.random(len(C)))) @ C
        with pytest.raises(SingularMatrixError) as caught:
            factorize(Y, **setting)
        assert caught.value.rank == rank(Y).rank == n - 1
        ground = np.eye(n)[0]
        F = factorize(Y + 0.3j * np.outer(ground, ground), **setting)
        with pytest.raises(SingularMatrixError):
            F.rank_one(-0.3j * ground, ground)


@pytest.mark.parametrize("unit", [1e-290, 1e-160, 1e160, 1e290])
def test_no_product_or_quotient_overflows(setting, unit):
    A = turned(regular_matrix(40, entries_a_column=12))
    F, b = factorize(A * unit, **setting), turned(np.ones(40))
    A[:, 3] += b
    F.replace_column(3, A[:, 3] * unit)
    for trans, M in directions(A):
        assert backward_error(M, F.solve(b * unit, trans), b) <= BACKWARD_ERROR
    sign, logarithm = np.linalg.slogdet(A)
    assert F.slogdet() == pytest.approx((sign, logarithm + 40 * np.log(unit)))
    assert 0.3 <= F.condest() / np.linalg.cond(A, 1) <= 1 + 1e-9


@pytest.mark.parametrize("trans", "NTH")
def test_a_real_matrix_takes_complex_right_hand_sides(trans):
    A, B = regular_matrix(30), normal(np.random.default_rng(0), 30, 4)
    B[5:, 0] = 0
    B[:, 2] = np.eye(30)[3] + 1j * np.eye(30)[7]
    F, X = factorize(A), np.linalg.solve(A if trans == "N" else A.T, B)
    out = np.zeros_like(B)
    assert F.solve(B, trans, out) is out
    for found in out, F.solve(sparse.csr_array(B), trans), F.solve_sparse(B, trans=trans).toarray():
        assert_allclose(found, X, rtol=0, atol=1e-14)
    for b, x in zip(B.T, X.T, strict=True):
        assert_allclose(F.solve(b.tolist(), trans), x, rtol=0, atol=1e-14)
        assert_allclose(scattered(*F.solve_sparse(np.arange(30), b, trans), 30), x, rtol=0, atol=1e-14)
    assert F.dtype == np.float64 and F.solve(B[:, :0]).shape == (30, 0)
    with pytest.raises(TypeError, match="out must be a NumPy array of complex128"):
        F.solve(B, trans, B.real.copy())


def test_a_complex_matrix_takes_real_and_single_precision_arguments():
    F = factorize(np.array([[2j, 1], [0, 4]], np.complex64))
    F.replace_column(1, [2, 4])
    F.append([0, 0], np.array([1, 0], np.float32), 1)
    assert_holds(F, [[2j, 2, 0], [0, 4, 0], [1, 0, 1]])
    assert F.dtype == F.solve([2, 4, 1]).dtype == F.solve_sparse([2], [1])[1].dtype == np.complex128
    assert F.solve_sparse(sparse.csc_array((3, 2))).dtype == np.complex128
    with pytest.raises(TypeError, match="out must be a NumPy array of complex128"):
        F.solve(np.ones(3), out=np.ones(3))


def test_a_complex_change_to_a_real_matrix_says_what_to_do():
    F, v = factorize(np.eye(2)), np.array([1, 1j])
    for change, *arguments in (
        (F.replace_column, 0, v),
        (F.replace_row, 0, ([1], [1j])),
        (F.rank_one, v.real, v),
        (F.append, v, v.real, 1.0),
        (F.append, v.real, v.real, 1j),
        (F.append, v.real, v.real, np.complex128(1j)),
    ):
        with pytest.raises(TypeError, match=r"is complex, but the matrix is real.*A\.astype\(complex\)"):
            change(*arguments)
    assert_holds(F, np.eye(2))


def test_the_type_follows_the_matrix_given_whole():
    A = regular_matrix(12)
    F = factorize(A)
    F.solve_sparse([0], [1.0])
    with pytest.raises(SingularMatrixError):
        F.refactorize(np.ones((3, 3), complex))
    with F.trial(), pytest.raises(TypeError, match="inside a trial or a batch"):
        F.refactorize(turned(A))
    assert F.dtype == np.float64
    F.refactorize(turned(A))
    with F.trial():
        F.refactorize(A)
        assert F.dtype == np.complex128
        assert_holds(F, A)
    for twin in F, F.copy(), copy.deepcopy(F), pickle.loads(pickle.dumps(F)):
        assert twin.dtype == np.complex128
        assert_holds(twin, turned(A))
    F.refactorize(A)
    assert F.dtype == np.float64
    assert_holds(F, A)


@pytest.mark.parametrize("bad", [complex(1, np.nan), complex(np.inf, 0), complex(0, -np.inf)])
def test_each_part_must_be_finite(bad):
    for n in 2, 20:
        F, v = factorize(1j * np.eye(n)), np.r_[bad, np.ones(n - 1)]
        for call, *arguments in (
            (F.refactorize, np.diag(v)),
            (F.solve, v, "H"),
            (F.solve_sparse, [0], [bad], "H"),
            (F.replace_column, 0, v),
            (F.append, np.ones(n), np.ones(n), bad),
            (rank, np.diag(v)),
        ):
            with pytest.raises(ValueError, match="must be finite"):
                call(*arguments)
        assert_holds(F, 1j * np.eye(n))


@pytest.mark.parametrize(("m", "n", "r"), [(8, 5, 3), (40, 90, 17), (150, 120, 70)])
@pytest.mark.parametrize("density", [0.05, 1])
def test_rank_is_that_of_the_svd(m, n, r, density):
    random = np.random.default_rng(m)
    density = max(density, 1 / r)  # or the smallest matrix would be zero
    left, right = (normal(random, *shape) * (random.random(shape) < density) for shape in ((m, r), (r, n)))
    A = left @ right
    found = rank(sparse.csc_array(A))
    assert found.rank == np.linalg.matrix_rank(A) == np.linalg.matrix_rank(A[found.rows][:, found.columns])


def test_rank_tells_a_transpose_from_a_conjugate():
    assert rank([[1, 1j], [1j, -1]]).rank == rank([[1, 1j], [-1j, 1]]).rank == 1
    assert_array_equal(rank([[1, 1j], [1j, 1]]).rows, [0, 1])
