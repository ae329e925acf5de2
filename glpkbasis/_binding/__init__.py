"""The C library's `gb_factor` as a Python object, with its options and errors."""

from ._errors import SingularMatrixError, defect, raise_status
from ._generalized_lu import generalized_lu
from ._handle import ComplexSide, Handle
from ._library import library_for
from ._normal import NormalEquations, tall_copy
from ._options import METHODS, Options, checked_options
from ._rook import checked_tolerance, null_basis, pivot_block, skeleton
