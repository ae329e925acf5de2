"""The simplex methods, and the check of their verdicts. The vector kernels are in csrc/simplex/."""

from ._basis import Basis, BasisStatus
from ._confirm import crossed_bounds
from ._driver import METHODS, minimize
from ._method import INFINITE_BOUND, Claim, Monitor, Options
from ._precise import Precise, dot, precise, product, transposed_product
