"""A sparse LU factorization that follows its matrix through changes. Start with `factorize`."""

from ._base import import_ahead as _import_ahead
from ._base import publish as _publish
from ._binding import SingularMatrixError
from ._factorization import Factorization, Stats, factorize
from ._inverse import Inverse
from ._rank import Rank, rank
from ._sparse import CSC

# isort: split
# These build on the names above.
from . import tuniev
from ._aliases import install_aliases as _install_aliases
from ._scipy import SuperLU, factorized, splu, spsolve
from .lp import Problem, linprog, read_mps, verify

__version__ = "0.1.0"

__all__ = [
    "CSC",
    "Factorization",
    "Inverse",
    "Problem",
    "Rank",
    "SingularMatrixError",
    "Stats",
    "SuperLU",
    "factorize",
    "factorized",
    "linprog",
    "rank",
    "read_mps",
    "splu",
    "spsolve",
    "tuniev",
    "verify",
]

_import_ahead()
_install_aliases()
_publish(globals())
