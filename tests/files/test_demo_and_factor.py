"""`glpkbasis demo` and `glpkbasis factor`."""

import gzip
import re
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import io, sparse

import glpkbasis
from glpkbasis._io import read_matrix
from glpkbasis.cli import main
from tests.support import regular_matrix, run_python

BANNER = "%%MatrixMarket matrix coordinate real general\n"
CLEAN = BANNER + "% a comment\n2 2 3\n1 1 150\n2 1 0.5\n2 2 4\n"


@pytest.fixture
def factor(tmp_path, monkeypatch, capsys):
    """Runs the command, on A.mtx with the given contents, and returns its exit code and output."""
    monkeypatch.chdir(tmp_path)

    def run(contents, *arguments):
        if contents is not None:
            (tmp_path / "A.mtx").write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        code = main(["factor", "A.mtx", *arguments])
        return code, "".join(capsys.readouterr())

    return run


def figure(output, name):
    return float(re.search(rf"^{name} +(\S+)", output, re.MULTILINE)[1])


def test_the_demo_is_accurate_and_mostly_updates(capsys):
    assert main(["demo"]) == 0
    rows = re.findall(r"^  \w+ +\S+ s +(\d+) +(\S+)$", capsys.readouterr().out, re.MULTILINE)
    (few, first_error), (many, second_error) = np.array(rows, float)
    assert few < many / 10 and max(first_error, second_error) < 1e-12


def test_the_package_runs_as_a_module():
    assert run_python("-m", "glpkbasis", "--version") == f"glpkbasis {glpkbasis.__version__}\n"


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("layout", [np.array, sparse.coo_array])
@pytest.mark.parametrize("output", ["x", "x.mtx.gz"])
def test_the_figures_and_the_solution_are_numpys(factor, symmetry, layout, output):
    A = regular_matrix(12)
    A = {"general": A, "symmetric": A + A.T, "skew-symmetric": A - A.T}[symmetry]
    B = np.random.default_rng(0).normal(size=(12, 2))
    io.mmwrite("A.mtx", layout(A), symmetry=symmetry)
    io.mmwrite("B.mtx", layout(B))
    code, printed = factor(None, "--rhs", "B.mtx", "-o", output, "--method", "btf")
    assert code == 0
    assert (figure(printed, "order"), figure(printed, "non-zeros")) == (12, np.count_nonzero(A))
    assert 0.2 < figure(printed, "condition") / np.linalg.cond(A, 1) < 1.01
    assert figure(printed, "fill") >= 1 and figure(printed, "backward error") < 1e-14
    assert_allclose(io.mmread(output), np.linalg.solve(A, B), rtol=1e-9)


@pytest.mark.parametrize(("in_A", "in_B"), [(1j, 1j), (1j, 0), (0, 1j)])
def test_complex_systems_are_solved_and_written(factor, in_A, in_B):
    A = regular_matrix(12) + in_A * np.triu(regular_matrix(12, seed=1), 1)
    A += A.conj().T
    b = np.arange(12) + in_B * np.arange(12)[::-1]
    io.mmwrite("A.mtx", sparse.coo_array(A), symmetry="hermitian")
    np.savetxt("b.txt", b)
    code, printed = factor(None, "--rhs", "b.txt", "-o", "x.mtx")
    assert code == 0 and figure(printed, "backward error") < 1e-14
    assert ("complex" in printed) == bool(in_A)
    assert 0.2 < figure(printed, "condition") / abs(np.linalg.cond(A, 1)) < 1.01
    assert_allclose(io.mmread("x.mtx").ravel(), np.linalg.solve(A, b), rtol=1e-9)


@pytest.mark.parametrize(
    "contents",
    [
        gzip.compress(CLEAN.encode(), mtime=0),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("comment", "commenté").encode("latin-1"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "\n" + CLEAN.replace("\n", " \n\n").replace(" ", "\t"),
        CLEAN.upper().rstrip(),
        CLEAN.replace("150", "+1.5D+2 % a remark"),
        CLEAN.replace("real", "integer"),
        CLEAN.replace("2 2 3", "2 2 5\n1 1 -50\n1 2 0").replace("150", "200"),
    ],
    ids=range(11),
)
def test_a_file_as_people_save_it_reads_like_the_clean_one(factor, contents):
    io.mmwrite("b.mtx", [[300, 5]])
    assert factor(contents, "--rhs", "b.mtx", "-o", "x.mtx")[0] == 0
    assert_allclose(io.mmread("x.mtx"), [[2], [1]])


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("", "A.mtx:1: expected a banner"),
        ("1 0\n0 1\n", "A.mtx:1: expected a banner"),
        (CLEAN.replace("real", "complex").replace("150", "150 1"), "A.mtx:5: expected 4 numbers"),
        (BANNER, "expected the numbers of rows, columns, entries"),
        (CLEAN.replace("0.5", "0,5"), "A.mtx:5: '0,5' is not a number; use a decimal point"),
        (CLEAN.replace("0.5", "nan"), "A.mtx:5: 'nan' is not a number"),
        (CLEAN.replace("0.5", "1e999"), "A.mtx:5: '1e999' is not a finite number"),
        (CLEAN.replace("0.5", "\x1b[2J"), r"A.mtx:5: '\x1b[2J' is not a number"),
        (CLEAN.replace("0.5", "1 000"), "A.mtx:5: expected 3 numbers"),
        (CLEAN.replace("2 1", "0 1"), "A.mtx:5: the row is '0', but must be an integer from 1 to 2"),
        (CLEAN.replace("2 2 3", "2 2 2"), "A.mtx:6: there are more than the 2 entries"),
        (CLEAN.replace("2 2 3", "2 2 99999999999"), "the file ends after 3 of its 99999999999 entries"),
        (CLEAN.replace("2 2 3", "3000000000 3000000000 3"), "A.mtx:3: the matrix is too large"),
        (CLEAN.replace("2 2 3", "2 3 3"), "must be square, but is 2 by 3"),
        (CLEAN.replace("general", "symmetric").replace("2 2 4", "1 2 0.5"), "entries in both"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "damaged or cut short"),
        (None, "A.mtx: No such file"),
    ],
    ids=range(17),
)
def test_an_unusable_file_gets_a_message_that_names_the_cause(factor, contents, message):
    code, printed = factor(contents)
    assert code == 2 and message in printed


def test_a_singular_matrix_is_reported_in_the_files_numbering(factor):
    code, printed = factor("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n")
    assert code == 1 and "rank 1 of 2, with no pivot in row 2 and column 1" in printed


def test_a_right_hand_side_of_the_wrong_length_is_named(factor):
    io.mmwrite("b.mtx", np.ones((3, 1)))
    code, printed = factor(CLEAN, "--rhs", "b.mtx")
    assert code == 2 and "b.mtx: the right-hand side has 3 rows, but the matrix has order 2" in printed


def test_the_solution_never_overwrites_an_input(factor, tmp_path):
    code, printed = factor(CLEAN, "-o", "./A.mtx")
    assert code == 2 and "overwrite" in printed and (tmp_path / "A.mtx").read_text() == CLEAN


@pytest.mark.parametrize(
    ("output", "cause"), [("nowhere/x", "no folder nowhere"), (".", "the name of a file")]
)
def test_an_unusable_output_is_named_before_any_work(factor, output, cause):
    code, printed = factor(CLEAN, "-o", output)
    assert code == 2 and cause in printed and "order" not in printed


def test_public_matrices_read_as_scipy_reads_them(data):
    paths = sorted((data / "matrices").glob("*.mtx.gz"))
    assert paths
    for path in paths:
        assert (read_matrix(str(path)).to_scipy() != sparse.csc_array(io.mmread(path))).nnz == 0, path.name


def test_the_command_needs_no_scipy(factor, monkeypatch):
    for name in "scipy", "scipy.io", "scipy.sparse":
        monkeypatch.setitem(sys.modules, name, None)
    assert factor(CLEAN)[0] == 0
