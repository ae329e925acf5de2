"""Large meshes: their fill, and the cases in which fronts fail."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

from glpkbasis import SingularMatrixError, factorize
from tests.support import assert_solves, grid_laplacian


def with_values(A, values):
    return sparse.csc_array((values, A.indices, A.indptr), A.shape)


def mesh(kind):
    random, A = np.random.default_rng(0), grid_laplacian(90)
    n = A.shape[0]
    if kind == "cube":
        return grid_laplacian(18, 3)
    if kind == "indefinite":
        return with_values(A, random.normal(size=A.nnz))
    if kind == "uneven rows":
        return sparse.csc_array(sparse.diags_array(10 ** random.uniform(-3, 3, n)) @ A)
    if kind == "one way":
        return sparse.csc_array(A - sparse.tril(A, -2) - sparse.eye_array(n, k=90 - n))
    if kind == "saddle point":
        B = sparse.eye_array(n // 2, n) - 2 * sparse.eye_array(n // 2, n, k=1)
        return sparse.block_array([[A, B.T], [B, None]], format="csc")
    if kind == "bordered":
        B = sparse.csc_array(random.normal(size=(5, n)))
        return sparse.block_array([[A, B.T], [B, None]], format="csc")
    return A


@pytest.mark.parametrize("method", ["lu", "btf"])
@pytest.mark.parametrize(
    "kind", ["plane", "cube", "indefinite", "uneven rows", "one way", "saddle point", "bordered"]
)
def test_a_mesh_is_solved_accurately_with_less_fill_than_superlus(kind, method):
    A = mesh(kind)
    F = factorize(A, method=method)
    assert_solves(F, A)
    assert F.stats.factor_nonzeros < 0.8 * splu(A).nnz


def unsymmetric_mesh(kind):
    random, side = np.random.default_rng(0), 155 if kind == "weak diagonal" else 100
    n = side**2
    offsets = [1, -1, side, -side] if kind == "weak diagonal" else [0, 1, side, -side - 1, side - 1]
    columns = np.tile(np.arange(n), len(offsets))
    A = sparse.csc_array((random.normal(size=columns.size), ((columns + np.repeat(offsets, n)) % n, columns)))
    if kind == "weak diagonal":
        return sparse.csc_array(A + sparse.diags_array(1e-6 * random.normal(size=n)))
    if kind == "shuffled":
        return A[random.permutation(n)]
    if kind == "uneven rows":
        return sparse.csc_array(sparse.diags_array(10 ** random.uniform(-3, 3, n)) @ A)
    return A


@pytest.mark.parametrize("method", ["lu", "btf"])
@pytest.mark.parametrize("kind", ["skew", "shuffled", "uneven rows", "weak diagonal"])
def test_a_mesh_without_a_symmetric_pairing_fills_about_as_superlu_does(kind, method):
    """Markowitz's rule alone gives these two or three times as much."""
    A = unsymmetric_mesh(kind)
    F = factorize(A, method=method)
    assert_solves(F, A)
    assert F.stats.factor_nonzeros < 1.2 * splu(A).nnz


def test_a_mesh_whose_pattern_is_singular_is_refused_with_its_rank():
    """Five columns lie in the same three rows, so no pairing is complete."""
    A, crowded = sparse.lil_array(unsymmetric_mesh("skew")), [10, 2000, 4000, 6000, 8000]
    A[:, crowded] = 0
    A[np.ix_([5, 5000, 7000], crowded)] = np.random.default_rng(0).normal(size=(3, 5))
    with pytest.raises(SingularMatrixError) as caught:
        factorize(A)
    assert caught.value.rank == A.shape[0] - 2 and set(caught.value.columns) < set(crowded)


@pytest.mark.parametrize(("side", "copies"), [(60, 3), (5, 3000)])
def test_each_component_of_a_graph_costs_its_laplacian_one_rank(side, copies):
    """Thousands of variables without a pivot are too many for the dense phase."""
    A = sparse.block_diag([grid_laplacian(side)] * copies, format="csc")
    A = with_values(A, np.random.default_rng(0).uniform(0.1, 1, A.nnz))
    A -= sparse.diags_array(A.sum(axis=0))
    with pytest.raises(SingularMatrixError) as caught:
        factorize(A)
    assert sorted(np.array(caught.value.columns) // side**2) == list(range(copies))
    F = factorize(A, repair=True)
    assert F.stats.factor_nonzeros < 10 * A.nnz
    assert_solves(F, F.matrix().to_scipy())


def test_growth_in_the_fronts_does_not_reach_the_solution():
    """Each block is Wilkinson's matrix, with a tiny upper triangle that makes its pattern symmetric."""
    W = np.eye(60) - np.tri(60, k=-1) + 1e-30 * np.tri(60, k=-1).T
    W[:, -1] = 1
    A = sparse.block_diag([W, W[::-1, ::-1]] * 10, format="csc")
    F = factorize(A)
    assert_solves(F, A)
    assert np.abs(F.factors()[1].data).max() < 1e4
