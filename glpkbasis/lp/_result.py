"""What a solve returns, and what it shows to a callback."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from .._base import Floats, Stored
from ._simplex import Basis


@dataclass(eq=False, repr=False)
class _Record(Stored, Mapping[str, Any]):
    """Fields that read as attributes or as keys, like those of SciPy's `OptimizeResult`."""

    def __getitem__(self, key: str) -> Any:
        if key not in self.__dataclass_fields__:
            raise KeyError(key)
        return getattr(self, key)

    def __iter__(self) -> Iterator[str]:
        return (field.name for field in fields(self))

    def __len__(self) -> int:
        return len(fields(self))

    def __eq__(self, other: object) -> bool:
        return self is other

    def __repr__(self) -> str:
        width = max(map(len, self))
        indent = "\n" + " " * (width + 2)
        with np.printoptions(threshold=8, precision=6):
            return "\n".join(
                f"{key:>{width}}: " + str(value).replace("\n", indent) for key, value in self.items()
            )


@dataclass(eq=False, repr=False)
class Sensitivity(_Record):
    """For one kind of constraint: its distance from the bound, and d fun / d bound at an optimum."""

    residual: Floats | None = None
    marginals: Floats | None = None


@dataclass(eq=False, repr=False)
class Result(_Record):
    """The fields of `scipy.optimize.linprog`'s result, and the evidence for the verdict.

    `status` is 0 (optimal), 1 (stopped early), 2 (infeasible), 3 (unbounded) or 4 (no verdict could be
    confirmed). Under 1 and 4, `x` is the last point, which need not be feasible; under 2 and 3 it is None.

    `row_activity` is A x. At an optimum, `row_duals` and `reduced_costs` are the derivatives of `fun` by
    the active bound of each row and column, so that c = A' row_duals + reduced_costs.

    `farkas` is a vector y, positive where it takes a row's upper bound and negative where it takes the
    lower, such that y' A x exceeds the same sum of row bounds for every x within the column bounds.
    `ray` is a direction along which `ray_origin` stays feasible while the objective improves for ever.
    """

    message: str
    success: bool
    status: int
    nit: int
    ineqlin: Sensitivity
    eqlin: Sensitivity
    lower: Sensitivity
    upper: Sensitivity
    fun: float | None = None
    x: Floats | None = None
    slack: Floats | None = None
    con: Floats | None = None
    row_activity: Floats | None = None
    row_duals: Floats | None = None
    reduced_costs: Floats | None = None
    basis: Basis | None = None
    farkas: Floats | None = None
    ray: Floats | None = None
    ray_origin: Floats | None = None
    crossover_nit: int = 0


@dataclass(eq=False, repr=False)
class Progress(_Record):
    """The argument of a callback, with SciPy's fields. `x` need not be feasible.

    `phase` is 1 while the method looks for a feasible start (for the dual method, a dual feasible one)
    and 2 afterwards.
    """

    nit: int
    phase: int
    fun: float
    x: Floats
    slack: Floats
    con: Floats
    status: int = 0
    success: bool = False
    message: str = ""
