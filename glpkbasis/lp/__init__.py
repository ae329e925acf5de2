"""Linear programming on the updatable basis."""

from ._basis import Basis, BasisStatus
from ._linprog import linprog
from ._mps import read_mps
from ._problem import Problem
from ._result import Progress, Result, Sensitivity
from ._text_file import FileFormatError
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

# Pickles and tracebacks name these classes by their public path.
for _class in (Basis, BasisStatus, Problem, Progress, Result, Sensitivity):
    _class.__module__ = __name__
