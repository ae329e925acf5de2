"""Linear programming on the updatable basis."""

from .._stored import publish as _publish
from .._text_file import FileFormatError
from ._basis import Basis, BasisStatus
from ._linprog import linprog
from ._mps import read_mps
from ._problem import Problem
from ._result import Progress, Result, Sensitivity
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
