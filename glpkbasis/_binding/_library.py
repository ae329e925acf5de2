"""The C library's two sets of functions, for real and for complex values, under the same names."""

from typing import Any

import numpy as np

from .._base import COMPLEX, FLOAT, Scalars, ffi, lib


class Library:
    """`library.solve` is `gb_solve` or `gb_z_solve`, and so on."""

    def __init__(self, dtype: np.dtype[Any], prefix: str, c_type: str) -> None:
        self.dtype, self.is_complex = dtype, dtype == COMPLEX
        private = prefix.replace("gb", "gbi")
        self.create, self.restore = getattr(lib, private + "create"), getattr(lib, private + "py_restore")
        self._prefix, self._values = prefix, ffi.typeof(f"{c_type}[]")

    def __getattr__(self, name: str) -> Any:
        function = vars(self)[name] = getattr(lib, self._prefix + name)
        return function

    def new(self, declaration: str) -> Any:
        """Such as "matrix *" for a `gb_matrix *` or a `gb_z_matrix *`."""
        return ffi.new(self._prefix + declaration)

    def values(self, array: Scalars) -> Any:
        """A contiguous array of `dtype` as a pointer, which keeps it alive."""
        return ffi.from_buffer(self._values, array)


REAL_LIBRARY = Library(FLOAT, "gb_", "double")
COMPLEX_LIBRARY = Library(COMPLEX, "gb_z_", "gb_complex")


def library_for(values: Scalars) -> Library:
    return COMPLEX_LIBRARY if values.dtype.kind == "c" else REAL_LIBRARY
