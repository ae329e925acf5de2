"""Blocks that are coupled in one direction only. A symmetric pattern around them would fill without bound."""

import pickle

import numpy as np
import pytest
from scipy import sparse

from glpkbasis import SingularMatrixError, factorize
from tests.support import assert_solves

BLOCKS, SIZE = 40, 40
ORDER = BLOCKS * SIZE


def line(below, own, above, n=SIZE):
    return sparse.diags_array([below, own, above], offsets=[-1, 0, 1], shape=(n, n))


def upwind():
    return sparse.kronsum(line(-1.0, 2.0, -1.0), line(-1.0, 1.5, 0.0, BLOCKS))


def scattered_coupling():
    random = np.random.default_rng(0)
    rows, columns = np.sort(random.integers(ORDER, size=(2, 2 * ORDER)), axis=0)
    coupling = sparse.coo_array((random.uniform(-0.2, 0.2, 2 * ORDER), (rows, columns)), shape=(ORDER, ORDER))
    return sparse.kron(sparse.identity(BLOCKS), line(-1.0, 2.5, -1.0), "csc") + coupling


@pytest.fixture(params=[upwind, scattered_coupling])
def A(request):
    A = sparse.csc_array(request.param())
    A.eliminate_zeros()
    return A


@pytest.mark.parametrize("unit", [1.0, 1j])
def test_only_the_blocks_fill(A, unit):
    F = factorize(unit * A)
    assert F.stats.factor_nonzeros <= 1.1 * A.nnz
    assert F.stats.blocks == 1
    assert_solves(F, unit * A)


def test_shuffled_rows_do_not_hide_the_blocks():
    A = sparse.csr_array(scattered_coupling())[np.random.default_rng(0).permutation(ORDER)]
    F = factorize(A)
    assert F.stats.factor_nonzeros <= 2 * A.nnz
    assert_solves(F, A)


def test_the_factors_and_the_determinant_are_those_of_an_lu(A):
    F = factorize(A)
    L, U, rows, columns = F.factors()
    assert abs(L.to_scipy() @ U.to_scipy() - A[rows][:, columns]).max() < 1e-12
    assert F.slogdet() == pytest.approx(tuple(np.linalg.slogdet(A.toarray())))


def test_changes_and_new_values_follow(setting, A):
    F, random = factorize(A, **setting), np.random.default_rng(1)
    for _ in range(2):
        A.data *= random.uniform(0.99, 1.01, A.nnz)
        F.refactorize(A)
        assert_solves(F, A)
    F, D = factorize(A, **setting), A.toarray()
    for j in random.integers(ORDER, size=15):
        D[random.integers(ORDER), j] += 0.1
        F.replace_column(j, D[:, j])
        assert_solves(F, sparse.csc_array(D))
    assert F.stats.factorizations <= 2
    assert_solves(pickle.loads(pickle.dumps(F)), sparse.csc_array(D))


def test_a_singular_block_is_found(A):
    D, block = A.toarray(), slice(5 * SIZE, 6 * SIZE)
    D[block, block] -= np.diag(D[block, block].sum(axis=0))
    with pytest.raises(SingularMatrixError, match=f"rank {ORDER - 1} of {ORDER}"):
        factorize(D)
