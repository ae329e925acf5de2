"""Linear programming on the updatable basis."""

from ._basis import Basis, BasisStatus
from ._linprog import linprog
from ._problem import Problem
from ._result import Progress, Result, Sensitivity

__all__ = [
    "Basis",
    "BasisStatus",
    "Problem",
    "Progress",
    "Result",
    "Sensitivity",
    "linprog",
]
