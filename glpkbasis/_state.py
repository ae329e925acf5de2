"""The pickled form of a factorization: its matrix and options, in built-in types only.

The factors are not stored, so the core is free to change.
"""

from typing import Any

import numpy as np

from ._base import VERSION, check_version
from ._binding import Options, checked_options
from ._sparse import CSC

ARRAYS = {"indptr": "<i4", "indices": "<i4", "data": "<f8"}


def write_state(A: CSC, options: Options, repaired: list[tuple[int, int]]) -> dict[str, Any]:
    arrays = {name: getattr(A, name).astype(dtype, copy=False).tobytes() for name, dtype in ARRAYS.items()}
    return {"version": VERSION, "n": A.shape[0], **arrays, "options": options._asdict(), "repaired": repaired}


def read_state(state: dict[str, Any]) -> tuple[CSC, Options, list[tuple[int, int]]]:
    check_version(state, "Factorization")
    indptr, indices, data = (np.frombuffer(state[name], dtype) for name, dtype in ARRAYS.items())
    A = CSC(indptr, indices, data, (state["n"], state["n"]))
    return A, checked_options(**state["options"]), state["repaired"]
