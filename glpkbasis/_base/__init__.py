"""What every package needs: the compiled code, checks of arrays, and the support of pickles and forks."""

from ._arrays import (
    COMPLEX,
    FLOAT,
    INT_MAX,
    Floats,
    Indices,
    Ints,
    Scalars,
    as_floats,
    as_indices,
    as_integer,
    as_integers,
    as_number,
    as_position,
    as_scalars,
    check_entry_count,
    check_finite,
    scalar_type,
)
from ._cached import cached_property
from ._extension import doubles, ffi, glue, ints, lib
from ._imports import import_ahead, scipy_module
from ._status import Status
from ._stored import VERSION, Stored, check_version, publish
