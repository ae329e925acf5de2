"""The benchmark runs, reports what it measured and refuses what it cannot trust. No time is asserted."""

import json
import shutil

import numpy as np
import pytest
import scipy.io
from scipy import sparse

from bench import __main__ as command
from bench import generated, inputs, markdown, traces
from bench.accuracy import WrongAnswerError, check_solution
from bench.figures import Comparison, ratios
from bench.parts import PARTS, memory, peak, scale

# The optimum x = y = z = 1 needs all three variables in the basis.
LP = """NAME small
ROWS
 N cost
 L a
 L b
 L c
COLUMNS
 x cost -1 a 2
 x b 1
 y cost -1 b 2
 y c 1
 z cost -1 c 2
 z a 1
RHS
 r a 3 b 3
 r c 3
ENDATA
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "small.mps").write_text(LP)
    scipy.io.mmwrite(
        tmp_path / "band.mtx", sparse.diags_array([1.0, 4.0, 2.0], offsets=[-1, 0, 1], shape=(40, 40))
    )
    scipy.io.mmwrite(tmp_path / "wide.mtx", sparse.eye_array(2, 3))
    scipy.io.mmwrite(tmp_path / "flat.mtx", sparse.coo_array(np.ones((2, 2))))
    return tmp_path


def test_a_run_prints_every_part_and_fills_the_page(folder, monkeypatch, capsys):
    page = shutil.copy(command.PAGE, folder / "page.md")
    monkeypatch.setattr(command, "PAGE", page)
    monkeypatch.setattr(scale, "ORDERS", {"small": 4000, "large": 8000})
    smallest = min(generated.meshes().items(), key=lambda item: item[1].nnz)
    monkeypatch.setattr(generated, "meshes", lambda: dict([smallest]))
    monkeypatch.setattr(peak, "SIDES", {"plane": (30, 30)})
    monkeypatch.setattr(memory, "LATE", 2000)
    monkeypatch.setattr(memory, "MARKS", (1000, 2000))
    results = ["--results", str(folder / "results")]

    monkeypatch.setattr(inputs, "GRID_SIDES", [5])
    folders = [f"--{kind}={folder}" for kind in ("lps", "matrices", "untuned")]
    assert command.main([*folders, "--write-docs", *results]) == 0
    printed = capsys.readouterr()
    assert "wide.mtx: not square" in printed.err
    assert "flat.mtx: singular" in printed.err
    assert all(f"## {part}\n\n| " in printed.out for part in PARTS)
    assert "| `refactorize(A)` and `solve`, not tuned on | the faster of KLU, UMFPACK | 1 |" in printed.out
    assert "| simplex run, not tuned on | the fastest of HFactor, BasicLU, GLPK | 1 |" in printed.out
    for part in "summary", "losses", "machine":
        table = printed.out.split(f"## {part}\n\n")[1].split("\n\n")[0]
        assert f"<!-- {part} -->\n{table}\n<!-- /{part} -->" in page.read_text()
    assert (folder / command.CHART).read_bytes().startswith(b"\x89PNG")

    kept = json.loads((folder / "results/simplex.json").read_text())["results"]["small"]
    ratio = kept["ours"] / min(kept["hfactor"], kept["basiclu"], kept["glpk-ft"])
    row = next(line for line in printed.out.splitlines() if line.startswith("| small | 3 |"))
    assert float(row.split("|")[-3]) == pytest.approx(ratio, rel=0.06)

    assert command.main(["--redraw", *results]) == 0
    assert capsys.readouterr().out == printed.out


def test_a_trace_leads_to_the_optimal_basis(folder):
    trace = traces.read(traces.record([folder / "small.mps"], folder)[0])
    basis = trace.columns[:, : trace.order].toarray()
    for step, position in enumerate(trace.positions):
        basis[:, position] = trace.columns[:, [trace.order + step]].toarray()[:, 0]
    assert sorted(abs(basis).T.tolist()) == [[0, 2, 1], [1, 0, 2], [2, 1, 0]]


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-1], lambda data: data + b"\0", lambda data: data[::-1]]
)
def test_a_damaged_trace_is_named(folder, damage):
    path = traces.record([folder / "small.mps"], folder)[0]
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(ValueError, match="small.trace is not a trace"):
        traces.read(path)


def test_unusable_input_is_explained(folder, capsys):
    (folder / "small.mps").write_text(LP.replace(" x b 1", " x missing 1"))
    for arguments, cause in [
        (["--lps", folder], "row 'missing' not found"),
        (["--traces", folder], "has no .trace file"),
        (["--matrices", folder / "absent"], "absent is not a folder"),
        (["--redraw"], "has no results"),
    ]:
        assert command.main([*map(str, arguments), "--results", str(folder / "results")]) == 1
        assert cause in capsys.readouterr().err


def test_ratios_are_to_the_fastest_peer_that_finished():
    results = {"a": {"ours": 1, "p": 4, "q": 8}, "b": {"ours": 8, "q": 4}, "c": {"ours": 1}}
    assert ratios(results, "ours", "p", "q") == {"a": 0.25, "b": 2}
    assert Comparison("", "", {"a": 0.25, "b": 2}, 0.75).met
    assert not Comparison("", "", {"a": 0.25, "b": 2}, 0.7).met
    assert not Comparison("", "", {"a": 0.25, "b": 2}, 0.75, worst_target=1.1).met


@pytest.mark.parametrize("entry", [1 + 1e-9, np.nan])
def test_a_wrong_solution_stops_the_run(entry):
    with pytest.raises(WrongAnswerError):
        check_solution("case", sparse.eye_array(2).tocsc(), np.array([1, entry]), np.ones(2))


def test_a_name_cannot_break_a_table():
    assert markdown.table(["name"], [["a|<b>"]]).splitlines()[-1] == r"| a\|\<b> |"
