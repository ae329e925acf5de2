"""A linear program max c x, A x = b, x >= 0, scaled, with a pseudo-basis and the solution that it defines."""

import numpy as np

from ..._base import Floats, Indices
from ..._sparse import NOISE, Exponents, Sparse, Vector, equilibrated_orders, is_noise, length
from ._pseudo_basis import MIXED, Engine, PseudoBasis
from ._tuning import DELIBERATE, REACH, ROUNDING, SPREAD


class Stuck(ArithmeticError):
    """The method cannot go on, for the reason given."""


class Program:
    """Everything is in scaled units, in which b >= 0. The original x is `x_units` times the scaled one.

    The unit vectors of the pseudo-basis are artificial variables, which have to end at zero and never
    return once they have left. The method works on `rhs` and `costs`, which it may shift away from b and c.
    `values` is t = inv(W) rhs, and `estimates` is A'y - costs.

    Scaling a column changes the lengths that the method compares. With `as_given` they are measured in the
    original units, through `metric`, so that scaling affects the tolerances only.
    """

    def __init__(self, c: Floats, A: Sparse, b: Floats, as_given: bool, engine: Engine = "auto") -> None:
        # As exponents, since a product of the factors may be in range where a part of it is not.
        rows, columns = (orders.round().astype(np.intc) for orders in equilibrated_orders(A, REACH))
        signs = np.where(b < 0, -1.0, 1.0)
        b_unit, c_unit = _typical(b, rows), _typical(c, columns)
        self.A = A.with_values(np.ldexp(A.data * signs[A.indices], rows[A.indices] + columns[A.owner]))
        self.b, self.c = np.ldexp(signs * b, rows - b_unit), np.ldexp(c, columns - c_unit)
        _check_range(self.b, self.c, self.A.data, 1.0 / self.A.data[~is_noise(A)])
        self.x_units, self.y_units = np.ldexp(1.0, columns + b_unit), np.ldexp(signs, rows + c_unit)
        self.metric = np.ldexp(1.0, columns) if as_given else np.ones(len(c))
        self._engine, self._c_unit = engine, c_unit
        self.sizes = abs(self.A.T)

    def start(self, columns: Indices) -> None:
        """Begins at m columns of [A | I]."""
        self.basis = PseudoBasis(self.A, columns, self._engine)
        self._forgiven = np.zeros(len(self.b))
        self.lengths = np.append(self.metric, np.ones(len(self.b)))[self.basis.columns]
        self.restore()

    def slack_columns(self, feasible: bool) -> Indices:
        """For each row a column with no other entry, by preference without cost, or else its artificial."""
        m, n = self.A.shape
        single = np.flatnonzero(np.diff(self.A.indptr) == 1)
        if feasible:
            entries = self.A.indptr[single]
            single = single[(self.A.data[entries] > 0) | (self.b[self.A.indices[entries]] == 0)]
        single = single[np.argsort(self.c[single] == 0, kind="stable")][::-1]
        rows, first = np.unique(self.A.indices[self.A.indptr[single]], return_index=True)
        columns = np.arange(n, n + m)
        columns[rows] = single[first]
        return columns

    @property
    def artificial(self) -> np.ndarray:
        """Marks the positions that hold artificial variables."""
        return self.basis.columns >= self.A.shape[1]

    @property
    def plain(self) -> Indices:
        """The columns of A that fill a position by themselves."""
        return self.basis.columns[(self.basis.columns != MIXED) & ~self.artificial]

    def infeasibilities(self) -> Floats:
        return np.where(self.artificial, np.abs(self.values), -self.values)

    def objective(self) -> float:
        return float(self._basic_costs @ self.values)

    def improving(self, tolerance: float) -> Indices:
        """The columns with negative estimates."""
        floor = tolerance + ROUNDING * (self.sizes @ np.abs(self.y))
        return np.flatnonzero(self.estimates < -floor)

    def x(self) -> Floats:
        """The current point in the original units."""
        return self.basis.expand(self.values)[: len(self.c)] * self.x_units

    def given_estimates(self, columns: Indices) -> Floats:
        """Their estimates in the units of the metric."""
        return np.ldexp(self.estimates[columns] / self.metric[columns], self._c_unit)

    def set_costs(self, costs: Floats, artificial: float = 0.0) -> None:
        self.costs = costs.copy()
        self._basic_costs = self.basis.project(np.append(costs, np.full(len(self.b), artificial)))
        self._solve()

    def restore(self) -> None:
        """Removes the shifts, but for those that only make up for rounding in b."""
        self.rhs = self.b - self._forgiven
        self.set_costs(self.c)

    def shift_estimates(self, columns: Indices, estimates: Floats | float) -> None:
        """Changes the costs of these columns so that they have the given estimates."""
        self.costs[columns] += self.estimates[columns] - estimates
        self.estimates[columns] = estimates

    def shift_value(self, position: int, for_good: bool = False) -> None:
        """Changes the right-hand side so that the value in a position is zero."""
        index, column = self.basis.extended.combine(self.basis.direction(position))
        self.rhs[index] -= self.values[position] * column
        if for_good:
            self._forgiven[index] += self.values[position] * column
        self.values[position] = 0.0

    def tableau_row(self, position: int) -> Floats:
        row = self.A.T @ self.basis.multipliers(position).dense(len(self.b))
        row[self.plain] = 0.0
        return row

    def tableau_columns(self, columns: Indices) -> Floats:
        return self.basis.solve(self.A.columns(columns).toarray())

    def direction(self, columns: Indices, entries: Floats) -> Vector:
        """The pivot vector of these entries of a tableau row, brought from the metric to scaled units."""
        weights = entries / self.metric[columns] / self.metric[columns]
        return Vector(columns, weights / length(weights))

    def replace(self, position: int, direction: Vector) -> None:
        _check_range(direction.value)
        self.basis.replace(position, direction)
        self._basic_costs[position] = self.costs[direction.index] @ direction.value
        self.lengths[position] = length(self.metric[direction.index] * direction.value)
        self._solve()

    def _solve(self) -> None:
        _check_range(self.rhs, self._basic_costs)
        self.values = self.basis.solve(self.rhs)
        self.y = self.basis.solve_transposed(self._basic_costs)
        self.estimates = self.A.T @ self.y - self.costs
        self.estimates[self.plain] = 0.0
        _check_range(self.values, self.estimates)


def _check_range(*vectors: Floats) -> None:
    if not all(np.isfinite(vector).all() for vector in vectors):
        raise Stuck("the numbers span more than the range of float64")


def _typical(values: Floats, exponents: Exponents) -> int:
    """The binary order of about the median entry of values * 2**exponents, among those that are not zero."""
    sizes, exponents = np.abs(values[values != 0]), exponents[values != 0]
    if not sizes.size:
        return 0
    orders = np.log2(sizes) + exponents
    smallest = orders[sizes >= DELIBERATE].min(initial=np.inf)
    middle = np.quantile(orders[sizes >= NOISE * sizes.max()], 0.5, method="higher")
    return int(np.floor(min(middle, smallest + np.log2(SPREAD))))
