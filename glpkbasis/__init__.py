"""A sparse LU factorization that follows its matrix through changes. Start with `factorize`."""

from . import tuniev
from ._csc import CSC
from ._errors import SingularMatrixError
from ._factorization import Factorization, Stats, factorize
from .lp import Problem, linprog, read_mps, verify

__version__ = "0.1.0"

__all__ = [
    "CSC",
    "Factorization",
    "Problem",
    "SingularMatrixError",
    "Stats",
    "factorize",
    "linprog",
    "read_mps",
    "tuniev",
    "verify",
]

# Pickles and tracebacks name these classes by their public path.
for _class in (CSC, Factorization, SingularMatrixError, Stats):
    _class.__module__ = __name__
