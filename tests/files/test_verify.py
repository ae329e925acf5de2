"""`verify` accepts what glpsol writes, and nothing that differs from it."""

import gzip
import io
import re

import numpy as np
import pytest

from glpkbasis import read_mps, verify
from glpkbasis.lp import FileFormatError, Problem
from tests.support import SLOW_LPS

pytestmark = pytest.mark.filterwarnings("error")


def changed(lines, k, field):
    """A solution with one field of one line made 0.1% larger."""
    fields = lines[k].split()
    fields[field] = repr(float(fields[field]) * 1.001)
    return io.StringIO("\n".join([*lines[:k], " ".join(fields), *lines[k + 1 :]]))


def subjects(problem, lines):
    """Each value of a solution that is not tiny: its line, its field and what a message calls it."""
    for k, line in enumerate(lines):
        fields = line.split()
        if fields[0] in ("i", "j"):
            kind, names = ("row", problem.row_names) if fields[0] == "i" else ("column", problem.col_names)
            for field, value in (3, "value"), (4, "dual value"):
                if abs(float(fields[field])) > 1e-5:
                    yield k, field, f"the {value} of {kind} {names[int(fields[1]) - 1]!r} is"
        elif fields[0] == "s":
            yield k, 6, "the objective is"


def test_a_solution_agrees_under_every_setting(plant, run_glpsol):
    found = verify(plant, run_glpsol(plant))
    assert found and found.agrees and found.optimal
    assert found.objective == pytest.approx(-52.875, abs=1e-12)
    assert len({(row.method, row.update) for row in found.differences}) == 5
    assert max(max(row.primal, row.dual, row.objective) for row in found.differences) < 1e-12


def test_each_changed_value_is_named(plant, run_glpsol):
    problem, lines = read_mps(plant), run_glpsol(plant).read_text().splitlines()
    cases = list(subjects(problem, lines))
    assert len(cases) == 14
    for k, field, subject in cases:
        found = verify(problem, changed(lines, k, field))
        assert not found and found.optimal
        assert [sentence[: len(subject)] for sentence in found.disagreements] == [subject]


def test_netlib_solutions_agree_until_a_value_is_changed(data, run_glpsol):
    paths = [path for path in sorted(data.glob("netlib/*.mps.gz")) if not path.name.startswith(SLOW_LPS)]
    assert paths
    random = np.random.default_rng(0)
    for path in paths:
        problem, solution = read_mps(path, objective_constant="glpk"), run_glpsol(path, "--mps")
        found = verify(problem, solution)
        assert (found.disagreements, found.reason) == ([], ""), path.name
        lines = solution.read_text().splitlines()
        cases = list(subjects(problem, lines))
        k, field, subject = cases[random.integers(len(cases))]
        (sentence,) = verify(problem, changed(lines, k, field)).disagreements
        assert sentence.startswith(subject), path.name


@pytest.mark.parametrize("scale", [1e-12, 1e12])
def test_a_change_is_caught_in_any_unit(scale):
    problem = Problem([-1, -1], [[3, 1], [1, 3]], row_upper=scale)
    head = f"s bas 2 2 f f {-scale / 2}\ni 1 u {scale} -0.25\ni 2 u {scale} -0.25\n"
    lines = (head + f"j 1 b {scale / 4} 0\nj 2 b {scale / 4} 0\ne o f").splitlines()
    assert verify(problem, io.StringIO("\n".join(lines)))
    assert verify(problem, changed(lines, 3, 3)).disagreements[0].startswith("the value of column 1 is")
    assert verify(problem, changed(lines, 0, 6)).disagreements[0].startswith("the objective is")


@pytest.mark.parametrize(("claim", "agrees"), [("f i", True), ("f f", False)])
def test_a_basis_that_is_not_optimal_must_not_be_called_so(claim, agrees):
    text = f"s bas 1 1 {claim} 0\ni 1 b 0 0\nj 1 l 0 -1\ne o f"
    found = verify(Problem([-1], [[1]], row_upper=4, col_names=["x"]), io.StringIO(text))
    assert (found.agrees, found.optimal) == (agrees, False)
    assert found.reason == "column 'x' would improve the objective by 1 a unit"


@pytest.mark.parametrize(
    ("statuses", "sentence"),
    [
        ("uubb", r"column \d depends on the other"),
        ("bbul", "column 1 has the status u, but the bounds 0.0 and inf"),
    ],
)
def test_an_impossible_basis_does_not_agree(statuses, sentence):
    text = "s bas 2 2 f f 0\ni 1 {} 0 0\ni 2 {} 0 0\nj 1 {} 0 0\nj 2 {} 0 0\ne o f".format(*statuses)
    found = verify(Problem([1, 1], [[1, 2], [2, 4]], row_upper=0), io.StringIO(text))
    assert not found and not found.optimal and found.objective is None
    assert re.match(sentence, found.disagreements[0])


@pytest.mark.parametrize(
    ("problem", "objective", "reason"),
    [
        (Problem([3, 2], [[1, 1], [1, 3]], row_upper=[4, 6], col_upper=3, sense="max", offset=5), 16, ""),
        (Problem([1, -1], np.zeros((0, 2)), col_upper=2), -2, ""),
        (Problem([], np.zeros((1, 0)), row_upper=1), 0, ""),
        (Problem([1], [[1], [2]], row_lower=[1, -np.inf], col_lower=-np.inf), 1, ""),
        (Problem([0], [[1]], row_upper=-1), 0, "row 1 is outside its bounds by 1"),
        (Problem([-1], [[-1]], row_upper=1), 0, "column 1 would improve the objective by 1 a unit"),
    ],
)
def test_glpsol_is_run_without_a_solution(glpsol, problem, objective, reason):
    found = verify(problem, glpsol=glpsol)
    assert (found.agrees, found.optimal, found.reason) == (True, not reason, reason)
    assert found.objective == pytest.approx(objective)


def test_a_missing_or_failing_glpsol_is_named(plant, tmp_path):
    program = tmp_path / "glpsol"
    with pytest.raises(FileNotFoundError, match="install GLPK, or give a solution file"):
        verify(plant, glpsol=program)
    program.write_text("#!/bin/sh\necho out of order\nexit 3\n")
    program.chmod(0o755)
    with pytest.raises(OSError, match=r"gave no basis \(exit code 3\): out of order"):
        verify(plant, glpsol=program)


def test_values_that_overflow_do_not_pass_for_equal():
    problem = Problem([0], [[1e308]], col_lower=10)
    with pytest.raises(ValueError, match="too large for double precision"):
        verify(problem, io.StringIO("s bas 1 1 f f 0\ni 1 b 1 0\nj 1 l 10 0\ne o f"))


def test_crossed_bounds_are_named(glpsol):
    with pytest.raises(ValueError, match="no basic solution: column 'x' has lower bound 0.0"):
        verify(Problem([1], [[1]], col_upper=-1, col_names=["x"]), glpsol=glpsol)


def test_the_constant_may_have_either_sign(plant, run_glpsol, tmp_path):
    model = tmp_path / "constant.mps"
    model.write_text(plant.read_text().replace("RANGES", "    LIMITS    COST 100\nRANGES"))
    solution = run_glpsol(model)
    for found in verify(model, solution), verify(read_mps(model), solution):
        assert found.agrees and found.objective == pytest.approx(47.125)


def test_a_maximum_from_glpsol_is_checked_as_one(plant, run_glpsol):
    with pytest.warns(UserWarning, match="checking a maximum"):
        found = verify(plant, run_glpsol(plant, "--max"))
    assert found.agrees and found.optimal


def test_a_solution_may_be_saved_in_another_way(plant, run_glpsol):
    text = run_glpsol(plant).read_text().replace("\n", "\r\n\r\n").replace(" ", "\t")
    assert verify(plant, io.BytesIO(gzip.compress(text.encode("utf-16"))))


@pytest.mark.parametrize(
    ("pattern", "replacement", "message"),
    [
        ("(?s).*", "", "1: the file holds no solution"),
        ("c Problem", "Problem", "1: this is a report from glpsol -o"),
        ("s bas", "s mip", "8: .*--nomip"),
        ("s bas", "s ipt", "8: .*--interior"),
        ("s bas 4", "s bas 3", "8: the solution has 3 rows and 5 columns, but the model has 4 and 5"),
        ("s bas 4", "s bas four", "8: 'four' is not a whole number"),
        ("f f", "u u", "8: .*--nopresol"),
        ("f f", "f x", "8: the status of a solution"),
        ("s bas.*\n", "", "8: expected the 's bas' line"),
        ("i 2", "i 1", "10: duplicate line for row 1"),
        ("i 2", "i 5", "10: there is no row 5"),
        ("i 2 u", "i 2 q", "10: the status of row 2"),
        ("i 2 u 12", "i 2 u nan", "10: 'nan' is not a number"),
        ("i 2 u 12", "i 2 u", "10: expected i or j"),
        ("i 2 u", "i 2 b", "18: 5 rows and columns are basic"),
        ("j 5.*\n", "", "17: there is no line for column 5"),
        ("e o f\n", "", "17: the file ends without"),
    ],
)
def test_an_unusable_solution_is_refused_with_its_line(plant, run_glpsol, pattern, replacement, message):
    text = re.sub(pattern, replacement, run_glpsol(plant).read_text())
    with pytest.raises(FileFormatError, match=f"^<stream>:{message}"):
        verify(plant, io.StringIO(text))
