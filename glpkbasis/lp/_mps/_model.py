"""What the records of an MPS file mean: a method for each section, which takes the fields of one line."""

from array import array
from itertools import compress
from math import inf
from typing import Literal

import numpy as np

from ..._base import Floats
from ..._io import BadLine, number, quoted, with_latin1
from ..._sparse import CSC
from .. import Problem
from .._simplex import INFINITE_BOUND

RELAXED = "integer columns are read as continuous: this is the model's LP relaxation"

_SENSES: dict[str, Literal["min", "max"]] = {
    **dict.fromkeys(("MIN", "MINIMIZE", "MINIMISE"), "min"),
    **dict.fromkeys(("MAX", "MAXIMIZE", "MAXIMISE"), "max"),
}
# The lower and upper bound that each type sets: a number, the line's value (...), or none.
_BOUND_TYPES = {
    "LO": (..., None),
    "LI": (..., None),
    "UP": (None, ...),
    "UI": (None, ...),
    "FX": (..., ...),
    "MI": (-inf, None),
    "PL": (None, inf),
    "FR": (-inf, inf),
    "BV": (0.0, 1.0),
}


class Model:
    """A linear program in the making. N rows count as rows until `problem` takes them out.

    The reader keeps `line` up to date. `warnings` maps each kind of doubt to its first line and message.
    """

    def __init__(self) -> None:
        self.line = 0
        self.warnings: dict[str, tuple[int, str]] = {}
        self.name = ""
        self.sense: Literal["min", "max"] | None = None
        self.rows: dict[str, int] = {}
        self.columns: dict[str, int] = {}
        self._objective_name: str | None = None
        self._objective_line = 0
        self._row_types: list[str] = []
        self._last_column_of_row: list[int] = []
        self._column_name: str | None = None
        self._column = -1
        self._starts, self._indices, self._values = array("q"), array("i"), array("d")
        self._rhs: dict[int, float] = {}
        self._ranges: dict[int, float] = {}
        self._lower: dict[int, float] = {}
        self._upper: dict[int, float] = {}
        self._vector_names: dict[str, str] = {}
        self._between_markers = False
        self._marked: set[int] = set()
        self._binary: dict[int, tuple[int, str]] = {}  # with the line and the name
        self._bound_lines: dict[int, tuple[int, str]] = {}  # Only those that a later line may put right.

    def warn(self, kind: str, message: str, line: int | None = None) -> None:
        self.warnings.setdefault(kind, (line or self.line, message))

    def set_sense(self, fields: list[str]) -> None:
        if self.sense is not None:
            raise BadLine("the objective's sense is given twice")
        if (word := " ".join(fields)).upper() not in _SENSES:
            raise BadLine(f"the objective's sense must be MIN or MAX, not {quoted(word)}")
        self.sense = _SENSES[word.upper()]

    def set_objective(self, fields: list[str]) -> None:
        if self._objective_name is not None:
            raise BadLine("the objective's name is given twice")
        self._objective_name, self._objective_line = " ".join(fields), self.line

    def add_row(self, fields: list[str]) -> None:
        if len(fields) != 2:
            raise _wrong_count("a row type and a name", fields)
        kind, name = fields[0].upper(), fields[1]
        if kind not in ("N", "L", "G", "E"):
            raise BadLine(f"the type of row {quoted(name)} must be N, L, G or E, not {quoted(fields[0])}")
        if name in self.rows:
            raise BadLine(f"duplicate row {quoted(name)}")
        self.rows[name] = len(self.rows)
        self._row_types.append(kind)
        self._last_column_of_row.append(-1)

    def add_coefficients(self, fields: list[str]) -> None:
        count = len(fields)
        if count != 3 and count != 5:
            raise _wrong_count("a column and one or two pairs of row and value", fields)
        if fields[1] not in self.rows and fields[1].strip("'\"").upper() == "MARKER" and count == 3:
            self._set_marker(fields[2])
            return
        if fields[0] != self._column_name:
            self._start_column(fields[0])
        self._add_coefficient(fields[1], fields[2])
        if count == 5:
            self._add_coefficient(fields[3], fields[4])

    def add_rhs(self, fields: list[str]) -> None:
        for i, name, value in self._row_values("RHS", fields, self._rhs):
            if self._row_types[i] == "N" and abs(value) == inf:
                raise BadLine(f"the right-hand side of N row {quoted(name)} is not finite")

    def add_ranges(self, fields: list[str]) -> None:
        for i, name, _ in self._row_values("RANGES", fields, self._ranges):
            if self._row_types[i] == "N":
                self.warn("range", f"the range of N row {quoted(name)} is ignored")

    def add_bound(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if kind in ("SC", "SI"):
            raise BadLine(f"a semi-continuous column (bound type {kind}) cannot be part of a linear program")
        if kind not in _BOUND_TYPES:
            raise BadLine(f"unknown bound type {quoted(fields[0])}")
        lower, upper = _BOUND_TYPES[kind]
        vector, name, value = self._bound_fields(fields, lower is ... or upper is ...)
        if name not in self.columns:
            self._add_empty_column(vector, name)
        j = self.columns[name]
        if self._is_later_vector("BOUNDS", vector) and (
            j in self._binary
            or (lower is not None and j in self._lower)
            or (upper is not None and j in self._upper)
        ):
            return
        if kind == "BV":
            self._binary[j], lower, upper = (self.line, name), None, None
        if lower is not None:
            _set_bound(self._lower, j, value if lower is ... else lower, "lower", name)
        if upper is not None:
            _set_bound(self._upper, j, value if upper is ... else upper, "upper", name)
        if kind in ("BV", "LI", "UI"):
            self._warn_of_integers()
            if kind != "BV" and abs(value) < inf and not value.is_integer():
                self.warn(
                    "fraction", f"the {kind} bound of {quoted(name)} stays {value}; GLPK would round it"
                )
        if (value < 0 and lower is None) or (j in self._marked and upper is None and kind != "BV"):
            self._bound_lines[j] = (self.line, name)

    def problem(self, constant_sign: float) -> Problem:
        """The finished problem, whose offset is the objective's right-hand side times `constant_sign`."""
        types = np.array(self._row_types, dtype="U1")
        kept = types != "N"
        objective_name = self._objective(types)
        objective = self.rows.get(objective_name, -1)
        c, A, free = self._costs(objective), self._matrix(kept), self._matrix(~kept)
        row_lower, row_upper = self._row_bounds(types)
        problem = Problem(
            c,
            A,
            row_lower[kept],
            row_upper[kept],
            *self._column_bounds(),
            sense=self.sense or "min",
            offset=constant_sign * self._rhs.get(objective, 0.0) + 0.0,
            name=self._readable(self.name),
            objective_name=self._readable(objective_name),
            row_names=[self._readable(name) for name in compress(self.rows, kept.tolist())],
            col_names=[self._readable(name) for name in self.columns],
        )
        names = [with_latin1(name) for name in compress(self.rows, (~kept).tolist())]
        problem._dropped_rows = np.flatnonzero(~kept).tolist(), names, free
        return problem

    def _readable(self, name: str) -> str:
        if (readable := with_latin1(name)) != name:
            self.warn("encoding", f"a name is not UTF-8 and is read as Latin-1: {quoted(name)}", 1)
        return readable

    def _set_marker(self, text: str) -> None:
        marker = text.strip("'\"").upper()
        if marker not in ("INTORG", "INTEND"):
            raise BadLine(f"a marker must be 'INTORG' or 'INTEND', not {quoted(marker)}")
        self._between_markers = marker == "INTORG"

    def _warn_of_integers(self) -> None:
        self.warn("integer", RELAXED)

    def _start_column(self, name: str) -> None:
        if not name:  # Fixed format may leave out a name that repeats.
            if self._column_name is None:
                raise BadLine("the column's name is missing")
            return
        if name in self.columns:
            raise BadLine(f"duplicate column {quoted(name)}: the entries of a column must stand together")
        self._column_name = name
        self._column = self.columns[name] = len(self.columns)
        self._starts.append(len(self._values))
        if self._between_markers:
            self._marked.add(self._column)
            self._warn_of_integers()

    def _add_empty_column(self, vector: str, name: str) -> None:
        """OR-Tools names an unused variable in BOUNDS alone. A known name in the line suggests a slip."""
        if not name or any(word in self.columns for word in (vector, *name.split())):
            raise BadLine(f"unknown column {quoted(name)}")
        self.warn("empty", f"column {quoted(name)} is named only in BOUNDS, and is read as an empty column")
        self.columns[name] = len(self.columns)
        self._starts.append(len(self._values))

    def _add_coefficient(self, row: str, text: str) -> None:
        try:
            i = self.rows[row]
            self._values.append(number(text))
        except KeyError:
            raise BadLine(f"unknown row {quoted(row)}") from None
        except BadLine as fault:
            raise BadLine(f"{self._entry(row)}: {fault}") from None
        if self._last_column_of_row[i] == self._column:
            raise BadLine(f"duplicate entry for {self._entry(row)}")
        self._last_column_of_row[i] = self._column
        self._indices.append(i)

    def _entry(self, row: str) -> str:
        return f"column {quoted(self._column_name or '')} in row {quoted(row)}"

    def _row_values(
        self, section: str, fields: list[str], vector: dict[int, float]
    ) -> list[tuple[int, str, float]]:
        """Enters the pairs of an RHS or RANGES line, which may lack the vector's name, and lists them."""
        if not 2 <= len(fields) <= 5:
            raise _wrong_count("a vector's name and one or two pairs of row and value", fields)
        named = len(fields) % 2
        later = named and self._is_later_vector(section, fields[0])
        entered = []
        for k in range(named, len(fields), 2):
            name = fields[k]
            if (i := self.rows.get(name)) is None:
                hint = "" if named else ", or a field is missing"
                raise BadLine(f"unknown row {quoted(name)}{hint}")
            if i in vector and not later:
                raise BadLine(f"duplicate {section} entry for row {quoted(name)}")
            entered.append((i, name, vector.setdefault(i, _limit(fields[k + 1], "row", name))))
        return entered

    def _bound_fields(self, fields: list[str], needs_value: bool) -> tuple[str, str, float]:
        """The vector, column and value of a BOUNDS line, which may lack the first or have an idle value."""
        count = len(fields)
        if not 2 + needs_value <= count <= 4:
            raise _wrong_count("a bound type, a vector's name, a column and a value", fields)
        if count == 2 + needs_value:
            if needs_value and fields[1] not in self.columns and fields[2] in self.columns:
                raise BadLine(f"the bound of column {quoted(fields[2])} has no value")
            fields = [fields[0], "", *fields[1:]]
        value = _limit(fields[3], "column", fields[2]) if len(fields) == 4 else 0.0
        return fields[1], fields[2], value if needs_value else 0.0

    def _is_later_vector(self, section: str, name: str) -> bool:
        if not name or name == (first := self._vector_names.setdefault(section, name)):
            return False
        vectors = f"the {section} vectors {quoted(first)} and {quoted(name)}"
        self.warn(section, f"{vectors} are read as one; where both give a value, the first holds")
        return True

    def _objective(self, types: np.ndarray) -> str:
        name = self._objective_name
        if name is None:
            return next((row for row, i in self.rows.items() if types[i] == "N"), "")
        if name not in self.rows or types[self.rows[name]] != "N":
            self.line = self._objective_line
            raise BadLine(f"OBJNAME gives {quoted(name)}, but there is no such N row")
        return name

    def _costs(self, objective: int) -> Floats:
        c, entries = np.zeros(len(self.columns)), np.flatnonzero(np.asarray(self._indices) == objective)
        c[np.searchsorted(self._starts, entries, side="right") - 1] = np.asarray(self._values)[entries]
        return c

    def _matrix(self, kept: np.ndarray) -> CSC:
        """The matrix of the kept rows."""
        rows, values = np.asarray(self._indices), np.asarray(self._values)
        stays = kept[rows]
        starts = np.searchsorted(np.flatnonzero(stays), np.append(self._starts, rows.size))
        renumbered = np.cumsum(kept, dtype=np.intc) - 1
        return CSC(starts, renumbered[rows[stays]], values[stays], (int(kept.sum()), len(self.columns)))

    def _row_bounds(self, types: np.ndarray) -> tuple[Floats, Floats]:
        rhs = _dense(self._rhs, np.zeros(types.size))
        lower, upper = np.where(types == "L", -inf, rhs), np.where(types == "G", inf, rhs)
        for i, width in self._ranges.items():
            if types[i] == "L" or (types[i] == "E" and width < 0):
                lower[i] = -inf if abs(width) >= INFINITE_BOUND else rhs[i] - abs(width)
            else:
                upper[i] = inf if abs(width) >= INFINITE_BOUND else rhs[i] + abs(width)
        return lower, upper

    def _column_bounds(self) -> tuple[Floats, Floats]:
        for j, (line, name) in self._binary.items():
            sides = max(self._lower.get(j, 0.0), 0.0), min(self._upper.get(j, 1.0), 1.0)
            self._lower[j], self._upper[j] = sides
            if sides != (0.0, 1.0):
                message = f"has further bounds, which narrow it to {list(sides)}; HiGHS keeps only the first"
                self.warn("binary", f"binary column {quoted(name)} {message}", line)
        for j, (line, name) in self._bound_lines.items():
            if j not in self._lower:
                message = (
                    "has a negative upper bound and keeps its lower bound 0, so the problem is infeasible"
                )
                self.warn("negative", f"column {quoted(name)} {message}; an MI bound would free it", line)
            elif j not in self._upper:
                message = "has only a lower bound and is read as unbounded above; GLPK would bound it by 1"
                self.warn("marked", f"integer column {quoted(name)} {message}", line)
        upper = np.full(len(self.columns), inf)
        upper[list(self._marked.difference(self._lower))] = 1.0
        return _dense(self._lower, np.zeros(upper.size)), _dense(self._upper, upper)


def _wrong_count(expected: str, fields: list[str]) -> BadLine:
    return BadLine(f"expected {expected}, not {quoted(' '.join(fields))}")


def _limit(text: str, kind: str, name: str) -> float:
    try:
        return number(text, finite=False)
    except BadLine as fault:
        raise BadLine(f"{kind} {quoted(name)}: {fault}") from None


def _set_bound(bounds: dict[int, float], j: int, value: float, side: str, name: str) -> None:
    if bounds.setdefault(j, value) != value:
        raise BadLine(f"duplicate {side} bound for column {quoted(name)}: {bounds[j]}, then {value}")


def _dense(entries: dict[int, float], vector: Floats) -> Floats:
    vector[list(entries)] = list(entries.values())
    return vector
