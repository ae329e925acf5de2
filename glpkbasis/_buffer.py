"""A `gb_vector` that NumPy can see, for loops that call the C library themselves."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, Ints
from ._errors import raise_status
from ._extension import ffi, lib


def empty_vector() -> Any:
    """A `gb_vector *` without arrays. Those it gets are freed with it."""
    return ffi.gc(ffi.new("gb_vector *"), lib.gb_vector_free)


class VectorBuffer:
    """A reusable sparse vector of length n, zero at first.

    `pointer` is the `gb_vector *`. `value` views all n entries, and `index[:pointer.count]` lists those
    that may be non-zero. Whoever writes to the views keeps that true.
    """

    def __init__(self, n: int) -> None:
        self.pointer = empty_vector()
        if status := lib.gb_vector_init(self.pointer, n):
            raise_status(status)
        self.value: Floats = _view(self.pointer, self.pointer.value, n, np.float64)
        self.index: Ints = _view(self.pointer, self.pointer.index, n, np.int32)

    @property
    def pattern(self) -> Ints:
        """A view of the positions that may be non-zero."""
        return self.index[: self.pointer.count]


def _view(owner: Any, start: Any, count: int, dtype: Any) -> NDArray[Any]:
    holder = ffi.gc(start, lambda _, owner=owner: None)  # keeps the owner alive as long as the view
    return np.frombuffer(ffi.buffer(holder, count * np.dtype(dtype).itemsize), dtype)
