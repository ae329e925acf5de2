"""Stored pickles name private classes by the modules that once held them. Those names lead to today's."""

import sys
from types import ModuleType
from typing import Any

from . import _sparse
from .tuniev import _extended


class _FirstSparse:
    """Opens as a `Sparse`, whose arrays had other names."""

    def __setstate__(self: Any, state: dict[str, Any]) -> None:
        self.__class__ = _sparse.Sparse
        _sparse.Sparse.__init__(self, state["start"], state["index"], state["value"], state["shape"][0])


_MOVED: dict[str, dict[str, type]] = {
    "glpkbasis.tuniev._pseudo_basis": {"PseudoBasis": _extended.PseudoBasis},
    "glpkbasis.tuniev._sparse": {"Sparse": _FirstSparse, "Vector": _sparse.Vector},
}


def install_aliases() -> None:
    for name, classes in _MOVED.items():
        vars(sys.modules.setdefault(name, ModuleType(name))).update(classes)
