"""Loads the compiled code: cffi's `ffi` and `lib`, and `glue`, the module of _glue/."""

from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

try:
    from .._native import __file__ as library_file
    from .._native import ffi, lib
except ModuleNotFoundError as error:
    if error.name != "glpkbasis._native":
        raise
    raise ImportError(
        f"glpkbasis was imported from the source folder {Path(__file__).parents[1]}, where its C extension "
        "is not built. Start Python in another folder to use an installed glpkbasis, or build this one with "
        "`pip install -e .`"
    ) from None

__all__ = ["doubles", "ffi", "glue", "ints", "lib"]


def _load_glue() -> Any:
    """One library holds both modules, so that they share one copy of the C code."""
    spec = spec_from_file_location("glpkbasis._glue", library_file)
    assert spec is not None
    return module_from_spec(spec)


glue = _load_glue()


def ints(array: NDArray[Any]) -> Any:
    """A contiguous int32 array as `int *`. The pointer keeps the array alive."""
    return ffi.from_buffer("int[]", array)


def doubles(array: NDArray[Any]) -> Any:
    """A contiguous float64 array as `double *`. The pointer keeps the array alive."""
    return ffi.from_buffer("double[]", array)
