"""The extended simplex method and its pseudo-basis, for `tuniev` and for `lp`."""

from ._program import Program, Stuck
from ._pseudo_basis import Engine, PseudoBasis, unit
from ._solver import Outcome, Solver, columns_per_step
from ._steps import Chooser
from ._tuning import ROUNDING, TOLERANCE
