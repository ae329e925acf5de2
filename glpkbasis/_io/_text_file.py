"""The lines of a text file, however it was packed and encoded, and the numbers written in it."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain

from ._stored_file import MAX_BYTES, Source, StoredFile, recognize

# Far more than six fields need, and soon reached in a file that has no lines.
MAX_LINE_LENGTH = 2**16

_LONGEST_QUOTE = 60
# A byte-order mark, or else the zeros around an ASCII character. UTF-32 starts as UTF-16 does.
_ENCODINGS = {
    rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32",
    rb"\xff\xfe|\xfe\xff": "utf-16",
    rb"([^\0]\0){2}": "utf-16-le",
    rb"(\0[^\0]){2}": "utf-16-be",
}
_STRAY_BYTES = {0xDC00 + byte: byte for byte in range(0x80, 0x100)}
# The byte-order marks of joined files, the Ctrl-Z that ends a DOS file, and a code page's no-break space.
_INVISIBLES = {"\ufeff": "", "\x1a": "", "\udca0": " "}
UNSIGNED = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?"
_NUMBER = re.compile(rf"[+-]?({UNSIGNED}|inf|infinity)", re.ASCII | re.IGNORECASE)


class BadLine(Exception):
    """What is wrong with a line. The reader that catches it adds the file and the line number."""


class TextFile:
    """A file whose lines can be gone through often.

    Text that is not UTF-16 or UTF-32 is taken as UTF-8. Its stray bytes are kept for `with_latin1`.
    """

    def __init__(
        self, source: Source | StoredFile, max_bytes: int = MAX_BYTES, longest_line: int = MAX_LINE_LENGTH
    ) -> None:
        self._file = file = source if isinstance(source, StoredFile) else StoredFile(source, max_bytes)
        self.name, self.error, self._longest_line = file.name, file.error, longest_line
        if file.archive:
            raise file.error(1, f"this is a {file.archive} archive; unpack it first")
        self._encoding = recognize(_ENCODINGS, file.start) or "utf-8"

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines with their numbers, without their ends."""
        return enumerate(chain.from_iterable(self._line_blocks()), 1)

    def _line_blocks(self) -> Iterator[list[str]]:
        errors = "surrogateescape" if self._encoding == "utf-8" else "backslashreplace"
        characters = codecs.getincrementaldecoder(self._encoding)(errors)
        decoder = io.IncrementalNewlineDecoder(characters, translate=True)
        count, unfinished, length = 0, [""], 0
        for block in chain(self._file.blocks(), [b""]):
            text = decoder.decode(block, final=not block)
            for invisible, replacement in _INVISIBLES.items():
                text = text.replace(invisible, replacement)
            lines = text.split("\n")
            if "\0" in text or length + max(map(len, lines)) > self._longest_line:
                self._refuse_bad_line(lines, count, length)
            if len(lines) > 1:
                lines[0], unfinished, length = "".join([*unfinished, lines[0]]), [], 0
            length += len(lines[-1])
            unfinished.append(lines.pop())
            count += len(lines)
            yield lines
        if length:
            yield ["".join(unfinished)]

    def _refuse_bad_line(self, lines: list[str], count: int, length: int) -> None:
        """`count` lines came before these, and `length` characters of the first."""
        for number, line in enumerate(lines, count + 1):
            if "\0" in line:
                raise self.error(number, "this is not a text file: it holds a zero byte")
            if length + len(line) > self._longest_line:
                raise self.error(
                    number, f"the line is longer than the limit of {self._longest_line:,} characters"
                )
            length = 0


def with_latin1(text: str) -> str:
    """The text with the bytes that were not UTF-8 read as Latin-1."""
    return text if text.isascii() else text.translate(_STRAY_BYTES)


def quoted(text: str) -> str:
    """Text from a file, made short and harmless for a message."""
    text = with_latin1(text)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def number(text: str, *, finite: bool = True) -> float:
    """The value of a number as C or Fortran writes it. NaN is none."""
    try:
        value = float(text)
        if value - value == 0.0 and "_" not in text:
            return value
    except ValueError:
        pass
    if not _NUMBER.fullmatch(text):
        hint = "; use a decimal point and no thousands separator" if re.search(r"\d,\d", text) else ""
        raise BadLine(f"{quoted(text)} is not a number{hint}")
    value = float(text.lower().replace("d", "e"))
    if finite and value - value != 0.0:
        raise BadLine(f"{quoted(text)} is not a finite number")
    return value
