"""Models as GLPK, OR-Tools, JuMP and PuLP write them."""

import gzip
import io
import json
import subprocess
from pathlib import Path

import pytest
from numpy import inf

from glpkbasis import read_mps, verify
from glpkbasis.cli import main

# The relaxation's maximum is 6.5, at x = 1, y = 0 and z = 1.
MODEL = """param k;
var x >= 0; var y >= 0, <= 5, integer; var z binary; var w;
s.t. need: x + y + z >= k;
maximize gain: -x - 2 * y + z / 2 + 7;
minimize other: x - y;
s.t. range: 1 <= x - y <= 4;
s.t. tie: w = x - 3 * z - 1;
s.t. none: w + 3 * x = 0;
end;
"""
pytestmark = pytest.mark.filterwarnings("ignore:.*LP relaxation")


@pytest.fixture
def glpk(glpsol, tmp_path, monkeypatch):
    """Runs glpsol on the model with its data, in the current folder."""
    monkeypatch.chdir(tmp_path)
    Path("m.mod").write_text(MODEL)
    Path("m.dat").write_text("data; param k := 2; end;\n")

    def run(options, model="-m m.mod -d m.dat"):
        subprocess.run([glpsol, *model.split(), "--nomip", *options.split()], check=True, capture_output=True)

    return run


def test_a_mathprog_solution_is_verified_against_its_model(glpk, glpsol):
    glpk("-w m.sol")
    for solution in "m.sol", None:
        found = verify("m.mod", solution, data="m.dat", glpsol=glpsol)
        assert found.agrees and found.optimal and found.objective == pytest.approx(6.5)


@pytest.mark.filterwarnings("ignore:.*checking a maximum")
def test_a_mathprog_solution_is_verified_against_the_mps_file(glpk):
    glpk("--wfreemps m.mps -w m.sol")
    (only,) = verify("m.mps", "m.sol").disagreements
    assert "no constant of a MathProg objective" in only
    Path("m.mod").write_text(MODEL.replace(" + 7", ""))
    glpk("--wfreemps m.mps -w m.sol")
    for model in "m.mps", read_mps("m.mps"):
        found = verify(model, "m.sol")
        assert found.agrees and found.objective == pytest.approx(-0.5)
    Path("m.sol").write_text(Path("m.sol").read_text().replace("i 3 b 1 ", "i 3 b 1.01 "))
    assert verify("m.mps", "m.sol").disagreements[0].startswith("the value of row 'other' is 1.01")


@pytest.mark.parametrize(("suffix", "optimum"), [("lp", -0.5), ("glp", 6.5)])
def test_other_formats_are_solved_and_verified(glpk, glpsol, suffix, optimum, capsys):
    glpk(f"--w{suffix} m.{suffix}")
    glpk("-w m.sol", f"--{suffix} m.{suffix}")
    assert main(["verify", f"m.{suffix}", "m.sol", "--glpsol", glpsol]) == 0
    packed = Path(f"M.{suffix.upper()}.gz")
    packed.write_bytes(gzip.compress(Path(f"m.{suffix}").read_text().encode("utf-16")))
    capsys.readouterr()
    assert main(["solve", packed.name, "--json", "--glpsol", glpsol]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["objective"] == pytest.approx(optimum) and report["x"]["w"] == pytest.approx(-3)


def test_glpsol_reads_our_solution_of_a_mathprog_model(glpk, glpsol):
    assert main(["solve", "m.mod", "-d", "m.dat", "-w", "m.sol", "--glpsol", glpsol]) == 0
    glpk("-r m.sol -o report")
    assert "gain = 6.5 (MAXimum)" in Path("report").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("m.mod", "glpsol cannot read m.mod as MathProg: m.mod:3: no value for k"),
        ("m.mod -d m.dat --glpsol ./absent", "needed to read a model in MathProg format; install GLPK"),
        ("m.mod -d absent.dat", "absent.dat: No such file"),
        ("m.mps -d m.dat", "data files go with a MathProg model"),
        ("m.mod -d m.dat -w m.dat", "would overwrite the data file"),
    ],
)
def test_what_is_missing_is_named(glpk, glpsol, arguments, message, capsys):
    assert main(["solve", "--glpsol", glpsol, *arguments.split()]) == 2
    assert message in capsys.readouterr().err


def mps(column="x", bounds="", head=""):
    head += "NAME t\nROWS\n N obj\n L r\n"
    return f"{head}COLUMNS\n {column} obj -1 r 1\nRHS\n b r 4\nBOUNDS\n{bounds}ENDATA\n"


def test_an_mps_file_may_have_any_name(tmp_path):
    (path := tmp_path / "model.lp").write_text(mps())
    assert main(["solve", str(path), "--glpsol", "./absent"]) == 0


def test_a_column_named_only_in_bounds_is_empty():
    with pytest.warns(UserWarning, match=":10: column 'spare' is named only in BOUNDS"):
        problem = read_mps(io.StringIO(mps(bounds=" UP b spare 2\n LO b spare 1\n FR b idle\n")))
    assert problem.col_names == ["x", "spare", "idle"] and problem.A.toarray().tolist() == [[1, 0, 0]]
    assert (problem.col_lower.tolist(), problem.col_upper.tolist()) == ([0, 1, -inf], [inf, 2, inf])
    assert problem.solve().fun == -4


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [(" BV b x\n FX b x 1\n", 1), (" BV b x\n FX b x 0\n", 0), (" UP b x 0\n MI b x\n BV b x\n", 0)],
)
def test_further_bounds_narrow_a_binary_column(bounds, expected):
    with pytest.warns(UserWarning) as caught:
        problem = read_mps(io.StringIO(mps(bounds=bounds)))
    assert any("binary column 'x' has further bounds" in str(warning.message) for warning in caught)
    assert problem.col_lower == problem.col_upper == expected


@pytest.mark.parametrize("name", ["\u6771\u3000\u897f", "New\u00a0York", "a\u2009b\u202f\u2028c"])
def test_a_name_may_hold_spaces_beyond_ascii(name):
    problem = read_mps(io.StringIO(mps(name, f" UP b {name} 3\n")))
    assert problem.col_names == [name] and problem.solve().fun == -3


def test_such_a_space_between_fields_is_no_part_of_a_name():
    problem = read_mps(io.StringIO(mps(bounds=" UP b\u00a0x 3\n")))
    assert problem.col_names == ["x"] and problem.solve().fun == -3


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("flag", "optimum"), [("--max", 0), ("--min", -4)])
def test_a_given_sense_silences_the_warning_about_pulps_comment(tmp_path, capsys, flag, optimum):
    (path := tmp_path / "m.mps").write_text(mps(head="*SENSE:Maximize\n"))
    assert main(["solve", str(path), flag, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == optimum
