"""The simplex methods, and the check of their verdicts. The vector kernels are in csrc/simplex/."""

from ._basis import Basis, BasisStatus
from ._confirm import crossed_bounds, objection
from ._driver import METHODS
from ._method import INFINITE_BOUND, Claim, Method, Monitor, Options
