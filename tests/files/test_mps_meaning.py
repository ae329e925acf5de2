"""What the records of an MPS file mean, and which faults are refused."""

import io
import pickle
from math import inf

import pytest

from glpkbasis import read_mps
from glpkbasis.lp import FileFormatError

pytestmark = pytest.mark.filterwarnings("error")

MARKED = " m 'MARKER' 'INTORG'\n z cap 1\n m 'MARKER' 'INTEND'\n w cap 1\n"


def read(head="", rows="", columns="", rhs="", tail="", end="ENDATA\n", **options):
    """Additions to a model of 12 lines, with the rows cap <= 4 and mix = 1."""
    text = (
        f"NAME small\n{head}ROWS\n N cost\n L cap\n E mix\n{rows}"
        f"COLUMNS\n x cost 1 cap 1\n x mix 2\n y cost 2 cap 3\n{columns}"
        f"RHS\n b cap 4 mix 1\n{rhs}{tail}{end}"
    )
    return read_mps(io.StringIO(text), **options)


def bounds(*lines):
    return "BOUNDS\n" + "".join(f" {line}\n" for line in lines)


def test_every_section_is_read(plant):
    problem = read_mps(plant)
    assert (problem.name, problem.objective_name, problem.sense) == ("PLANT", "COST", "min")
    assert problem.row_names == ["KILN", "CREW", "MIX", "STORE"]
    assert problem.col_names == ["BRICK", "TILE", "PIPE", "SLAB", "POT"]
    assert problem.c.tolist() == [-3, -2.5, 1.5, 0.5, 2]
    assert problem.A.toarray().tolist() == [
        [2, 1, 0, 1, 0],
        [1, 0, 1, 0, 0.5],
        [0, 1, -2, 0, 0],
        [0, 1, 0, 1, 0],
    ]
    assert problem.row_lower.tolist() == [-inf, 2, 1, 4]
    assert problem.row_upper.tolist() == [15, 12, 1, 6]
    assert problem.col_lower.tolist() == [0, 1, -inf, -inf, 0.5]
    assert problem.col_upper.tolist() == [8, inf, inf, 3, 0.5]


def test_later_n_rows_constrain_nothing():
    problem = read(rows=" N other\n G last\n", columns=" y other 7 last 5\n", rhs=" b other 9\n")
    assert problem.row_names == ["cap", "mix", "last"]
    assert problem.A.toarray().tolist() == [[1, 3], [2, 0], [0, 5]]
    assert (problem.c.tolist(), problem.offset) == ([1, 2], 0)


@pytest.mark.parametrize("head", ["OBJNAME other\n", "OBJNAME\n    other\n"])
def test_objname_chooses_the_objective(head):
    assert read(head, rows=" N other\n", columns=" y other 7\n").c.tolist() == [0, 7]


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("ROWS\nENDATA", (0, 0)),
        ("ROWS\n L r\nCOLUMNS\nENDATA", (1, 0)),
        ("ROWS\n N c\nCOLUMNS\n x c 0\nENDATA", (0, 1)),
        ("ROWS\n L r\nCOLUMNS\n x r 1\nENDATA", (1, 1)),
    ],
)
def test_objective_rows_and_columns_may_be_absent(text, shape):
    problem = read_mps(io.StringIO(text))
    assert problem.shape == shape
    assert not problem.c.any()


@pytest.mark.parametrize(
    ("kind", "width", "expected"),
    [
        ("E", 3, (5, 8)),
        ("E", -3, (2, 5)),
        ("E", 0, (5, 5)),
        ("L", 3, (2, 5)),
        ("L", -3, (2, 5)),
        ("G", 3, (5, 8)),
        ("G", -3, (5, 8)),
        ("G", 1e30, (5, inf)),
        ("E", -inf, (-inf, 5)),
    ],
)
def test_ranges(kind, width, expected):
    problem = read(rows=f" {kind} r\n", rhs=" b r 5\n", tail=f"RANGES\n v r {width}\n")
    assert (problem.row_lower[2], problem.row_upper[2]) == expected


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["MI v x"], (-inf, inf)),
        (["UP v x 3", "MI v x"], (-inf, 3)),
        (["LO v x -1", "PL v x"], (-1, inf)),
        (["FR v x"], (-inf, inf)),
        (["FR v x 0"], (-inf, inf)),
        (["FX v x -2"], (-2, -2)),
        (["UP v x 0"], (0, 0)),
        (["UP v x -2", "LO v x -5"], (-5, -2)),
        (["LO v x 3", "UP v x 2"], (3, 2)),
        (["LO v x -1e30", "UP v x Infinity"], (-inf, inf)),
        (["UP x 3", "MI x"], (-inf, 3)),
        (["FX v x 2", "UP v x 2"], (2, 2)),
    ],
)
def test_bounds(lines, expected):
    problem = read(tail=bounds(*lines))
    assert (problem.col_lower[0], problem.col_upper[0]) == expected


def test_negative_upper_bound_keeps_the_lower_bound_and_warns():
    with pytest.warns(UserWarning, match=":13: column 'x' has a negative upper bound"):
        problem = read(tail=bounds("UP v x -2"))
    assert (problem.col_lower[0], problem.col_upper[0]) == (0, -2)


@pytest.mark.parametrize(
    ("columns", "lines", "expected", "doubt"),
    [
        (MARKED, [], (0, 1), None),
        (MARKED, ["UP v z 5"], (0, 5), None),
        (MARKED, ["LO v z 2", "UP v z 5"], (2, 5), None),
        (MARKED, ["PL v z"], (0, inf), None),
        (MARKED, ["LO v z 2"], (2, inf), "GLPK would bound it by 1"),
        (" z cap 1\n w cap 1\n", ["BV v z"], (0, 1), None),
        (" z cap 1\n w cap 1\n", ["LI v z 1", "UI v z 2.5"], (1, 2.5), "GLPK would round it"),
    ],
)
def test_integer_columns_are_relaxed_with_a_warning(columns, lines, expected, doubt):
    with pytest.warns(UserWarning) as caught:
        problem = read(columns=columns, tail=bounds(*lines))
    assert problem.col_names == ["x", "y", "z", "w"]
    assert (problem.col_lower[2], problem.col_upper[2], problem.col_upper[3]) == (*expected, inf)
    assert "relaxation" in str(caught[0].message)
    assert [doubt in str(warning.message) for warning in caught[1:]] == ([True] if doubt else [])


@pytest.mark.parametrize("layout", ["OBJSENSE {}\n", "OBJSENSE\n    {}\n", "OBJSENSE\n{}\n"])
@pytest.mark.parametrize("word", ["MAX", "MAXIMIZE", "maximise", "MIN", "MINIMIZE"])
def test_objsense(layout, word):
    problem = read(layout.format(word))
    assert (problem.sense, problem.c.tolist()) == (word[:3].lower(), [1, 2])


def test_objective_constant_has_the_sign_of_highs_or_glpk():
    assert read(rhs=" b cost 5\n").offset == -5
    assert read(rhs=" b cost 5\n", objective_constant="glpk").offset == 5
    assert read("OBJSENSE MAX\n", rhs=" b cost 5\n").offset == -5


def test_several_vectors_are_merged_and_the_first_value_holds():
    with pytest.warns(UserWarning, match=":13: the RHS vectors 'b' and 'c'"):
        assert read(rows=" L r\n", rhs=" c cap 9 r 7\n").row_upper.tolist() == [4, 1, 7]
    with pytest.warns(UserWarning, match=":14: the BOUNDS vectors 'v' and 'w'"):
        problem = read(tail=bounds("UP v x 2", "FX w x 1", "UP w y 3"))
    assert (problem.col_lower.tolist(), problem.col_upper.tolist()) == ([0, 0], [2, 3])


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        ({"head": "*SENSE:Maximize\n"}, ":2: only a comment says to maximize"),
        ({"tail": "RANGES\n v cost 2\n"}, ":13: the range of N row 'cost' is ignored"),
        ({"end": "ENDATA\n UP v x 1\n"}, ":13: the text after ENDATA is ignored"),
    ],
)
def test_what_is_ignored_gets_a_warning(addition, message):
    with pytest.warns(UserWarning, match=message):
        problem = read(**addition)
    assert (problem.sense, problem.row_upper.tolist(), problem.col_upper[0]) == ("min", [4, 1], inf)


@pytest.mark.parametrize("name", ["RHS", "NAME", "BOUNDS", "ENDATA", "QSECTION", "MARKER", "$1", "7"])
def test_a_name_may_look_like_a_keyword(name):
    problem = read(rows=f" G {name}\n", columns=f"{name} cap 6 {name} 8\n", tail=bounds(f"UP v {name} 9"))
    assert problem.A.toarray()[:, 2].tolist() == [6, 0, 8]
    assert problem.col_upper[2] == 9


@pytest.mark.parametrize(
    ("addition", "line", "cause"),
    [
        ({"columns": " y cap 5\n"}, 10, "duplicate entry for column 'y' in row 'cap'"),
        ({"columns": " y cost 0\n"}, 10, "duplicate entry for column 'y' in row 'cost'"),
        ({"columns": " x mix 5\n"}, 10, "duplicate column 'x'"),
        ({"columns": " y kap 5\n"}, 10, "unknown row 'kap'"),
        ({"columns": " y mix\n"}, 10, "expected a column and"),
        ({"columns": " y mix nan\n"}, 10, "column 'y' in row 'mix': 'nan' is not a number"),
        ({"columns": " y mix 1e999\n"}, 10, "not a finite number"),
        ({"columns": " y mix 1_0\n"}, 10, "not a number"),
        ({"columns": " y mix 1,5\n"}, 10, "use a decimal point"),
        ({"columns": " m 'MARKER' 'SOSORG'\n"}, 10, "'INTORG' or 'INTEND'"),
        ({"rows": " G cap\n"}, 6, "duplicate row 'cap'"),
        ({"rows": " X r\n"}, 6, "must be N, L, G or E"),
        ({"rhs": " b cap 5\n"}, 12, "duplicate RHS entry for row 'cap'"),
        ({"rhs": " b kap 5\n"}, 12, "unknown row 'kap'"),
        ({"rhs": " b cost inf\n"}, 12, "not finite"),
        ({"tail": "RANGES\n v cap 1 cap 2\n"}, 13, "duplicate RANGES entry"),
        ({"tail": bounds("UP v x 1", "UP v x 2")}, 14, "duplicate upper bound for column 'x'"),
        ({"tail": bounds("BV x 1")}, 13, "unknown column '1'"),
        ({"tail": bounds("UP v x")}, 13, "has no value"),
        ({"tail": bounds("UP v x NaN")}, 13, "column 'x': 'NaN' is not a number"),
        ({"tail": bounds("SC v x 1")}, 13, "semi-continuous"),
        ({"tail": bounds("XX v x 1")}, 13, "unknown bound type"),
        ({"tail": "QUADOBJ\n x x 1\n"}, 12, "quadratic"),
        ({"tail": "QSECTION cost\n x x 1\n"}, 12, "quadratic"),
        ({"tail": "QCMATRIX cap\n x x 1\n"}, 12, "quadratic"),
        ({"tail": "CSECTION k 0 QUAD\n x\n"}, 12, "cones"),
        ({"tail": "SOS\n S1 s\n"}, 12, "special ordered sets"),
        ({"tail": "BONDS\n"}, 12, "unknown section 'BONDS'"),
        ({"tail": "ROWS\n"}, 12, "duplicate section ROWS"),
        ({"end": ""}, 11, "without ENDATA"),
        ({"end": "ENDATA\nNAME q\nQMATRIX\n x x 1\nENDATA\n"}, 14, "quadratic"),
        ({"end": "ENDATA\nBOUNDS\n UP v x 1\n"}, 13, "after ENDATA"),
        ({"head": "OBJSENSE\n BEST\n"}, 3, "must be MIN or MAX"),
        ({"head": "OBJSENSE\n"}, 3, "without MIN or MAX"),
        ({"head": "OBJSENSE MAX\n MIN\n"}, 3, "given twice"),
        ({"head": "OBJNAME cap\n"}, 2, "no such N row"),
        ({"head": "COLUMNS\n"}, 2, "ROWS must come before COLUMNS"),
    ],
)
def test_a_fault_is_named_with_file_and_line(addition, line, cause):
    with pytest.raises(FileFormatError, match=f"^<stream>:{line}: .*{cause}"):
        read(**addition)


def test_the_error_is_a_value_error_that_crosses_processes(tmp_path):
    path = tmp_path / "model.lp"
    path.write_text("\nMaximize\n obj: x\nEnd\n")
    with pytest.raises(ValueError, match="expected an MPS section") as caught:
        read_mps(path)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.path, error.line, str(error)) == (str(path), 2, str(caught.value))


@pytest.mark.parametrize("option", [{"format": "lp"}, {"objective_constant": "cplex"}, {"max_bytes": 0}])
def test_a_bad_option_is_named(option):
    with pytest.raises(ValueError, match=f"^{next(iter(option))} must be"):
        read(**option)


def test_a_number_is_not_taken_for_a_file_descriptor():
    with pytest.raises(TypeError, match="a path or an open file"):
        read_mps(0)
