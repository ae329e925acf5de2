"""Keeps imports out of calls. An import holds a lock, for which a child forked meanwhile waits for ever."""

from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

from ._extension import glue

# What NumPy and the readers of files would load at first use.
_NEEDED_LATER = (
    *("numpy.ma", "numpy.random", "gzip", "bz2", "lzma"),
    *(f"encodings.{name}" for name in ("ascii", "utf_16", "utf_16_be", "utf_16_le", "utf_32")),
)
_scipy_import = glue.Lock("import of SciPy")


def import_ahead() -> None:
    for name in _NEEDED_LATER:
        with suppress(ImportError):  # Some builds of Python lack bz2 or lzma.
            import_module(name)


@cache
def scipy_module(name: str) -> Any:
    """SciPy is optional and slow to load, so it comes late, under a lock that refuses such a child."""
    with _scipy_import:
        return import_module(name)
