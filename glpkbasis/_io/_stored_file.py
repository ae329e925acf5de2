"""The bytes of a file, however it was packed, within a limit of size."""

import importlib
import io
import os
import re
import zlib
from collections.abc import Iterator
from typing import IO, Any

Source = str | os.PathLike[str] | IO[str] | IO[bytes]

# Room for some 30 million coefficients, while a small archive cannot unpack without end.
MAX_BYTES = 2**30

_BLOCK = 2**18
_UNPACKERS = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ\0": "lzma"}
_ARCHIVES = {rb"PK\x03\x04": "zip", rb"\x28\xb5\x2f\xfd": "Zstandard", rb"(?s).{257}ustar": "tar"}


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


class StoredFile:
    """A file that has been read once, so that it may be a pipe, and can be unpacked often.

    `start` is its first block, unpacked, and `archive` names the kind of archive that it is, if any.
    """

    def __init__(self, source: Source, max_bytes: int = MAX_BYTES, name: str | None = None) -> None:
        self._max_bytes = max_bytes
        if isinstance(source, str | bytes | os.PathLike):
            self.name = os.fsdecode(source)
            with open(source, "rb") as stream:
                self.check_size(os.fstat(stream.fileno()).st_size)
                self._stored = self._read(stream)
        elif hasattr(source, "read"):
            self.name = name or str(getattr(source, "name", "<stream>"))
            self._stored = self._read(source)
        else:
            raise TypeError(f"expected a path or an open file, not {type(source).__name__}")
        self.start = next(self.blocks(), b"")
        self.archive = recognize(_ARCHIVES, self.start)
        size = 0
        for block in self.blocks():  # before any time goes into parsing
            size += len(block)
            self.check_size(size)

    def error(self, line: int, reason: object) -> FileFormatError:
        return FileFormatError(self.name, max(line, 1), str(reason))

    def _read(self, stream: IO[Any]) -> bytes:
        stored = io.BytesIO()
        while block := stream.read(_BLOCK):
            stored.write(block.encode(errors="surrogateescape") if isinstance(block, str) else block)
            self.check_size(stored.tell())
        return stored.getvalue()

    def check_size(self, size: int) -> None:
        if size > self._max_bytes:
            raise self.error(1, f"the file's unpacked size is over the limit of {self._max_bytes:,} bytes")

    def blocks(self) -> Iterator[bytes]:
        stream = io.BytesIO(self._stored)
        damage: tuple[type[Exception], ...] = (OSError, EOFError, zlib.error)
        if packer := recognize(_UNPACKERS, self._stored):
            module = importlib.import_module(packer)  # Some builds of Python lack bz2 or lzma.
            stream = module.open(stream)
            damage += (module.LZMAError,) if packer == "lzma" else ()
        try:
            with stream:
                yield from iter(lambda: stream.read(_BLOCK), b"")
        except damage as error:
            raise self.error(1, f"the {packer} data is damaged or cut short: {error}") from None


def recognize(kinds: dict[bytes, str], start: bytes) -> str | None:
    return next((kind for pattern, kind in kinds.items() if re.match(pattern, start)), None)
