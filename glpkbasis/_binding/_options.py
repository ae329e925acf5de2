"""The options of `factorize`."""

from functools import lru_cache
from numbers import Real
from operator import is_
from typing import Any, NamedTuple

import numpy as np

from .._base import INT_MAX, as_integer, ffi, lib

METHODS = {"lu": lib.GB_METHOD_LU, "btf": lib.GB_METHOD_BTF}
UPDATES = {
    "auto": lib.GB_UPDATE_AUTO,
    "forrest-tomlin": lib.GB_UPDATE_FORREST_TOMLIN,
    "bartels-golub": lib.GB_UPDATE_BARTELS_GOLUB,
    "givens": lib.GB_UPDATE_GIVENS,
}


class Options(NamedTuple):
    method: str = "lu"
    update: str = "auto"
    repair: bool = False
    pivot_tol: float = 0.1
    max_updates: int | None = None


DEFAULTS = Options()
_PLAIN = DEFAULTS.method, DEFAULTS.update, DEFAULTS.repair, DEFAULTS.max_updates


def checked_options(method: Any, update: Any, repair: Any, pivot_tol: Any, max_updates: Any) -> Options:
    """The options as plain Python values."""
    if all(map(is_, (method, update, repair, max_updates), _PLAIN)) and type(pivot_tol) is float:
        if pivot_tol == DEFAULTS.pivot_tol:
            return DEFAULTS
    for name, choice, choices in ("method", method, METHODS), ("update", update, UPDATES):
        if not isinstance(choice, str) or choice not in choices:
            raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {choice!r}")
    if method == "btf" and update == "forrest-tomlin":
        raise ValueError("update 'forrest-tomlin' needs method 'lu', not 'btf'")
    if not isinstance(repair, (int, np.bool_)):
        raise TypeError(f"repair must be True or False, not {repair!r}")
    if not isinstance(pivot_tol, (float, Real)):
        raise TypeError(f"pivot_tol must be a number, not {type(pivot_tol).__name__}")
    if not 0 < float(pivot_tol) <= 1:
        raise ValueError(f"pivot_tol must be above 0 and at most 1, not {pivot_tol}")
    if max_updates is not None and (max_updates := as_integer(max_updates, "max_updates")) < 0:
        raise ValueError(f"max_updates must be None or at least 0, not {max_updates}")
    return Options(str(method), str(update), bool(repair), float(pivot_tol), max_updates)


@lru_cache
def c_options(options: Options) -> Any:
    """A `gb_options *` that must not be changed."""
    result = ffi.new("gb_options *")
    lib.gb_default_options(result)
    result.method = METHODS[options.method]
    result.update = UPDATES[options.update]
    result.repair = options.repair
    result.pivot_tol = options.pivot_tol
    if options.max_updates is not None:
        result.max_updates = min(options.max_updates, INT_MAX)
    result.interrupt = ffi.addressof(lib, "gbi_py_interrupt")
    return result
