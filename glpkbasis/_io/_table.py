"""Plain text with a line of numbers, real or complex, for each row."""

import re
from array import array
from itertools import pairwise

import numpy as np

from .._base import Scalars
from ._text_file import UNSIGNED, BadLine, TextFile, number, quoted

_FLAGS = re.ASCII | re.IGNORECASE
_MAYBE_COMPLEX = re.compile(r"[ij(]", _FLAGS)
_REAL = re.compile(rf"[+-]?{UNSIGNED}", _FLAGS)
_SIGNED_IMAGINARY = re.compile(rf"[+-]{UNSIGNED}(?:im?|j)", _FLAGS)
_SUM = re.compile(rf"(?:({_REAL.pattern})(?=[+-]))?([+-]?)({UNSIGNED})?(?:im?|j)", _FLAGS)
_PAIR = re.compile(rf"\( ?({_REAL.pattern}) ?, ?({_REAL.pattern}) ?\)", _FLAGS)


def read_table(file: TextFile) -> Scalars:
    """Lines of equally many numbers, as `numpy.savetxt` writes them."""
    parts, width = array("d"), 0
    for line_number, line in file.lines():
        try:
            if not (row := _row(re.split("[#%]", line)[0])):
                continue
            if len(row) != (width := width or len(row)):
                raise BadLine(f"expected as many numbers as in the lines before, {width}, not {len(row)}")
        except BadLine as reason:
            raise file.error(line_number, reason) from None
        for value in row:
            parts.extend((value.real, value.imag))
    if not width:
        raise file.error(1, "the file holds no numbers")
    values = np.asarray(parts).view(complex).reshape(-1, width)
    return values if values.imag.any() else values.real


def _row(line: str) -> list[complex]:
    if not _MAYBE_COMPLEX.search(line):
        return list(map(number, _cells(line)))
    line = _PAIR.sub(r"(\1+\2j)", " ".join(line.split()))
    line = re.sub(r" ([+-]) ", r"\1", line).replace("+-", "-").replace("++", "+")
    cells = _cells(re.sub(r"(?i)(?<=[ijm)]),", ", ", line))
    for first, second in pairwise(line.split()):
        if _REAL.fullmatch(first) and _SIGNED_IMAGINARY.fullmatch(second.removesuffix(",")):
            raise BadLine(
                f"{quoted(f'{first} {second}')} may be one number or two; "
                "write one without the space, or two with a comma"
            )
    return list(map(_complex_number, cells))


def _complex_number(cell: str) -> complex:
    """Such as 1+2j, 1-2i, 2im or (1+2j)."""
    bare = cell[1:-1] if cell.startswith("(") and cell.endswith(")") else None
    if not (found := _SUM.fullmatch(bare or cell)):
        return number(cell)
    real, sign, imaginary = found.groups("")
    if not (real or imaginary):  # A letter alone is more likely a heading.
        raise BadLine(f"{quoted(cell)} is not a number")
    return complex(number(real or "0"), number(sign + (imaginary or "1")))


def _cells(line: str) -> list[str]:
    """A comma between digits separates only numbers with decimal points, since 1,5 may be one number."""
    cells = []
    for word in line.split():
        parts = word.removesuffix(",").split(",")
        cells += parts if len(parts) == 1 or all("." in part for part in parts) else [word]
    return cells
