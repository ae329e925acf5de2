"""Factors that see many dense solves between changes are laid out anew for them. No result may show it."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse

from glpkbasis import factorize
from tests.support import BACKWARD_ERROR, assert_solves, backward_error, directions, scattered

ORDER = 400


def layered(dtype):
    """Two shuffled triangles, one behind the other, with rows of all lengths and a small nucleus between."""
    random = np.random.default_rng(0)
    A = random.uniform(-1, 1, (ORDER, ORDER)) * (random.random((ORDER, ORDER)) < random.random(ORDER) / 8)
    A[:190, :190] = np.triu(A[:190, :190])
    A[210:, 210:] = np.tril(A[210:, 210:])
    A[190:, :190] = A[190:210, 210:] = 0
    A = (A + np.diag(3 + np.abs(A).sum(axis=0) / 3)).astype(dtype)
    if dtype is complex:
        A *= np.exp(1j * random.normal(size=A.shape))
    return A[random.permutation(ORDER)]


def solutions(F, A, b):
    return [F.solve(b, trans) for trans, _ in directions(A)]


@pytest.mark.parametrize("dtype", [float, complex])
def test_a_solve_gives_the_same_bits_however_many_came_before(dtype):
    A, b = layered(dtype), np.random.default_rng(1).normal(size=ORDER)
    F = factorize(A)
    for j in 5, 200, 300:
        F.replace_column(j, 1.5 * A[:, j] + A[:, j + 1])
    first, size = solutions(F, A, b), F.stats.bytes
    for _ in range(20):
        solutions(F, A, b)
    with F.trial():
        F.replace_column(0, 2 * A[:, 0])
    assert F.stats.bytes > size + 12 * np.count_nonzero(A)  # the new layout is there
    assert_array_equal(solutions(F, A, b), first)
    assert_array_equal(solutions(F.copy(), A, b), first)


@pytest.mark.parametrize("dtype", [float, complex])
def test_solves_of_all_densities_follow_a_run_of_changes(setting, dtype):
    A, random = layered(dtype), np.random.default_rng(2)
    F = factorize(A, **setting)
    for j in random.integers(ORDER, size=120):
        for trans, M in directions(A):
            rows = random.choice(ORDER, random.choice([1, 1, 3, 100]), replace=False)
            x = scattered(*F.solve_sparse(rows, np.ones(len(rows)), trans), ORDER)
            assert backward_error(M, x, scattered(rows, np.ones(len(rows)), ORDER)) <= BACKWARD_ERROR
        A[:, j] += 0.3 * A[:, (j + 1) % ORDER]
        F.replace_column(j, A[:, j])
    assert F.stats.factorizations <= 12


def test_new_values_replace_that_layout_too():
    A, random = sparse.csc_array(layered(float)), np.random.default_rng(3)
    F = factorize(A)
    for step in range(5):
        A.data *= random.uniform(0.99, 1.01, A.nnz)
        F.refactorize(A)
        for _ in range(6):
            assert_solves(F, A)
        if step == 1:  # a refused change lays the factors out, and leaves them fit for the old pivots
            with pytest.raises(np.linalg.LinAlgError):
                F.replace_column(0, np.zeros(ORDER))
    assert F.stats.factorizations == 6
