"""Stored pickles name private classes by the modules that once held them. Those names lead to today's."""

import sys
from types import ModuleType

from . import _sparse
from .tuniev import _extended

_MOVED: dict[str, dict[str, type]] = {
    "glpkbasis.tuniev._pseudo_basis": {"PseudoBasis": _extended.PseudoBasis},
    "glpkbasis.tuniev._sparse": {"Sparse": _sparse.Sparse, "Vector": _sparse.Vector},
}


def install_aliases() -> None:
    for name, classes in _MOVED.items():
        vars(sys.modules.setdefault(name, ModuleType(name))).update(classes)
