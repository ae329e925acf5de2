"""The lines of a text file, however it was packed and encoded, and the numbers written in it."""

from __future__ import annotations

import codecs
import importlib
import io
import os
import re
import zlib
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any

Source = str | os.PathLike[str] | IO[str] | IO[bytes]

# Room for some 30 million coefficients, while a small archive cannot unpack without end.
MAX_BYTES = 2**30
# Far more than six fields need, and soon reached in a file that has no lines.
MAX_LINE_LENGTH = 2**16

_BLOCK = 2**18
_LONGEST_QUOTE = 60
_UNPACKERS = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ\0": "lzma"}
_ARCHIVES = {rb"PK\x03\x04": "zip", rb"\x28\xb5\x2f\xfd": "Zstandard", rb"(?s).{257}ustar": "tar"}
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
_NUMBER = re.compile(r"[+-]?((\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|inf|infinity)", re.ASCII | re.IGNORECASE)


class FileFormatError(ValueError):
    """A file cannot be read as what it should be.

    `path` names the file, `line` counts from 1 and `reason` gives the cause. A fault of the file as a
    whole is put at line 1.
    """

    def __init__(self, path: str, line: int, reason: str) -> None:
        super().__init__(path, line, reason)
        self.path, self.line, self.reason = path, line, reason

    def __str__(self) -> str:
        return f"{self.path}:{self.line}: {self.reason}"


class BadLine(Exception):
    """What is wrong with a line. The reader that catches it adds the file and the line number."""


class TextFile:
    """A file that has been read once, so that it may be a pipe, and whose lines can be gone through often.

    Text that is not UTF-16 or UTF-32 is taken as UTF-8. Its stray bytes are kept for `with_latin1`.
    """

    def __init__(self, source: Source, max_bytes: int = MAX_BYTES) -> None:
        self._max_bytes = max_bytes
        if isinstance(source, str | bytes | os.PathLike):
            self.name = os.fsdecode(source)
            with open(source, "rb") as stream:
                self._check_size(os.fstat(stream.fileno()).st_size)
                self._stored = self._read(stream)
        elif hasattr(source, "read"):
            self.name = str(getattr(source, "name", "<stream>"))
            self._stored = self._read(source)
        else:
            raise TypeError(f"expected a path or an open file, not {type(source).__name__}")
        self._encoding = self._survey()

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines with their numbers, without their ends."""
        return enumerate(chain.from_iterable(self._line_blocks()), 1)

    def error(self, line: int, reason: object) -> FileFormatError:
        return FileFormatError(self.name, max(line, 1), str(reason))

    def _read(self, stream: IO[Any]) -> bytes:
        stored = io.BytesIO()
        while block := stream.read(_BLOCK):
            stored.write(block.encode(errors="surrogateescape") if isinstance(block, str) else block)
            self._check_size(stored.tell())
        return stored.getvalue()

    def _check_size(self, size: int) -> None:
        if size > self._max_bytes:
            raise self.error(1, f"the file's unpacked size is over the limit of {self._max_bytes:,} bytes")

    def _blocks(self) -> Iterator[bytes]:
        stream = io.BytesIO(self._stored)
        damage: tuple[type[Exception], ...] = (OSError, EOFError, zlib.error)
        if packer := _recognize(_UNPACKERS, self._stored):
            module = importlib.import_module(packer)  # Some builds of Python lack bz2 or lzma.
            stream = module.open(stream)
            damage += (module.LZMAError,) if packer == "lzma" else ()
        try:
            with stream:
                yield from iter(lambda: stream.read(_BLOCK), b"")
        except damage as error:
            raise self.error(1, f"the {packer} data is damaged or cut short: {error}") from None

    def _survey(self) -> str:
        """Checks the packing and the size before any time goes into parsing, and finds the encoding."""
        start = next(self._blocks(), b"")
        if archive := _recognize(_ARCHIVES, start):
            raise self.error(1, f"this is a {archive} archive; unpack it first")
        size = 0
        for block in self._blocks():
            size += len(block)
            self._check_size(size)
        return _recognize(_ENCODINGS, start) or "utf-8"

    def _line_blocks(self) -> Iterator[list[str]]:
        errors = "surrogateescape" if self._encoding == "utf-8" else "backslashreplace"
        characters = codecs.getincrementaldecoder(self._encoding)(errors)
        decoder = io.IncrementalNewlineDecoder(characters, translate=True)
        count, unfinished = 0, ""
        for block in chain(self._blocks(), [b""]):
            text = unfinished + decoder.decode(block, final=not block)
            for invisible, replacement in _INVISIBLES.items():
                text = text.replace(invisible, replacement)
            lines = text.split("\n")
            if "\0" in text or max(map(len, lines)) > MAX_LINE_LENGTH:
                self._refuse_bad_line(lines, count)
            unfinished = lines.pop()
            count += len(lines)
            yield lines
        if unfinished:
            yield [unfinished]

    def _refuse_bad_line(self, lines: list[str], count: int) -> None:
        for number, line in enumerate(lines, count + 1):
            if "\0" in line:
                raise self.error(number, "this is not a text file: it holds a zero byte")
            if len(line) > MAX_LINE_LENGTH:
                raise self.error(
                    number, f"the line is longer than the limit of {MAX_LINE_LENGTH:,} characters"
                )


def _recognize(kinds: dict[bytes, str], start: bytes) -> str | None:
    return next((kind for pattern, kind in kinds.items() if re.match(pattern, start)), None)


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
