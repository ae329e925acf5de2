from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from examples import grid_case, outage_screen, power_flow, redundant_rows
from tests.support import ROOT, graph_laplacian, run_python

THREE_BUSES = ROOT / "tests" / "files" / "three_buses.m"


@pytest.fixture(scope="module")
def screened():
    """A grid, and the peak flow after each outage by dense NumPy."""
    grid = outage_screen.Grid.of(grid_case.generate_case(6))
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


def test_the_outage_screen_reads_a_matpower_case():
    output = run_python("examples/outage_screen.py", THREE_BUSES)
    assert (
        "3 buses, 3 lines" in output and "1 outages split the grid" in output and "flow of 2.000000" in output
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_power_flow_of_lossless_lines_follows_the_sine_law(tmp_path, encoding):
    path = tmp_path / "case.m"
    path.write_text(THREE_BUSES.read_text().replace("\t2\t", ", 2, ...\n"), encoding, newline="\r\n")
    voltage, _ = power_flow.solve(grid_case.read_case(path))
    assert_allclose(voltage, np.exp(-1j * np.radians([0, 30, 60])), atol=1e-9)


def test_the_power_flow_balances_each_bus_line_by_line():
    case = grid_case.generate_case(12)
    voltage, steps = power_flow.solve(case)
    current, sent = np.diff(voltage[case.ends]).ravel() / case.impedance, np.zeros(len(voltage), complex)
    np.add.at(sent, case.ends, voltage[case.ends] * np.conj(np.c_[-current, current]))
    assert 2 < steps < 7
    assert_allclose(sent.real[1:], case.power.real[1:], atol=1e-8)
    assert_allclose(sent.imag[case.kind == grid_case.LOAD], -0.05, atol=1e-8)
    assert_allclose(abs(voltage[case.kind != grid_case.LOAD]), 1)
    assert "930 buses" in run_python("examples/power_flow.py")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("mpc.gen", "mpc.other", "no mpc.gen"),
        ("20\t30", "20\t31", "bus 31"),
        ("150", "1/2", "mpc.bus .* 9 numbers"),
        ("% Lossless", "mpc.bus(:, 3) = 0; %", "MATLAB code"),
    ],
)
def test_a_faulty_case_is_refused_with_its_cause(tmp_path, old, new, words):
    (tmp_path / "case.m").write_text(THREE_BUSES.read_text().replace(old, new))
    with pytest.raises(ValueError, match=words):
        grid_case.read_case(tmp_path / "case.m")


def test_a_row_is_kept_if_it_raises_the_rank():
    A, b = redundant_rows.generate_system(40, 15)
    A, b = sparse.vstack([A, A[[3]] - A[[8]], 0 * A[[0]]]), np.r_[b, b[3] - b[8] + 1e-3, 0]
    ranks = [0] + [np.linalg.matrix_rank(A.toarray()[: i + 1]) for i in range(57)]
    kept, redundant, contradictory = redundant_rows.classify_rows(A, b)
    assert kept == np.flatnonzero(np.diff(ranks)).tolist()
    assert contradictory == [55] and sorted(kept + redundant + contradictory) == list(range(57))


def test_the_redundant_rows_example_finds_the_rows_it_added():
    assert "5000 kept, 500 redundant, 0 contradictory" in run_python("-m", "examples.redundant_rows")
