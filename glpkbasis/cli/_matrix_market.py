"""Matrix Market files, which SciPy parses once their text is known to be sound.

SciPy alone reads "1,5" as 1 and "1.5D+2" as 1.5, and reserves memory for whatever the header claims.
"""

from __future__ import annotations

import gzip
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._arrays import Floats
from .._csc import CSC, as_csc, check_shape
from ..lp._text_file import BadLine, TextFile, number, quoted

BANNER = {
    "object": ("matrix",),
    "format": ("coordinate", "array"),
    "field": ("real", "double", "integer", "pattern"),
    "symmetry": ("general", "symmetric", "skew-symmetric"),
}
COUNT = re.compile(r"\+?[0-9]{1,18}")


class Header(NamedTuple):
    layout: str
    field: str
    symmetry: str
    shape: tuple[int, int]
    entries: int


def read_matrix(path: str) -> CSC:
    """Raises ValueError, with file and line, for anything but a finite real matrix."""
    try:
        from scipy.io import mmread
    except ImportError:
        raise ImportError("reading Matrix Market files needs SciPy: pip install scipy") from None
    header, text = _Reader(TextFile(path)).clean_text()
    if header.entries == 0:
        return CSC(np.zeros(header.shape[1] + 1, np.int32), np.empty(0, np.int32), np.empty(0), header.shape)
    return as_csc(mmread(text), path)


def write_array(path: str, x: Floats) -> None:
    """Writes a vector or dense matrix in full precision, compressed if the name ends in .gz."""
    with (gzip.open if path.endswith(".gz") else open)(path, "wt") as stream:
        stream.write(
            f"%%MatrixMarket matrix array real general\n{len(x)} {x.shape[1] if x.ndim == 2 else 1}\n"
        )
        stream.writelines(f"{value!r}\n" for value in x.ravel("F").tolist())


class _Reader:
    def __init__(self, file: TextFile) -> None:
        self.file = file
        self.line = 1
        self.records = self._records()
        self.triangles: set[bool] = set()

    def clean_text(self) -> tuple[Header, io.BytesIO]:
        """The file's header, and its contents as SciPy reads them without fail."""
        try:
            header = self._header()
            text = io.BytesIO()
            sizes = header.shape + ((header.entries,) if header.layout == "coordinate" else ())
            text.write(f"%%MatrixMarket matrix {header.layout} real {header.symmetry}\n".encode())
            text.write(f"{' '.join(map(str, sizes))}\n".encode())
            found = 0
            for found, words in enumerate(self.records, 1):
                if found > header.entries:
                    raise BadLine(
                        f"there are more than the {header.entries} entries that the header declares"
                    )
                text.write(self._entry(words, header).encode())
            if found < header.entries:
                raise BadLine(f"the file ends after {found} of its {header.entries} entries")
        except BadLine as reason:
            raise self.file.error(self.line, reason) from None
        text.seek(0)
        return header, text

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
        full = {"general": m * n, "symmetric": n * (n + 1) // 2, "skew-symmetric": n * (n - 1) // 2}
        return Header(layout, field, symmetry, (m, n), declared[0] if declared else full[symmetry])

    def _entry(self, words: list[str], header: Header) -> str:
        expected = 1 if header.layout == "array" else 2 if header.field == "pattern" else 3
        if len(words) != expected:
            raise BadLine(f"expected {expected} number{'s' * (expected > 1)}, not {quoted(' '.join(words))}")
        value = 1.0 if header.field == "pattern" else number(words[-1])
        if header.layout == "array":
            return f"{value!r}\n"
        i, j = _position(words[0], "row", header.shape[0]), _position(words[1], "column", header.shape[1])
        if header.symmetry != "general":
            self._check_triangle(i, j, value, header.symmetry)
        return f"{i} {j} {value!r}\n"

    def _check_triangle(self, i: int, j: int, value: float, symmetry: str) -> None:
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
