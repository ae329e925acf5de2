"""The scaled problem and its basis: the memory behind tableau.h, and the way back to the user's units."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base import Floats, ffi, lib
from ..._binding import Handle, Options, raise_status
from ..._sparse import CSC, entry_columns
from ._basis import Basis, BasisStatus
from ._confirm import Checker
from ._precise import Precise, precise, room_for_sums
from ._scaling import Scaling

AT_LOWER, AT_UPPER = lib.GBI_LP_AT_LOWER, lib.GBI_LP_AT_UPPER
FIXED, FREE, BASIC = lib.GBI_LP_FIXED, lib.GBI_LP_FREE, lib.GBI_LP_BASIC

_C_TYPES = {"d": "double[]", "i": "int[]", "b": "signed char[]"}


class Breakdown(ArithmeticError):
    """The numbers have become useless."""


def check(status: int) -> None:
    """Raises what a status of the C library calls for."""
    if status == lib.GB_SINGULAR:
        raise Breakdown("the basis became singular")
    if status == lib.GB_INVALID:
        raise Breakdown("the numbers overflowed")
    if status != lib.GB_OK:
        raise_status(status)


def _pointer(array: NDArray[Any]) -> Any:
    return ffi.from_buffer(_C_TYPES[array.dtype.char], array)


class Tableau:
    """min cost' value with [A I] value = 0 and lower <= value <= upper; value is x, then -A x.

    `state` is the C structure. It shares the arrays, which are therefore only ever changed in place.
    The methods perturb `cost`, `lower` and `upper`, whose true values are kept beside them. Those are the
    problem's own, until a zoom replaces them.
    """

    def __init__(self, checker: Checker, scaling: Scaling, basis: Basis | None) -> None:
        self.checker, self.scaling, problem = checker, scaling, checker.problem
        self.m, self.n = m, n = problem.shape
        size = m + n
        if problem.A.data.size + size > lib.GB_MAX_NONZEROS or m > lib.GB_MAX_ORDER:
            raise ValueError(
                f"the problem is too large: the limits are {lib.GB_MAX_ORDER} rows, and "
                f"{lib.GB_MAX_NONZEROS} rows, columns and non-zeros together"
            )
        self.true_cost = np.concatenate([problem.c * scaling.column * scaling.cost, np.zeros(m)])
        self.true_lower = np.concatenate(
            [problem.col_lower / scaling.column, -problem.row_upper * scaling.row]
        )
        self.true_upper = np.concatenate(
            [problem.col_upper / scaling.column, -problem.row_lower * scaling.row]
        )
        self.problem_cost = self.true_cost
        self.problem_lower, self.problem_upper = self.true_lower, self.true_upper

        self.state = state = ffi.new("gbi_lp_tableau *", {"m": m, "size": size})
        state.primal_tolerance = checker.row_tolerance
        state.dual_tolerance = checker.options.dual_feasibility_tolerance
        self._owned: list[object] = []
        self.cost = self._share(state, "cost", self.true_cost.copy())
        self.lower = self._share(state, "lower", self.true_lower.copy())
        self.upper = self._share(state, "upper", self.true_upper.copy())
        self.value = self._share(state, "value", np.zeros(size))
        self.reduced = self._share(state, "reduced", np.zeros(size))
        self.weight = self._share(state, "weight", np.ones(size))
        self.jitter = self._share(state, "jitter", 1.0 + np.random.default_rng(0).random(size))
        self.place = self._share(state, "place", np.zeros(size, np.int8))
        self.reference = self._share(state, "reference", np.zeros(size, np.int8))
        self.basic = self._share(state, "basic", np.zeros(m, np.intc))
        self._share_matrix()
        self._share_workspace()
        self._start_from(basis)

    def _share(self, structure: Any, field: str, array: NDArray[Any]) -> NDArray[Any]:
        self._owned.append(array)
        setattr(structure, field, _pointer(array))
        return array

    def _share_matrix(self) -> None:
        A, m, state = self.checker.problem.A, self.m, self.state
        scaled = A.data * self.scaling.row[A.indices] * self.scaling.column[entry_columns(A)]
        start = np.concatenate([A.indptr, A.data.size + np.arange(1, m + 1)], dtype=np.intc)
        self._start = self._share(state.by_column, "start", start)
        self._index = self._share(
            state.by_column, "index", np.concatenate([A.indices, np.arange(m)], dtype=np.intc)
        )
        self._entry = self._share(state.by_column, "value", np.concatenate([scaled, np.ones(m)]))
        self.matrix = CSC(self._start, self._index, self._entry, (m, m + self.n))
        self._share(state.by_row, "start", np.bincount(self._index + 1, minlength=1).cumsum(dtype=np.intc))
        self._share(state.by_row, "index", np.zeros(len(self._index) + lib.GBI_LP_GROUP, np.intc))
        self._share(state.by_row, "value", np.zeros(len(self._entry) + lib.GBI_LP_GROUP))
        self._share(state, "row_split", np.empty(m, np.intc))
        self._share(state, "behind_split", np.full(m + self.n, -1, np.int8))

    def _share_workspace(self) -> None:
        state, size = self.state, len(self.value)
        blocks = size // lib.GBI_LP_BLOCK + 1
        self._merit = self._share(state.ranking, "merit", np.zeros(blocks * lib.GBI_LP_BLOCK))
        self._share(state.ranking, "best", np.zeros(blocks))
        self._share(state.ranking, "leader", np.zeros(blocks, np.intc))
        self._share(state.row, "index", np.empty(size + 1, np.intc))
        self._share(state.row, "value", np.empty(size + 1))
        self._share(state, "scratch", np.zeros(size + 1))
        _, self._sums = room_for_sums(self.m)
        state.breakpoints = breakpoints = ffi.new("gbi_lp_breakpoint[]", size + self.m)
        self._owned.append(breakpoints)
        for field in ("inverse_row", "column", "overlap", "change"):
            vector = ffi.gc(ffi.new("gb_vector *"), lib.gb_vector_free)
            check(lib.gb_vector_init(vector, self.m))
            setattr(state, field, vector)
            self._owned.append(vector)
        state.factor = self.factor = Handle.empty(Options(repair=True)).pointer

    def _start_from(self, basis: Basis | None) -> None:
        n = self.n
        if basis is None:
            basic = n + np.arange(self.m)
            prefer_upper = np.abs(self.upper) < np.abs(self.lower)
        else:
            statuses = np.concatenate([basis.col_status, basis.row_status])
            basic = np.flatnonzero(statuses == BasisStatus.BASIC)[::-1][: self.m]
            prefer_upper = np.concatenate(
                [statuses[:n] == BasisStatus.UPPER, statuses[n:] == BasisStatus.LOWER]
            )
        self.place[:] = np.where(prefer_upper, AT_UPPER, AT_LOWER)
        self.factorize(basic)

    def factorize(self, basic: NDArray[np.integer]) -> None:
        """Makes these variables basic. Those of I stand in for any that are missing or dependent."""
        start, count = np.zeros(self.m + 1, np.intc), len(basic)
        lengths = self._start[basic + 1] - self._start[basic]
        start[1 : count + 1] = lengths
        start = start.cumsum(dtype=np.intc)
        entries = np.repeat(self._start[basic] - start[:count], lengths) + np.arange(start[-1])
        columns = map(_pointer, (start, self._index[entries], self._entry[entries]))
        check(lib.gb_set_matrix(self.factor, self.m, *columns))

        self.basic[:count] = basic
        defect = lib.gb_get_defect(self.factor)
        for k in range(defect.count):
            self.basic[defect.columns[k]] = self.n + defect.rows[k]
        self.rest_at_bounds(self.place == AT_UPPER)

    def has_updates(self) -> bool:
        """Whether the factors are updated ones."""
        return bool(lib.gb_get_stats(self.factor).pending_updates)

    def rest_at_bounds(self, prefer_upper: NDArray[np.bool_]) -> None:
        """Puts each non-basic variable on a bound that it has, or at zero. Basic values become stale."""
        lib.gbi_lp_rest_at_bounds(self.state, _pointer(prefer_upper.view(np.int8)))

    def restore(self) -> None:
        """Takes back all perturbations, and computes the basic solution as accurately as can be."""
        self.cost[:], self.lower[:], self.upper[:] = self.true_cost, self.true_lower, self.true_upper
        self.rest_at_bounds(self.place == AT_UPPER)
        self.complete(self.value, refine=True)
        self.compute_reduced(refine=True)

    def complete(self, value: Floats, *, refine: bool = False) -> Floats:
        """Sets the basic entries of `value` from the others."""
        value[self.basic] = 0.0
        for _ in range(1 + refine):
            check(lib.gbi_lp_correct_values(self.state, _pointer(value)))
        return value

    def duals(self, cost: Floats, *, refine: bool = False) -> Floats:
        """The y with B' y = cost[basic]."""
        y = np.zeros(self.m)
        for _ in range(1 + refine):
            check(lib.gbi_lp_correct_duals(self.state, _pointer(cost), _pointer(y)))
        return y

    def precise_values(self, value: Floats) -> tuple[Precise, Floats]:
        """`value` completed in twice the precision, and the reach of its entries as in precise.h."""
        full, reach = precise(value), np.zeros(len(value))
        full[0, self.basic] = 0.0
        check(lib.gbi_lp_precise_values(self.state, _pointer(full), _pointer(reach), self._sums))
        return full, reach

    def precise_duals(self, cost: Floats) -> tuple[Precise, Floats]:
        """The same for `duals`."""
        y, reach = np.zeros((2, self.m)), np.zeros(self.m)
        check(lib.gbi_lp_precise_duals(self.state, *map(_pointer, (cost, y, reach)), self._sums))
        return y, reach

    def compute_reduced(self, *, refine: bool = False) -> None:
        lib.gbi_lp_compute_reduced(self.state, _pointer(self.duals(self.cost, refine=refine)))

    def start_ranking(self, count: int) -> None:
        """Prepares pricing among `count` candidates, all of weight 1."""
        self.state.ranking.blocks = count // lib.GBI_LP_BLOCK + 1
        self._merit[:] = 0.0
        self.weight[:] = 1.0

    def primal_infeasibility(self) -> Floats:
        """By variable: 1 above its bounds, -1 below them, otherwise 0."""
        tolerance = self.state.primal_tolerance
        above, below = self.value > self.upper + tolerance, self.value < self.lower - tolerance
        return np.subtract(above, below, dtype=np.float64) * (self.place == BASIC)

    def dual_infeasibility(self) -> NDArray[np.bool_]:
        """By variable: whether its moving would lower the objective."""
        gain = np.where(self.place == FREE, np.abs(self.reduced), -self.place * self.reduced)
        return np.greater(gain, self.state.dual_tolerance)

    def resting(self) -> Floats:
        """The non-basic values under the problem's bounds, whatever bounds are in force."""
        lower, upper = self.problem_lower, self.problem_upper
        at_upper = np.isfinite(upper) & ((self.place == AT_UPPER) | np.isinf(lower))
        return np.where(at_upper, upper, np.where(np.isinf(lower), 0.0, lower))

    def point(self) -> Floats:
        """The x of the basis, in the user's units."""
        return self.complete(self.resting(), refine=True)[: self.n] * self.scaling.column

    def basis(self) -> Basis:
        """The basis in the user's terms; call `restore` first."""
        statuses = np.empty(5, np.int8)
        statuses[[FIXED, FREE, BASIC]] = BasisStatus.FIXED, BasisStatus.FREE, BasisStatus.BASIC
        statuses[[AT_LOWER, AT_UPPER]] = BasisStatus.LOWER, BasisStatus.UPPER
        columns = statuses[self.place[: self.n]]
        statuses[[AT_LOWER, AT_UPPER]] = BasisStatus.UPPER, BasisStatus.LOWER
        return Basis(columns, statuses[self.place[self.n :]])
