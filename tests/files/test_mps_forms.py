"""One model saved in many ways reads the same, and no damage to it gives more than an error."""

import bz2
import gzip
import io
import lzma
import random
import re
import subprocess
import warnings
import zipfile

import pytest

from glpkbasis import read_mps
from glpkbasis.lp import FileFormatError

pytestmark = pytest.mark.filterwarnings("error")


def numbers(problem):
    vectors = problem.c, problem.row_lower, problem.row_upper, problem.col_lower, problem.col_upper
    return (
        problem.A.toarray().tolist(),
        [vector.tolist() for vector in vectors],
        problem.offset,
        problem.sense,
    )


def read(content, **options):
    return read_mps(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)


def spaced(text):
    """With names that only fixed format can hold."""
    return text.replace("BRICK", "BR CK").replace("KILN", "K  N").replace("LIMITS", "RHS 1 ")


def each_record(change):
    return lambda text: re.sub(r"(?m)^ .*$", lambda record: change(record[0]), text)


TEXTS = {
    "free": lambda text: re.sub(" +", " ", text),
    "tabs": lambda text: re.sub(" +", "\t", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "lower case": str.lower,
    "at the margin": each_record(str.strip),
    "indented": lambda text: re.sub("(?m)^", "    ", text),
    "indented comment": lambda text: re.sub("(?m)^", "  ", text.replace("RHS\n", "RHS\n* the limits\n")),
    "spaces in names": spaced,
    "repeated name left out": lambda text: text.replace("PIPE      MIX", "          MIX"),
    "numbered cards": lambda text: each_record(lambda line: line.ljust(72) + "00000010")(text),
    "dollar comments": each_record(lambda line: line + " $ a b c"),
    "dollar comments on cards": lambda text: spaced(text).replace("-2.0\n", "-2.0   $ a remark\n", 1),
    "no vector names": lambda text: re.sub("LIMITS|SPANS|SIZES", lambda name: " " * len(name[0]), text),
    "spaces and no vector names": lambda text: spaced(re.sub("SPANS|SIZES", "     ", text)),
    "Fortran numbers": lambda text: text.replace("  15.0", "1.5D+1").replace("  0.5", "+.5d0"),
    "no name": lambda text: text.replace("NAME          PLANT\n", ""),
}
SAVINGS = {
    "plain": str.encode,
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: text.replace("\n", " \n\n \t\n").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "Ctrl-Z": lambda text: text.rstrip().encode() + b"\x1a",
    "code page in a comment": lambda text: ("* café\n" + text).encode("cp1252"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz of UTF-16": lambda text: lzma.compress(text.encode("utf-16"), preset=0),
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
}


@pytest.mark.parametrize("form", TEXTS)
def test_every_form_reads_as_the_clean_file(plant, form):
    text = TEXTS[form](plant.read_text())
    assert text != plant.read_text()
    for saving, save in SAVINGS.items():
        assert numbers(read(save(text))) == numbers(read_mps(plant)), saving


@pytest.mark.parametrize("option", ["--wmps", "--wfreemps"])
def test_files_from_glpsol_read_as_their_source(plant, glpsol, tmp_path, option):
    subprocess.run([glpsol, plant, "--check", option, tmp_path / "out"], check=True, capture_output=True)
    assert numbers(read_mps(tmp_path / "out")) == numbers(read_mps(plant))


@pytest.mark.parametrize("column", [15, 28])
def test_markers_are_found_in_fixed_format(plant, column):
    marker = "    M 1".ljust(column - 1) + "'MARKER'                 'INTORG'\n"
    marker += "    BR CK     MIX                0.0\n" + marker.replace("ORG", "END")
    with pytest.warns(UserWarning, match=":12: integer columns"):
        problem = read(spaced(plant.read_text()).replace("COLUMNS\n", "COLUMNS\n" + marker), format="fixed")
    assert problem.col_names[0] == "BR CK"


def test_a_fault_in_fixed_format_is_reported_at_its_own_line(plant):
    with pytest.raises(FileFormatError, match=":16: unknown row 'MAX'"):
        read(spaced(plant.read_text()).replace("PIPE      MIX", "PIPE      MAX"))


def test_a_format_can_be_forced(plant):
    with pytest.raises(FileFormatError, match=":5: expected a row type and a name"):
        read(spaced(plant.read_text()), format="free")
    with pytest.raises(FileFormatError, match=":4: .*columns of fixed format"):
        read(TEXTS["free"](plant.read_text()), format="fixed")


def test_names_keep_their_letters(plant):
    text = plant.read_text().replace("KILN", "FÖHN")
    assert read(text).row_names[0] == read(text.encode("utf-16")).row_names[0] == "FÖHN"
    assert read(b"* caf\xe9\n" + text.encode()).row_names[0] == "FÖHN"
    with pytest.warns(UserWarning, match="read as Latin-1"):
        assert read(text.encode("latin-1")).row_names[0] == "FÖHN"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_lines_and_letters_survive_the_edges_of_blocks(encoding):
    names = [f"{'ü€' * 9}{j}" for j in range(30_000)]
    text = "ROWS\r\n N c\r\nCOLUMNS\r\n" + "".join(f" {name} c {j}\r\n" for j, name in enumerate(names))
    problem = read((text + "ENDATA").encode(encoding))
    assert (problem.col_names, problem.c.tolist()) == (names, list(range(30_000)))
    with pytest.raises(FileFormatError, match=":30004: unknown row"):
        read((text + " x d 1").encode(encoding))


def zipped(content):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("model.mps", content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda content: b"", "1: the file is empty"),
        (lambda content: content.replace(b"ROWS", b"R\0WS"), "3: this is not a text file"),
        (lambda content: gzip.compress(content)[:-4], "gzip data is damaged"),
        (lambda content: bz2.compress(content)[:-9], "bz2 data is damaged"),
        (lambda content: lzma.compress(content)[:40] + bytes(400), "lzma data is damaged"),
        (zipped, "zip archive"),
        (lambda content: b"\n*" + b"x" * 65_536 + b"\n" + content, "2: .*limit of 65,536 characters"),
        (lambda content: gzip.compress(b"x" * 10**7), "1: .*limit of 65,536 characters"),
    ],
)
def test_a_file_that_is_no_text_is_refused(plant, damage, cause):
    with pytest.raises(FileFormatError, match=cause):
        read(damage(plant.read_bytes()))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_unpacked_size_is_limited(plant, pack):
    content = plant.read_bytes()
    assert read(pack(content), max_bytes=len(content)).shape == (4, 5)
    with pytest.raises(FileFormatError, match=f"limit of {len(content) - 1:,} bytes"):
        read(pack(content), max_bytes=len(content) - 1)


def test_an_endless_stream_meets_the_limit():
    class Endless:
        def read(self, size):
            return b"\n" * size

    with pytest.raises(FileFormatError, match="limit of 1,000,000 bytes"):
        read_mps(Endless(), max_bytes=10**6)


WORDS = (
    b"NAME ROWS COLUMNS RHS RANGES BOUNDS ENDATA OBJSENSE OBJNAME MAX QUADOBJ 'MARKER' 'INTORG' "
    b"N E BV LI MI FX COST WASTE MIX POT $ * nan inf -inf 1e308 -1e308 "
    b"1e999 1e-320 1D2 -1 0 \xff \xef\xbb\xbf \xc2\x85 \0"
).split()


def mutated(content, choose):
    lines = content.splitlines()
    for _ in range(choose.randint(1, 3)):
        k = choose.randrange(len(lines))
        line, word = lines[k], choose.choice(WORDS)
        cut = choose.randint(0, len(line))
        old = choose.choice(line.split() or [b" "])
        lines[k : k + 1] = choose.choice(
            [
                [],
                [line, choose.choice(lines)],
                [word, line],
                [line[:cut]],
                [line[:cut] + word + line[cut:]],
                [line[:cut] + bytes([choose.randrange(256)]) + line[cut + 1 :]],
                [line.replace(old, word.ljust(len(old)), 1)],
                [line.replace(old, b" " * len(old), 1)],
            ]
        )
    return b"\n".join(lines)


@pytest.mark.parametrize("form", ["free", "spaces in names", "numbered cards"])
def test_mutations_give_a_problem_or_an_error_with_file_and_line(plant, form):
    content, choose = TEXTS[form](plant.read_text()).encode(), random.Random(form)
    outcomes = set()
    for _ in range(2000):
        damaged = mutated(content, choose)
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", r"<stream>:\d+: ")
                problem = read(damaged)
        except FileFormatError as error:
            assert 1 <= error.line <= len(damaged.splitlines()), damaged
            assert str(error).startswith(f"<stream>:{error.line}: ") and str(error).isprintable(), damaged
            outcomes.add("error")
        else:
            assert problem.shape == (len(set(problem.row_names)), len(set(problem.col_names))), damaged
            outcomes.add("problem")
    assert outcomes == {"error", "problem"}
