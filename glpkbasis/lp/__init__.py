"""Linear programming on the updatable basis."""

from .._base import publish as _publish
from .._io import FileFormatError
from ._linprog import linprog
from ._problem import Problem
from ._result import Progress, Result, Sensitivity
from ._simplex import Basis, BasisStatus

# isort: split
# These build on the names above.
from ._mps import read_mps
from ._verify import Differences, Verification, verify

__all__ = [
    "Basis",
    "BasisStatus",
    "Differences",
    "FileFormatError",
    "Problem",
    "Progress",
    "Result",
    "Sensitivity",
    "Verification",
    "linprog",
    "read_mps",
    "verify",
]

_publish(globals())
