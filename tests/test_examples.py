from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from examples import outage_screen, redundant_rows
from tests.support import graph_laplacian, run_python


@pytest.fixture(scope="module")
def screened():
    """A grid, and the peak flow after each outage by dense NumPy."""
    grid = outage_screen.generate_grid(6)
    peaks = []
    for line in range(len(grid.ends)):
        ends, susceptance = np.delete(grid.ends, line, 0), np.delete(grid.susceptance, line)
        B = graph_laplacian(ends, susceptance, len(grid.injection))[1:, 1:]
        if np.linalg.matrix_rank(B) < len(B):
            peaks.append(np.nan)
        else:
            angles = np.r_[0, np.linalg.solve(B, grid.injection[1:])]
            peaks.append(np.abs(susceptance * np.diff(angles[ends]).ravel()).max())
    return grid, np.array(peaks)


def test_the_outage_screen_equals_fresh_solves(screened):
    grid, peaks = screened
    with ThreadPoolExecutor(4) as executor:
        assert_allclose(outage_screen.screen(grid, executor), peaks, rtol=1e-10)


@pytest.mark.parametrize("executor", outage_screen.EXECUTORS)
def test_the_outage_screen_runs_on_each_executor(screened, executor):
    _, peaks = screened
    output = run_python("-m", "examples.outage_screen", "--side=6", f"--executor={executor}")
    assert f"{np.isnan(peaks).sum()} outages split the grid" in output
    assert f"line {np.nanargmax(peaks)}, with a flow of {np.nanmax(peaks):.6f}" in output


def test_a_row_is_kept_if_it_raises_the_rank():
    A, b = redundant_rows.generate_system(40, 15)
    A, b = sparse.vstack([A, A[[3]] - A[[8]], 0 * A[[0]]]), np.r_[b, b[3] - b[8] + 1e-3, 0]
    ranks = [0] + [np.linalg.matrix_rank(A.toarray()[: i + 1]) for i in range(57)]
    kept, redundant, contradictory = redundant_rows.classify_rows(A, b)
    assert kept == np.flatnonzero(np.diff(ranks)).tolist()
    assert contradictory == [55] and sorted(kept + redundant + contradictory) == list(range(57))


def test_the_redundant_rows_example_finds_the_rows_it_added():
    assert "5000 kept, 500 redundant, 0 contradictory" in run_python("-m", "examples.redundant_rows")
