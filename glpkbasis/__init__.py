"""A sparse LU factorization that follows its matrix through changes. Start with `factorize`."""

from . import tuniev
from ._csc import CSC
from ._errors import SingularMatrixError
from ._factorization import Factorization, Stats, factorize
from ._imports import import_ahead as _import_ahead
from ._stored import publish as _publish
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

_import_ahead()
_publish(globals())
