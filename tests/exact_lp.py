"""Linear programs in exact fractions, whose numbers neither overflow nor round."""

from fractions import Fraction
from functools import cache
from math import inf, ulp

OPTIMAL, INFEASIBLE, UNBOUNDED, GAVE_UP = 0, 2, 3, 4
# What `judge` allows a value or a reduced cost: a tolerance, and a share of the terms of its sum.
TOLERANCE, ROUNDING = Fraction(1, 10**7), Fraction(1, 10**11)
EPSILON = Fraction(1, 2**52)


def rational(values):
    """A vector as a list of fractions. Infinities stay as they are."""
    return [value if value in (inf, -inf) else Fraction(value) for value in map(float, values)]


def dot(u, v, rounding=ROUNDING):
    """The product, and the error that rounding may give it."""
    terms = [a * b for a, b in zip(rational(u), rational(v), strict=True)]
    return sum(terms), rounding * sum(map(abs, terms))


def judge(problem, status, fun, x, y):
    """Fails on a wrong result for the arguments of `minimize`, where y holds the duals of the rows.

    Returns "exact" for the exact verdict and optimum, and "gave up". It returns "within tolerance" for
    another optimum that x and y prove, as when the only cost that leads further is 1e-200.
    """
    if status == GAVE_UP:
        return "gave up"
    exact_status, optimum = minimize(*problem)
    if status != OPTIMAL:
        assert status == exact_status
        return "exact"
    _assert_optimal(*problem, x, y)
    value, error = dot(problem[0], x)
    error += Fraction(ulp(0.0)) * len(x)  # Products can underflow.
    assert abs(Fraction(fun) - value) <= error
    return (
        "exact"
        if exact_status == OPTIMAL and abs(value - optimum) <= error + ROUNDING
        else "within tolerance"
    )


def _assert_optimal(c, A, row_lower, row_upper, col_lower, col_upper, x, y):
    """x is feasible, and the duals bound the objective at its value."""
    rows = [(dot(row, x), (dual, -TOLERANCE)) for row, dual in zip(A, rational(y), strict=True)]
    columns = [(dot([x[j]], [1]), dot([c[j], *A[:, j]], [1, *-y])) for j in range(len(c))]
    lowers, uppers = rational([*row_lower, *col_lower]), rational([*row_upper, *col_upper])
    gap, allowed = dot(c, x)
    for ((value, error), (dual, dual_error)), lower, upper in zip(
        rows + columns, lowers, uppers, strict=True
    ):
        assert lower <= value + error + TOLERANCE and value - error - TOLERANCE <= upper
        if abs(dual) > dual_error + TOLERANCE:
            bound = lower if dual > 0 else upper
            assert abs(bound) != inf
        else:
            bound = value
        gap -= dual * bound
        allowed += ROUNDING * abs(dual * bound)
    assert abs(gap) <= allowed + TOLERANCE


def as_arrays(problem):
    bounds = problem.row_lower, problem.row_upper, problem.col_lower, problem.col_upper
    return problem.c, problem.A.toarray(), *bounds


def compare(problem, result):
    """Compares the result of `Problem.solve` with the truth, and fails on an infeasible x.

    Returns "exact" for the true verdict and optimum, "gave up" or "wrong". It returns "near miss" for an
    optimum of a problem that is infeasible, but by less than the tolerance.
    """
    if result.status == GAVE_UP:
        return "gave up"
    status, optimum = minimize(*as_arrays(problem))
    if result.status != OPTIMAL:
        return "exact" if result.status == status else "wrong"
    c, A, row_lower, row_upper, col_lower, col_upper = as_arrays(problem)
    assert (col_lower <= result.x).all() and (result.x <= col_upper).all()
    for row, lower, upper in zip(A, rational(row_lower), rational(row_upper), strict=True):
        value, error = dot(row, result.x, EPSILON)
        margin = TOLERANCE + error
        assert lower <= value + margin and value - margin <= upper
    fun, (value, size), underflow = Fraction(result.fun), dot(c, result.x, 1), Fraction(ulp(0.0))
    assert abs(fun - value) <= EPSILON * size + underflow * (1 + sum(map(abs, rational(c))))
    if status == INFEASIBLE:
        return "near miss"
    close = (
        status == OPTIMAL
        and abs(fun - optimum) <= TOLERANCE * max(abs(optimum), min(size, 1) / 10**5) + underflow
    )
    return "exact" if close else "wrong"


def minimize(c, A, *bounds):
    """The status, and the optimum or None. The bounds are in the order of `Problem`'s."""
    return _minimize(tuple(c), tuple(map(tuple, A)), *map(tuple, bounds))


@cache
def _minimize(c, A, row_lower, row_upper, col_lower, col_upper):
    """Each variable is the difference of two that are not negative."""
    n = len(c)
    rows = [*map(rational, A), *(rational(k == j for k in range(n)) for j in range(n))]
    lower, upper = rational([*row_lower, *col_lower]), rational([*row_upper, *col_upper])
    at_most = [
        ([sign * a for a in row] + [-sign * a for a in row], sign * bound)
        for row, *bounds in zip(rows, lower, upper, strict=True)
        for sign, bound in zip((-1, 1), bounds, strict=True)
        if abs(bound) != inf
    ]
    return _simplex([*rational(c), *(-cost for cost in rational(c))], at_most)


def _simplex(c, at_most):
    """Bland's rule for x >= 0. Variable 0 is taken off every row, and phase 1 brings it to zero."""
    m, n = len(at_most), 1 + len(c)
    T = [[Fraction(-1), *row, *rational(k == i for k in range(m)), b] for i, (row, b) in enumerate(at_most)]
    T += [[Fraction(0), *c, *rational([0] * (m + 1))], rational([1] + [0] * (n + m))]
    basic = list(range(n, n + m))

    def pivot(i, j):
        T[i], basic[i] = [a / T[i][j] for a in T[i]], j
        for k, row in enumerate(T):
            if k != i and row[j]:
                T[k] = [a - row[j] * b if b else a for a, b in zip(row, T[i], strict=True)]

    def reaches_optimum(objective):
        while entering := [j for j in range(1, n + m) if T[objective][j] < 0]:
            j = entering[0]
            if not (rows := [i for i in range(m) if T[i][j] > 0]):
                return False
            pivot(min(rows, key=lambda i: (T[i][-1] / T[i][j], basic[i])), j)
        return True

    if any(b < 0 for _, b in at_most):
        pivot(min(range(m), key=lambda i: T[i][-1]), 0)
        reaches_optimum(m + 1)
        if 0 in basic:  # Bland's rule lets it leave as soon as it is zero.
            return INFEASIBLE, None
    return (OPTIMAL, -T[m][-1]) if reaches_optimum(m) else (UNBOUNDED, None)
