"""The layout of an MPS file: its sections, its comments, and the fields of fixed and free format."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator
from typing import Literal

from ..._io import MAX_BYTES, BadLine, FileFormatError, Source, TextFile, quoted
from .. import Problem
from ._model import Model

_CONSTANT_SIGNS = {"highs": -1.0, "glpk": 1.0}
_SECTIONS: dict[str, Callable[[Model, list[str]], None] | None] = {
    "NAME": None,
    "OBJSENSE": Model.set_sense,
    "OBJNAME": Model.set_objective,
    "ROWS": Model.add_row,
    "COLUMNS": Model.add_coefficients,
    "RHS": Model.add_rhs,
    "RANGES": Model.add_ranges,
    "BOUNDS": Model.add_bound,
    "ENDATA": None,
}
_ONE_LINE_SECTIONS = ("NAME", "OBJSENSE", "OBJNAME")
_COMES_AFTER = {"COLUMNS": "ROWS", "RHS": "ROWS", "RANGES": "ROWS", "BOUNDS": "COLUMNS", "ENDATA": "ROWS"}
_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    **dict.fromkeys(("LAZYCONS", "USERCUTS"), "rows for an integer solver"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise linear objective",
}
_KEYWORDS = _SECTIONS.keys() | _UNSUPPORTED.keys()
# A card of 80 columns. Names start in columns 5, 15 and 40, numbers may spill into the gaps around their
# fields, and columns 73 to 80 may number the card.
_CARD = re.compile(r" (..) (.{8})  (.{8}) (.{15}) (.{8}) (.{23}) .{8}")
_CARD_COMMENT = re.compile(r"(.{14}|.{39})\$")
_CARD_WIDTH = 80
_WIDE_WORD = re.compile(r"\S+(?:[^\S \t]+\S+)*")
_MISFIT = "the line does not fit the columns of fixed format"


def read_mps(
    path: Source,
    *,
    format: Literal["auto", "fixed", "free"] = "auto",
    objective_constant: Literal["highs", "glpk"] = "highs",
    max_bytes: int = MAX_BYTES,
    sense: Literal["min", "max"] | None = None,
) -> Problem:
    """Reads a linear program from an MPS file, given as a path or an open file.

    The file may be packed by gzip, bzip2 or xz. With `format="auto"` it is read as free format or, failing
    that, as fixed format, whose names may hold spaces. A right-hand side r on the objective row gives the
    constant -r, as in HiGHS, or +r with `objective_constant="glpk"`. `sense` overrides the file's.

    Raises FileFormatError, a ValueError with file and line, for a faulty file, a model that is not linear,
    a line of over 65,536 characters or an unpacked size of over `max_bytes` (1 GiB). Warns where
    integer columns are relaxed and where solvers disagree on what the file means.

    >>> import io
    >>> text = "ROWS\\n N cost\\n L limit\\nCOLUMNS\\n x cost -1 limit 2\\nRHS\\n b limit 8\\nENDATA"
    >>> read_mps(io.StringIO(text))
    <Problem: min, 1 rows, 1 columns, 1 non-zeros>
    """
    if format not in tuple(_READERS):
        raise ValueError(f"format must be 'auto', 'fixed' or 'free', not {format!r}")
    if objective_constant not in tuple(_CONSTANT_SIGNS):
        raise ValueError(f"objective_constant must be 'highs' or 'glpk', not {objective_constant!r}")
    if sense not in (None, "min", "max"):
        raise ValueError(f"sense must be 'min', 'max' or None, not {sense!r}")
    if not max_bytes > 0:
        raise ValueError(f"max_bytes must be positive, not {max_bytes!r}")
    file = TextFile(path, max_bytes)
    model = _READERS[format](file)
    if sense is not None:
        model.sense = sense
        model.warnings.pop("sense", None)
    try:
        problem = model.problem(_CONSTANT_SIGNS[objective_constant])
    except BadLine as fault:
        raise file.error(model.line, fault) from None
    for line, message in sorted(model.warnings.values()):
        warnings.warn(f"{file.name}:{line}: {message}", stacklevel=2)
    return problem


def _read_free(file: TextFile) -> Model:
    """Spaces beyond ASCII are parts of names, as PuLP writes them. If that fails, they separate fields."""
    reader = _Reader(file, fixed=False, wide_names=True)
    try:
        return reader.read()
    except FileFormatError as error:
        if not reader.met_wide_name:
            raise
        first = error
    try:
        return _Reader(file, fixed=False).read()
    except FileFormatError as second:
        raise max(second, first, key=lambda error: error.line) from None


def _read_fixed(file: TextFile) -> Model:
    return _Reader(file, fixed=True).read()


def _read_either(file: TextFile) -> Model:
    """If neither format fits, the fault is that of the one that came further."""
    try:
        return _read_free(file)
    except FileFormatError as error:
        free = error.with_traceback(None)
        free.__context__ = None  # Lets go of the half-read model.
    try:
        return _read_fixed(file)
    except FileFormatError as fixed:
        if fixed.line <= free.line:
            raise free from None
        reason = f"{fixed.reason} (read as fixed format, since free format fails at line {free.line})"
        raise file.error(fixed.line, reason) from None


_READERS = {"auto": _read_either, "free": _read_free, "fixed": _read_fixed}


class _Reader:
    """One pass over a file in one format."""

    def __init__(self, file: TextFile, *, fixed: bool, wide_names: bool = False) -> None:
        self._file = file
        self._fixed, self._wide_names = fixed, wide_names
        self.met_wide_name = False
        self._model = Model()
        self._section = ""
        self._seen: set[str] = set()
        self._maximize_comment = 0

    def read(self) -> Model:
        lines = self._file.lines()
        try:
            self._read_sections(lines)
            self._check_rest(lines)
        except BadLine as fault:
            raise self._file.error(self._model.line, fault) from None
        if self._maximize_comment and self._model.sense is None:
            message = "only a comment says to maximize, so the objective is minimized; use OBJSENSE"
            self._model.warn("sense", message, self._maximize_comment)
        return self._model

    def _read_sections(self, lines: Iterator[tuple[int, str]]) -> None:
        model, enter, by_columns = self._model, None, False
        for model.line, line in lines:
            words = line.split() if line.isascii() else self._words(line)
            if not words:
                continue
            if line[0] != " " or len(words) == 1 or words[0] == "*" or enter is None:
                if line[0] == "*" or (words[0][0] == "*" and not self._is_record(words)):
                    self._note_comment(line)
                    continue
                if self._is_header(line, words):
                    self._start_section(words)
                    if self._section == "ENDATA":
                        return
                    enter = _SECTIONS[self._section]
                    by_columns = self._fixed and self._section not in _ONE_LINE_SECTIONS
                    continue
                if enter is None:
                    raise BadLine(f"expected an MPS section such as NAME or ROWS, not {quoted(line.strip())}")
            if by_columns:
                words = self._card_fields(line)
            elif "$" in line:
                words = self._before_comment(words)
            if words:
                enter(model, words)
        raise BadLine("the file ends without ENDATA" if self._seen else "the file is empty")

    def _words(self, line: str) -> list[str]:
        words = line.split()
        if self._wide_names and (wide := _WIDE_WORD.findall(line)) != words:
            self.met_wide_name = True
            return wide
        return words

    def _is_record(self, words: list[str]) -> bool:
        """Whether an indented line that starts with * is about a column or vector of such a name."""
        return bool(self._model.rows) and len(words) in (3, 5) and words[2].strip("+-.")[:1].isdigit()

    def _note_comment(self, line: str) -> None:
        if line.upper().startswith("*SENSE:MAX"):  # PuLP's way
            self._maximize_comment = self._model.line

    def _is_header(self, line: str, words: list[str]) -> bool:
        """Headers may be indented and records may start at the margin, as long as they can be told apart."""
        keyword, at_margin = words[0].upper(), not line[0].isspace()
        if self._section in ("OBJSENSE", "OBJNAME"):
            return keyword in _KEYWORDS
        if keyword not in _KEYWORDS:
            if at_margin and len(words) == 1 and self._section:
                raise BadLine(f"unknown section {quoted(words[0])}")
            return False
        if len(words) == 1 or self._section in ("", "NAME"):
            return True
        names_a_row = words[1] in self._model.rows
        if keyword in _UNSUPPORTED:
            return at_margin and (len(words) == 2 or not names_a_row)
        return at_margin and (len(words) == 2 if keyword in _ONE_LINE_SECTIONS else words[1][0] == "$")

    def _start_section(self, words: list[str]) -> None:
        keyword = words[0].upper()
        if keyword in _UNSUPPORTED:
            raise _not_linear(keyword)
        if keyword in self._seen:
            raise BadLine(f"duplicate section {keyword}")
        if keyword in _COMES_AFTER and _COMES_AFTER[keyword] not in self._seen:
            raise BadLine(f"section {_COMES_AFTER[keyword]} must come before {keyword}")
        if self._section == "OBJSENSE" and self._model.sense is None:
            raise BadLine("section OBJSENSE ends without MIN or MAX")
        self._section = keyword
        self._seen.add(keyword)
        if keyword == "NAME":
            self._model.name = words[1] if len(words) > 1 else ""
        elif keyword in _ONE_LINE_SECTIONS and len(words) > 1 and (enter := _SECTIONS[keyword]):
            enter(self._model, words[1:])

    def _before_comment(self, words: list[str]) -> list[str]:
        """A comment starts with $ after the second field, unless that is the start of a known name."""
        for k, word in enumerate(words[2:], 2):
            if word[0] == "$" and word not in self._model.rows and word not in self._model.columns:
                return words[:k]
        return words

    def _card_fields(self, line: str) -> list[str]:
        """The fields that free format would give, with "" for a name that is left out."""
        if comment := _CARD_COMMENT.match(line):
            name = line[comment.end(1) :][:8].strip()
            if name not in self._model.rows and name not in self._model.columns:
                line = comment[1]
        if "\t" in line or not (card := _CARD.fullmatch(line.rstrip().ljust(_CARD_WIDTH))):
            raise BadLine(_MISFIT)
        fields = [field.strip() for field in card.groups()]
        while fields and not fields[-1]:
            fields.pop()
        if fields and self._section not in ("ROWS", "BOUNDS") and fields.pop(0):
            raise BadLine(_MISFIT)
        if self._section == "COLUMNS" and "'MARKER'" in line.upper():  # Writers differ on its fields.
            return fields[:1] + [field for field in fields[1:] if field]
        if (self._section, len(fields)) in (
            ("RHS", 2),
            ("RHS", 4),
            ("RANGES", 2),
            ("RANGES", 4),
            ("BOUNDS", 2),
        ):
            raise BadLine("a field is missing")  # Free format would take it that the vector has no name.
        return fields

    def _check_rest(self, lines: Iterator[tuple[int, str]]) -> None:
        """Some programs put quadratic terms in a second block after ENDATA."""
        for self._model.line, line in lines:
            if (words := line.split()) and line[0] != "*":
                keyword = words[0].upper()
                if keyword in _UNSUPPORTED:
                    raise _not_linear(keyword)
                if len(words) == 1 and _SECTIONS.get(keyword):
                    raise BadLine(f"section {keyword} stands after ENDATA")
                self._model.warn("rest", "the text after ENDATA is ignored")


def _not_linear(keyword: str) -> BadLine:
    return BadLine(f"section {keyword} holds {_UNSUPPORTED[keyword]}; only linear programs can be read")
