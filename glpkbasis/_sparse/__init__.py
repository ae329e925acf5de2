"""The sparse matrix type, with its conversions, products and scaling."""

from ._csc import (
    CSC,
    MatrixLike,
    VectorLike,
    as_csc,
    check_shape,
    compressed,
    entry_columns,
    is_ready_for_c,
    is_sparse,
    times,
)
from ._groups import largest_by, sum_by
from ._matrix import EPS, Matrix, Sparse, Vector, public
from ._scaling import (
    Exponents,
    equilibrated_orders,
    exponent,
    in_range,
    is_noise,
    length,
    row_lengths,
    scale_rows,
    unit_rows,
)
from ._tuning import NOISE
from ._vectors import as_entries, as_right_sides, pair_entries
