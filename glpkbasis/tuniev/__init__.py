"""Elimination with a pivot vector in place of a pivot entry, and what follows from it.

The methods are from A. D. Tuniev and A. S. Tuniev, "On a method of inverting rectangular matrices and its
application" (1986).
"""

from .._base import publish as _publish
from ._elimination import Elimination, eliminate, solve
from ._inverse import SemiInverse, inverse
from ._lu import GeneralizedLU, lu
from ._null_space import null_space
from ._optimality import Optimality, check_optimality
from ._simplex import SimplexResult, SimplexStep, simplex
from ._system import InconsistentSystemError

__all__ = [
    "Elimination",
    "GeneralizedLU",
    "InconsistentSystemError",
    "Optimality",
    "SemiInverse",
    "SimplexResult",
    "SimplexStep",
    "check_optimality",
    "eliminate",
    "inverse",
    "lu",
    "null_space",
    "simplex",
    "solve",
]

_publish(globals())
