"""`glpkbasis solve` and `glpkbasis verify`."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import glpkbasis
from glpkbasis import verify
from glpkbasis.cli import main

INFEASIBLE = "NAME\nROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\nRHS\n b r -1\nENDATA\n"
UNBOUNDED = "NAME\nROWS\n N c\n G r\nCOLUMNS\n x c -1 r 1\nRHS\n b r 1\nENDATA\n"
CROSSED = "NAME\nROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\nBOUNDS\n LO b x 2\n UP b x 1\nENDATA\n"


@pytest.fixture
def command(capsys):
    """Runs a command line and gives its exit code, output and error output."""

    def run(*arguments):
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "model.mps").write_text(text, encoding="utf-8")
        return path

    return save


def records(solution):
    """The fields of a solution file, with its numbers rounded."""
    lines = [line.split() for line in solution.read_text().splitlines() if line[0] != "c"]
    return [[field if field.isalpha() else round(float(field), 9) for field in line] for line in lines]


def test_solve_prints_a_summary(command, plant):
    code, output, errors = command("solve", plant)
    assert (code, errors) == (0, "")
    assert output.splitlines()[:3] == [
        "model       'PLANT': minimize, 4 rows, 5 columns, 10 non-zeros",
        "status      optimal",
        "objective   -52.875",
    ]


@pytest.mark.parametrize("method", ["dual", "primal", "tuniev"])
def test_json_holds_the_values_by_name(command, plant, method):
    code, output, _ = command("solve", plant, "--json", "--method", method)
    report = json.loads(output)
    assert (code, report["status"], report["verdict"], report["method"]) == (0, 0, "optimal", method)
    assert report["objective"] == pytest.approx(-52.875)
    assert report["x"] == pytest.approx({"BRICK": 0, "TILE": 24.5, "PIPE": 11.75, "SLAB": -20.5, "POT": 0.5})
    assert report["row_duals"] == pytest.approx({"KILN": 0, "CREW": -4.5, "MIX": -3, "STORE": 0.5})


@pytest.mark.parametrize("method", ["dual", "primal", "tuniev"])
@pytest.mark.parametrize("sense", ["--min", "--max"])
def test_the_written_solution_is_glpsols(command, plant, saved, run_glpsol, tmp_path, method, sense):
    # With the bound at 1 the maximum is degenerate, and two bases are equally right.
    plant = saved(plant.read_text().replace("TILE               1.0\n FR", "TILE               0.5\n FR"))
    assert command("solve", plant, sense, "--method", method, "-w", tmp_path / "ours")[0] == 0
    assert records(tmp_path / "ours") == records(run_glpsol(plant, sense))


@pytest.mark.parametrize("method", ["dual", "primal", "tuniev"])
@pytest.mark.parametrize(
    ("text", "options", "code", "verdict", "evidence"),
    [
        (INFEASIBLE, [], 3, "infeasible", "farkas"),
        (CROSSED, [], 3, "infeasible", "farkas"),
        (UNBOUNDED, [], 4, "unbounded", "ray"),
        (None, ["--maxiter", "0"], 1, "stopped", "message"),
        (None, ["--time-limit", "0"], 1, "stopped", "message"),
    ],
    ids=["infeasible", "crossed", "unbounded", "iterations", "time"],
)
def test_each_verdict_has_its_code_and_a_file_that_glpsol_reads(
    command, plant, saved, run_glpsol, tmp_path, method, text, options, code, verdict, evidence
):
    model, ours = saved(text) if text else plant, tmp_path / "ours"
    outcome = command("solve", model, "--json", "--method", method, "-w", ours, *options)
    report = json.loads(outcome[1])
    assert (outcome[0], report["verdict"], report["objective"]) == (code, verdict, None)
    assert report[evidence]
    assert records(ours)[0][4:6] != ["f", "f"]
    assert records(run_glpsol(model, "-r", ours)) == records(ours)


@pytest.mark.parametrize("name", ["afiro", "boeing2", "e226", "forplan", "capri"])
def test_glpsol_and_verify_accept_written_netlib_solutions(command, data, run_glpsol, tmp_path, name):
    model, ours = data / "netlib" / f"{name}.mps.gz", tmp_path / "ours.sol.gz"
    assert command("solve", model, "-w", ours, "--objective-constant", "glpk")[0] == 0
    found = verify(model, ours)
    assert found.agrees and found.optimal
    assert records(run_glpsol(model, "--mps", "-r", ours))[0][4:] == pytest.approx(
        ["f", "f", found.objective]
    )
    assert records(run_glpsol(model, "--mps"))[0][6] == pytest.approx(found.objective)


def test_the_solution_can_replace_the_summary(command, plant):
    code, output, _ = command("solve", plant, "-w", "-")
    assert code == 0
    assert verify(plant, io.StringIO(output)) and output.endswith("e o f\n")


def test_a_closed_standard_input_is_named(command, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    assert command("solve", "-") == (2, "", "glpkbasis: error: standard input is closed\n")


def test_a_warning_stays_out_of_the_json(command, plant, saved):
    code, output, errors = command("solve", saved(plant.read_text().replace(" FX", " BV")), "--json")
    assert (code, json.loads(output)["verdict"]) == (0, "optimal")
    assert "model.mps:31: integer columns are read as continuous" in errors


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solve missing.mps", "missing.mps: No such file"),
        ("solve .", "Is a directory"),
        ("solve model.mps --method fast", "invalid choice"),
        ("solve model.mps --maxiter 1.5", "expected a whole number"),
        ("solve model.mps --time-limit nan", "expected a number"),
        ("solve model.mps -w nowhere/out", "there is no folder nowhere"),
        ("solve model.mps -w .", "needs the name of a file"),
        ("solve model.mps -w ./model.mps", "would overwrite the model"),
        ("solve model.mps -w - --json", "cannot both"),
        ("verify model.mps model.mps", "model.mps:1: expected the 's bas' line"),
        ("verify model.mps missing.sol", "missing.sol: No such file"),
        ("verify model.mps --glpsol ./nothing", "cannot find the program"),
        ("verify - -", "cannot both"),
    ],
)
def test_unusable_input_gives_a_message_and_code_2(command, saved, monkeypatch, arguments, cause):
    monkeypatch.chdir(saved(UNBOUNDED).parent)
    code, output, errors = command(*arguments.split())
    assert (code, output) == (2, "")
    assert cause in errors
    assert Path("model.mps").read_text() == UNBOUNDED


def test_verify_gives_0_then_1_and_names_the_column(command, plant, run_glpsol):
    solution = run_glpsol(plant)
    code, output, _ = command("verify", plant, solution)
    assert code == 0
    assert output.splitlines()[-3:] == ["objective   -52.875", "basis       optimal", "solution    agrees"]
    solution.write_text(solution.read_text().replace("24.5", "24.5245"))
    code, output, _ = command("verify", plant, solution)
    assert code == 1
    assert "the value of column 'TILE' is 24.5245 in the solution, but 24.5 " in output


def test_verify_runs_glpsol_on_a_model_that_glpsol_cannot_read(command, plant, saved, glpsol, run_glpsol):
    model = saved(plant.read_text().replace("ROWS", "OBJSENSE MAX\nROWS").lower())
    code, output, _ = command("verify", model, "--glpsol", glpsol)
    assert code == 0
    assert f"objective   {records(run_glpsol(plant, '--max'))[0][6]:g}\n" in output


def test_a_model_comes_through_a_pipe_and_its_name_stays_text(plant):
    run = subprocess.run(
        [sys.executable, "-m", "glpkbasis", "solve", "-"],
        input=plant.read_text().replace("PLANT", "\x1b[2JÖl").encode(),
        capture_output=True,
        check=True,
        cwd=Path(glpkbasis.__file__).parents[1],
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
    )
    assert run.stdout.startswith(rb"model       '\x1b[2J\xd6l': minimize")
    assert run.stderr == b""


def test_progress_shows_on_a_terminal_only_and_is_wiped(command, saved, monkeypatch):
    rows = "".join(f" G r{k}\n" for k in range(250))
    columns = "".join(f" x{k} c 1 r{k} 1\n" for k in range(250))
    limits = "".join(f" b r{k} 1\n" for k in range(250))
    model = saved(f"ROWS\n N c\n{rows}COLUMNS\n{columns}RHS\n{limits}ENDATA\n")
    assert command("solve", model)[2] == ""
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    assert command("solve", model)[0] == 0
    _, first, *_, wipe, rest = terminal.getvalue().split("\r")
    assert first.startswith("iteration 100 ")
    assert wipe.isspace() and len(wipe) >= len(first) and rest == ""
