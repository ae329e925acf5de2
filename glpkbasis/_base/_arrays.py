"""Checks and converts arrays of numbers and of indices. Errors name the argument and the entry."""

import cmath
import operator
from numbers import Complex, Number, Real
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ._extension import lib

Floats = NDArray[np.float64]
Scalars = NDArray[Any]  # float64 or complex128, which is known only at run time
Ints = NDArray[np.int32]
Indices = NDArray[np.intp]

FLOAT = np.dtype(np.float64)
COMPLEX = np.dtype(np.complex128)
INT_MAX = 2**31 - 1
MAX_ENTRIES = lib.GB_MAX_NONZEROS


def entry_name(name: str, position: Any) -> str:
    """Such as A[2, 0]."""
    return f"{name}[{', '.join(map(str, position))}]" if len(position) else name


def check_entry_count(count: int, name: str) -> None:
    if count > MAX_ENTRIES:
        raise ValueError(
            f"{name} is too large: it stores {count:,} entries, and the limit is {MAX_ENTRIES:,}"
        )


def _as_array(value: Any, name: str) -> NDArray[Any]:
    if type(value) is not np.ndarray:
        if hasattr(value, "mask") and np.ma.is_masked(value):
            raise ValueError(f"{entry_name(name, np.argwhere(value.mask)[0])} is masked")
        try:
            value = np.asarray(value)
        except ValueError as error:
            raise ValueError(f"{name} is not a rectangular array of numbers") from error
    check_entry_count(value.size, name)
    return value


def as_floats(value: Any, name: str) -> Floats:
    """An array-like of real numbers as float64. It may be the caller's array, and may hold NaN."""
    return as_scalars(value, name, allow_complex=False)


def _is_complex(entry: object) -> bool:
    return isinstance(entry, Complex) and not isinstance(entry, Real)


def scalar_type(array: NDArray[Any]) -> np.dtype[Any]:
    """COMPLEX for an array of complex type, whatever its values, and otherwise FLOAT."""
    kind = array.dtype.kind
    return COMPLEX if kind == "c" or (kind == "O" and any(map(_is_complex, array.flat))) else FLOAT


def as_scalars(value: Any, name: str, *, allow_complex: bool = True) -> Scalars:
    """Like `as_floats`, but complex numbers give complex128."""
    array = _as_array(value, name)
    number = "number" if allow_complex else "real number"
    if array.dtype.kind == "O":
        for position, entry in np.ndenumerate(array):
            if not isinstance(entry, Number) or (_is_complex(entry) and not allow_complex):
                raise TypeError(f"{entry_name(name, position)} is a {type(entry).__name__}, not a {number}")
    elif array.dtype.kind == "c":
        if not allow_complex:
            raise TypeError(f"{name} is complex; only real numbers are supported")
    elif array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold {number}s, not {array.dtype.type.__name__}")
    try:
        return array.astype(scalar_type(array), copy=False)
    except OverflowError as error:
        raise ValueError(f"{name} holds a number too large for float64") from error


def check_finite(array: Scalars, name: str) -> None:
    finite = np.isfinite(array)
    if not finite.all():
        position = np.unravel_index(finite.argmin(), array.shape)
        raise ValueError(f"{entry_name(name, position)} is {array[position]}; entries must be finite")


@overload
def as_number(value: Any, name: str) -> float: ...
@overload
def as_number(value: Any, name: str, *, allow_complex: bool) -> complex: ...
def as_number(value: Any, name: str, *, allow_complex: bool = False) -> complex:
    """One finite number. A real one stays a float."""
    if isinstance(value, (float, complex) if allow_complex else float) and cmath.isfinite(value):
        return value
    array = as_scalars(value, name, allow_complex=allow_complex)
    if array.size != 1:
        raise ValueError(f"{name} must be one number, not of shape {array.shape}")
    check_finite(array, name)
    return array.item()


def as_integers(value: Any, name: str) -> NDArray[np.integer[Any]]:
    """A one-dimensional array of integers of any width. It may be the caller's array."""
    array = _as_array(value, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {array.shape}")
    if array.size == 0:
        return np.empty(0, np.int32)
    if array.dtype.kind == "O" and all(isinstance(entry, int) for entry in array):
        return _narrowed(array, name)
    if array.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integers, not {array.dtype.type.__name__}")
    return array


def _narrowed(array: NDArray[Any], name: str) -> NDArray[np.int64]:
    try:
        return array.astype(np.int64)
    except OverflowError:
        k = np.abs(array).argmax()
        raise IndexError(f"{name}[{k}] is {array[k]}, out of range") from None


def as_indices(value: Any, n: int, name: str, *, from_end: bool = True) -> Ints:
    """Positions below n, as a new int32 array. With `from_end`, negative ones count from the end."""
    array = as_integers(value, name)
    lowest = -n if from_end else 0
    least = int(array.min(initial=0))
    if array.size and (least < lowest or int(array.max()) >= n):
        k = np.flatnonzero((array < lowest) | (array >= n))[0]
        raise IndexError(f"{name}[{k}] is {array[k]}, out of range for size {n}")
    indices = array.astype(np.int32)
    if least < 0:
        indices[indices < 0] += n
    return indices


def as_integer(value: Any, name: str) -> int:
    if not isinstance(value, (bool, np.bool_)):
        try:
            return operator.index(value)
        except TypeError:
            pass
    raise TypeError(f"{name} must be an integer, not {type(value).__name__}")


def as_position(value: Any, n: int, name: str) -> int:
    """One position below n. A negative one counts from the end."""
    position = as_integer(value, name)
    if not -n <= position < n:
        raise IndexError(f"{name} is {position}, out of range for size {n}")
    return position % n
