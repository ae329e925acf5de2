"""Matrix Market files.

SciPy's reader is not used: it reads "1,5" as 1 and "1.5D+2" as 1.5, and reserves memory for whatever the
header claims.
"""

import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._base import Indices, Scalars
from .._sparse import CSC, NOISE, Sparse, check_shape
from ._text_file import BadLine, TextFile, number, quoted

BANNER = {
    "object": ("matrix",),
    "format": ("coordinate", "array"),
    "field": ("real", "double", "integer", "unsigned-integer", "pattern", "complex"),
    "symmetry": ("general", "symmetric", "skew-symmetric", "hermitian"),
}
MIRRORS = {"symmetric": np.positive, "skew-symmetric": np.negative, "hermitian": np.conjugate}
COUNT = re.compile(r"\+?[0-9]{1,18}")


class Header(NamedTuple):
    layout: str
    field: str
    symmetry: str
    shape: tuple[int, int]
    entries: int


def read_matrix_market(file: TextFile) -> CSC:
    """The entries as they are listed. The matrix is real unless one has an imaginary part."""
    return _Reader(file).read()


def array_lines(x: Scalars) -> Iterator[str]:
    """The file of a vector or dense matrix, in full precision."""
    field = "complex" if np.iscomplexobj(x) else "real"
    yield f"%%MatrixMarket matrix array {field} general\n{len(x)} {x.shape[1] if x.ndim == 2 else 1}\n"
    for value in x.ravel("F").tolist():
        yield f"{value.real!r} {value.imag!r}\n" if field == "complex" else f"{value!r}\n"


def _array_positions(header: Header) -> tuple[Indices, Indices]:
    """An array is stored by columns, and only below the diagonal, or from it on, if it is mirrored."""
    m, n = header.shape
    if header.symmetry == "general":
        columns, rows = np.divmod(np.arange(m * n), max(m, 1))
    else:
        columns, rows = np.triu_indices(n, int(header.symmetry == "skew-symmetric"))
    return rows, columns


class _Reader:
    def __init__(self, file: TextFile) -> None:
        self.file = file
        self.line = 1
        self.records = self._records()
        self.triangles: set[bool] = set()
        self.rows, self.columns, self.values = array("i"), array("i"), array("d")
        self.imaginary_parts = array("d")

    def read(self) -> CSC:
        try:
            header = self._header()
            for words in self.records:
                if len(self.values) == header.entries:
                    raise BadLine(
                        f"there are more than the {header.entries} entries that the header declares"
                    )
                self._add_entry(words, header)
            if len(self.values) < header.entries:
                raise BadLine(f"the file ends after {len(self.values)} of its {header.entries} entries")
        except BadLine as reason:
            raise self.file.error(self.line, reason) from None
        return self._matrix(header)

    def _matrix(self, header: Header) -> CSC:
        listed = np.asarray(self.rows), np.asarray(self.columns)
        rows, columns = _array_positions(header) if header.layout == "array" else listed
        values = np.asarray(self.values)
        if any(self.imaginary_parts):
            values = values + 1j * np.asarray(self.imaginary_parts)
        if header.symmetry == "hermitian":
            self._check_real_diagonal(rows, columns, values)
        if header.symmetry != "general":
            off = rows != columns
            rows, columns = np.append(rows, columns[off]), np.append(columns, rows[off])
            values = np.append(values, MIRRORS[header.symmetry](values[off]))
        return Sparse.from_entries(rows, columns, values, header.shape)

    def _check_real_diagonal(self, rows: Indices, columns: Indices, values: Scalars) -> None:
        """Computed matrices have rounding errors there, which are kept."""
        wrong = (rows == columns) & (np.abs(values.imag) > NOISE * np.abs(values.real))
        if wrong.any():
            k = wrong.argmax()
            raise self.file.error(
                1,
                f"the diagonal of a hermitian matrix must be real, but row {rows[k] + 1} has {values[k]}; "
                "a matrix that equals its plain transpose is 'symmetric'",
            )

    def _records(self) -> Iterator[list[str]]:
        """The words of the banner, and of each later line that is neither blank nor a comment."""
        started = False
        for self.line, text in self.file.lines():  # noqa: B020
            if words := (text.partition("%")[0] if started else text).split():
                started = True
                yield words

    def _header(self) -> Header:
        banner = [word.lower() for word in next(self.records, [""])]
        if banner[0].lstrip("%") != "matrixmarket" or len(banner) != 1 + len(BANNER):
            raise BadLine("expected a banner such as '%%MatrixMarket matrix coordinate real general'")
        for word, (part, known) in zip(banner[1:], BANNER.items(), strict=True):
            if word not in known:
                raise BadLine(f"the {part} is {quoted(word)}; supported are {', '.join(known)}")
        layout, field, symmetry = banner[2:]
        if layout == "array" and field == "pattern":
            raise BadLine("an array cannot be a pattern")

        words = next(self.records, [])
        names = ["rows", "columns", "entries"] if layout == "coordinate" else ["rows", "columns"]
        if len(words) != len(names) or not all(map(COUNT.fullmatch, words)):
            raise BadLine(f"expected the numbers of {', '.join(names)}, not {quoted(' '.join(words))}")
        m, n, *declared = map(int, words)
        try:
            check_shape((m, n), "the matrix")
        except ValueError as error:
            raise BadLine(error) from None
        if symmetry != "general" and m != n:
            raise BadLine(f"a {symmetry} matrix must be square, not {m} by {n}")
        full = {"general": m * n, "skew-symmetric": n * (n - 1) // 2}.get(symmetry, n * (n + 1) // 2)
        return Header(layout, field, symmetry, (m, n), declared[0] if declared else full)

    def _add_entry(self, words: list[str], header: Header) -> None:
        expected = 1 if header.layout == "array" else 2 if header.field == "pattern" else 3
        expected += header.field == "complex"
        if len(words) != expected:
            raise BadLine(f"expected {expected} number{'s' * (expected > 1)}, not {quoted(' '.join(words))}")
        imaginary = 0.0
        if header.field == "complex":
            self.imaginary_parts.append(imaginary := number(words.pop()))
        value = 1.0 if header.field == "pattern" else number(words[-1])
        self.values.append(value)
        if header.layout == "array":
            return
        i, j = _position(words[0], "row", header.shape[0]), _position(words[1], "column", header.shape[1])
        if header.symmetry != "general":
            self._check_triangle(i, j, complex(value, imaginary), header.symmetry)
        self.rows.append(i - 1)
        self.columns.append(j - 1)

    def _check_triangle(self, i: int, j: int, value: complex, symmetry: str) -> None:
        """Entries are mirrored, so a file that lists both triangles would have them doubled."""
        if i != j:
            self.triangles.add(i > j)
        if len(self.triangles) == 2:
            raise BadLine(f"a {symmetry} file lists one triangle, but this one has entries in both")
        if i == j and value and symmetry == "skew-symmetric":
            raise BadLine("the diagonal of a skew-symmetric matrix must be zero")


def _position(word: str, axis: str, size: int) -> int:
    if COUNT.fullmatch(word) and 1 <= (position := int(word)) <= size:
        return position
    raise BadLine(f"the {axis} is {quoted(word)}, but must be an integer from 1 to {size}")
