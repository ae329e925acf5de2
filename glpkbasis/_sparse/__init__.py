"""The sparse matrix type, with its conversions, products and scaling."""

from ._balancing import NOISE, balanced_orders, is_noise
from ._csc import CSC, as_csc, check_shape, compressed, entry_columns, from_entries, is_ready_for_c, is_sparse
from ._groups import largest_by, sum_by
from ._matrix import EPS, Matrix, Sparse, Vector, public
from ._products import times, transposed_times
from ._scaling import (
    Exponents,
    balance,
    exponent,
    in_range,
    length,
    row_lengths,
    scale_rows,
    typical,
    unit_rows,
)
from ._vectors import as_entries, as_right_sides, pair_entries
