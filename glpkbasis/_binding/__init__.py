"""The C library's `gb_factor` as a Python object, with its options and errors."""

from ._errors import SingularMatrixError, defect, raise_status
from ._handle import ComplexSide, Handle
from ._library import library_for
from ._normal import NormalEquations
from ._options import METHODS, Options, checked_options
from ._rook import checked_tolerance, null_basis, pivot_block, skeleton
