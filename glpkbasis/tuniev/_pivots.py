"""The `pivots` argument: which columns of a reduced row make up its pivot vector."""

from collections.abc import Callable, Iterable
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._base import Floats, Indices
from .._sparse import EPS, Vector, length
from ._arguments import as_columns

Pivots = str | int | Iterable[ArrayLike] | Callable[[int, Floats], ArrayLike]


class Pivot(NamedTuple):
    """A set K, and the reduced row on K at length 1."""

    columns: Indices
    direction: Vector


class PivotRule:
    """Chooses the pivot of each independent row of a matrix of the given shape."""

    def __init__(self, pivots: Pivots, shape: tuple[int, ...]) -> None:
        self._rows, n = shape
        self.every_column = np.arange(n)
        self.every_column.flags.writeable = False
        self._width = n
        self._sets: list[Indices] | None = None
        self._callable = None
        self.full = isinstance(pivots, str) and pivots == "all"
        if callable(pivots):
            self._callable = pivots
        elif isinstance(pivots, Integral) and not isinstance(pivots, bool):
            self._width = int(pivots)
            if self._width < 1:
                raise ValueError(f"pivots must be at least 1, not {pivots}")
        elif isinstance(pivots, Iterable) and not isinstance(pivots, str):
            self._sets = [as_columns(K, n, f"pivots[{s}]") for s, K in enumerate(pivots)]
            if len(self._sets) > self._rows:
                raise ValueError(f"pivots has {len(self._sets)} sets, but there are only {self._rows} rows")
        elif not self.full:
            kind = ValueError if isinstance(pivots, str) else TypeError
            raise kind(f"pivots must be 'all', an int, a list of column lists or a callable, not {pivots!r}")
        self.named = self._sets is not None or self._callable is not None

    def choose(self, s: int, used: int, row: Vector | Floats, noise: float, exponent: int) -> Pivot:
        """The pivot of row s, which comes after `used` independent rows.

        The reduced row is `row` times 2**exponent. A part of `row` no longer than `noise` counts as zero.
        """
        row = row if isinstance(row, Vector) else Vector(self.every_column, row)
        if self.full:
            columns, part, noise = self.every_column, row, 0.0
        elif not self.named:
            part, noise = self._largest(row), 0.0
            columns = part.index
        else:
            columns = self._named(s, used, row, exponent)
            inside = np.isin(row.index, columns)
            part = Vector(row.index[inside], row.value[inside])
            noise *= max(1.0, length(row.value))
        if not (size := length(part.value)) > noise:
            raise zero_on_set(s, columns)
        return Pivot(columns, Vector(part.index, part.value / size))

    def _largest(self, row: Vector) -> Vector:
        """Among equals the first ones win. An entry that would vanish beside the largest is left out."""
        size = np.abs(row.value)
        cut = np.partition(size, -self._width)[-self._width] if len(size) > self._width else 0.0
        (chosen,) = (size >= cut).nonzero()
        if len(chosen) > self._width:
            chosen = np.sort(chosen[np.argsort(-size[chosen], kind="stable")[: self._width]])
        size = size[chosen]
        chosen = chosen[size > EPS * size.max(initial=0.0)]
        return Vector(row.index[chosen], row.value[chosen])

    def _named(self, s: int, used: int, row: Vector, exponent: int) -> Indices:
        n = len(self.every_column)
        if self._callable is not None:
            chosen: Any = self._callable(s, np.ldexp(row.dense(n), exponent))
            return as_columns(chosen, n, f"pivots({s}, row)")
        assert self._sets is not None
        if len(self._sets) == self._rows:
            return self._sets[s]
        if used == len(self._sets):
            raise ValueError(f"pivots has {used} sets, so none is left for row {s}")
        return self._sets[used]


def zero_on_set(s: int, columns: Indices) -> ValueError:
    shown = np.array2string(columns, separator=", ", threshold=8)
    return ValueError(f"row {s}, once reduced, is zero on its set of columns {shown}; choose other columns")
