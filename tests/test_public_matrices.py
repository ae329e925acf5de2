"""Accuracy on matrices of the Harwell-Boeing and SuiteSparse collections."""

from functools import cache

import numpy as np
import pytest
from scipy import io, sparse

from glpkbasis import SingularMatrixError, factorize
from tests.support import BACKWARD_ERROR, assert_solves, backward_error

REGULAR = """1138_bus Pd add32 bayer10 bp_1200 bp_200 fs_183_1 gemat11 impcol_a mahindas orani678
sherman5 shl_200 watt_2 west0479 west0989 west2021""".split()


@cache
def read(data, name):
    return sparse.csc_array(io.mmread(data / "matrices" / f"{name}.mtx.gz"))


@pytest.mark.parametrize("name", REGULAR)
def test_solves_stay_accurate_through_150_column_replacements(data, setting, name):
    """As in the simplex method, a random column enters where its solution is largest."""
    A = read(data, name)
    n = A.shape[0]
    F = factorize(A, **setting)
    assert_solves(F, A)

    random = np.random.default_rng(0)
    columns = list(zip(np.split(A.indices, A.indptr[1:-1]), np.split(A.data, A.indptr[1:-1]), strict=True))
    for _ in range(150):
        indices, values = map(
            np.concatenate, zip(*(columns[k] for k in random.integers(n, size=2)), strict=True)
        )
        entering = indices, values * random.uniform(0.5, 1.5, len(values))
        positions, weights = F.solve_sparse(*entering)
        j = positions[np.abs(weights).argmax()]
        F.replace_column(j, entering)
        columns[j] = entering

    indices, values = zip(*columns, strict=True)
    indptr = np.cumsum([0, *map(len, indices)])
    changed = sparse.csc_array((np.concatenate(values), np.concatenate(indices), indptr), A.shape)
    assert F.stats.updates == 150
    assert_solves(F, changed)


@pytest.mark.parametrize("name", ["fs_183_1", "bayer10"])
def test_badly_scaled_matrices_are_solved_to_rounding_error(data, setting, name):
    assert_solves(factorize(read(data, name), **setting), read(data, name), 1e-15)


def test_a_hopeless_matrix_is_singular_or_shows_its_condition(data, setting):
    A = read(data, "fpga_dcop_01")
    try:
        F = factorize(A, **setting)
    except SingularMatrixError as error:
        F = factorize(A, repair=True, **setting)
        assert len(F.repaired) == A.shape[0] - error.rank
        assert_solves(F, F.matrix().to_scipy())
    else:
        assert F.condest() > 1e16
        assert_solves(F, A)


@pytest.mark.parametrize("name", ["fpga_dcop_01", "fs_183_1", "west0989", "watt_2"])
def test_gentle_changes_to_an_ill_conditioned_matrix_are_updates(data, name):
    A, random = read(data, name).copy(), np.random.default_rng(0)
    F, b = factorize(A), np.ones(A.shape[0])
    for j in random.integers(len(b), size=60):
        entries = slice(A.indptr[j], A.indptr[j + 1])
        A.data[entries] *= random.uniform(0.95, 1.05, len(A.data[entries]))
        F.replace_column(j, (A.indices[entries], A.data[entries]))
        assert backward_error(A, F.solve(b), b) <= BACKWARD_ERROR
    assert F.stats.factorizations <= 4
