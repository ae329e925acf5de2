from collections import Counter
from itertools import combinations

import numpy as np
import pytest
import scipy.optimize
from numpy.linalg import norm
from numpy.testing import assert_allclose

from glpkbasis import tuniev
from tests.exact_lp import judge

from .cases import both_forms

every_width = pytest.mark.parametrize("width", [1, 2, 4, "all"])
both_directions = pytest.mark.parametrize("dual", [False, True], ids=["primal", "dual"])


class PaperTableau:
    """The full tableau of section 3.2, with the estimates as its last row and b as its last column."""

    def __init__(self, c, A, b):
        m, n = A.shape
        self.T = np.block([[A, b[:, None]], [-c, 0]])
        self.D = np.eye(m, n, n - m)

    def primal_pivot(self, width):
        estimates, t = self.T[-1, :-1], self.T[:-1, -1]
        K = [j for j in np.argsort(estimates) if estimates[j] < -1e-9][:width]
        P = np.zeros_like(self.D)
        P[:, K] = np.where(self.T[:-1, K] > 1e-10, self.T[:-1, K], 0)
        f = min(np.flatnonzero(P.any(axis=1)), key=lambda i: t[i] / norm(P[i]))
        return f, P[f] / norm(P[f])

    def dual_pivot(self):
        f = np.argmin(self.T[:-1, -1])
        row = -self.T[f, :-1]
        ratios = np.where(row > 1e-10, self.T[-1, :-1] / row.clip(1e-10), np.inf)
        d = np.where(ratios <= ratios.min() + 1e-10, row, 0)
        return f, d / norm(d)

    def follow(self, step, f, d):
        """Takes this pivot, and checks that `step` reports the same."""
        pivot_row = self.T[f] / (self.T[f, :-1] @ d)
        self.T -= np.outer(self.T[:, :-1] @ d, pivot_row)
        self.T[f], self.D[f] = pivot_row, d
        assert (step.row, step.columns.tolist()) == (f, np.flatnonzero(d).tolist())
        assert_allclose(step.direction, d[d > 0], atol=1e-8)
        assert_allclose(step.x, self.D.T @ self.T[:-1, -1], atol=1e-8)
        assert step.fun == pytest.approx(self.T[-1, -1])

    def sets_overlap(self):
        return any((a * b).any() for a, b in combinations(self.D, 2))


def with_slacks(c, A):
    return np.append(c, np.zeros(len(A))), np.hstack([A, np.eye(len(A))])


def assert_proven(result, c, A, b):
    """Checks the verdict by its certificate alone."""
    if result.status == 2:
        y = result.farkas / norm(result.farkas)
        assert (A.T @ y >= -1e-9).all()
        assert b @ y < -1e-7
        return
    assert (result.x >= 0).all()
    assert_allclose(A @ result.x, b, atol=1e-7)
    if result.status == 3:
        ray = result.ray / norm(result.ray)
        assert (ray >= 0).all()
        assert norm(A @ ray) < 1e-9 < c @ ray
        return
    assert (result.status, result.success) == (0, True)
    assert_allclose(result.estimates, A.T @ result.y - c, atol=1e-9)
    assert (result.estimates >= -1e-7).all()
    assert result.fun == pytest.approx(c @ result.x) == pytest.approx(b @ result.y, abs=1e-7)


@both_forms
@every_width
def test_the_primal_method_takes_the_pivots_of_the_papers_tableau(form, width):
    overlaps = 0
    for seed in range(8):
        rng = np.random.default_rng(seed)
        units = rng.choice([0.1, 1, 10], 9)
        c, A = with_slacks(rng.uniform(1, 2, 9) * units, rng.uniform(0.1, 2, (5, 9)) * units)
        b, steps = rng.uniform(1, 2, 5), []
        result = tuniev.simplex(c, form(A), b, width=width, callback=steps.append)
        paper = PaperTableau(c, A, b)
        for step in steps[:20]:  # After 20 steps the sets may be narrowed.
            paper.follow(step, *paper.primal_pivot(None if width == "all" else width))
            overlaps += paper.sets_overlap()
        assert [step.nit for step in steps] == list(range(1, result.nit + 1))
        assert_proven(result, c, A, b)
    assert (overlaps > 0) == (width != 1)


def test_the_dual_method_takes_the_pivots_of_the_papers_tableau():
    wide = overlaps = 0
    for seed in range(8):
        rng = np.random.default_rng(seed)
        c, A = with_slacks(-np.ones(12), -(rng.random((5, 12)) < 0.4).astype(float) - np.eye(5, 12))
        b, steps = -rng.uniform(1, 2, 5), []
        result = tuniev.simplex(c, A, b, width="all", dual=True, callback=steps.append)
        paper = PaperTableau(c, A, b)
        for step in steps[:20]:
            paper.follow(step, *paper.dual_pivot())
            wide += len(step.columns) > 1
            overlaps += paper.sets_overlap()
        assert_proven(result, c, A, b)
    assert wide > 0
    assert overlaps > 0


@both_directions
@every_width
def test_degenerate_problems_without_a_start_get_the_verdict_of_highs(dual, width):
    rng = np.random.default_rng(1)
    verdicts = set()
    for _ in range(80):
        m, n = rng.integers(1, 9), rng.integers(1, 16)
        A = rng.integers(-2, 3, (m, n)) * (rng.random((m, n)) < 0.6)
        A = rng.permutation(np.vstack([A, rng.integers(-1, 2, (2, m)) @ A]))
        b = A @ (rng.integers(0, 3, n) * (rng.random(n) < 0.4)) + (rng.random(m + 2) < 0.03)
        c = rng.integers(-3, 2, n)
        result = tuniev.simplex(c, A, b, width=width, dual=dual)
        reference = scipy.optimize.linprog(-c, A_eq=A, b_eq=b, options={"presolve": False})
        assert result.status == reference.status
        assert_proven(result, c, A, b)
        verdicts.add(result.status)
    assert verdicts == {0, 2, 3}


CYCLING = {
    "Beale": ([0.75, -20, 0.5, -6], [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]], [0, 0, 1], 1.25),
    "Kuhn": ([2, 3, -1, -12], [[-2, -9, 1, 9], [1 / 3, 1, -1 / 3, -2], [2, 3, -1, -12]], [0, 0, 2], 2),
}


@every_width
@pytest.mark.parametrize("name", CYCLING)
def test_cycling_examples_and_their_duals_end_at_the_optimum(name, width):
    c, A, b, optimum = (np.array(part, float) for part in CYCLING[name])
    assert tuniev.simplex(*with_slacks(c, A), b, width=width).fun == pytest.approx(optimum)
    assert tuniev.simplex(*with_slacks(-b, -A.T), -c, width=width, dual=True).fun == pytest.approx(-optimum)


@both_directions
@every_width
def test_a_highly_degenerate_assignment_problem(dual, width):
    gain = np.random.default_rng(2).integers(0, 4, (12, 12))
    A = np.vstack([np.kron(np.eye(12), np.ones(12)), np.kron(np.ones(12), np.eye(12))])
    result = tuniev.simplex(gain.ravel(), A, np.ones(24), width=width, dual=dual)
    assert result.fun == pytest.approx(gain[scipy.optimize.linear_sum_assignment(gain, True)].sum())


def test_width_one_visits_every_vertex_of_the_klee_minty_cube():
    k = np.arange(8)
    A = np.tril(2.0 ** (k[:, None] - k + 1), -1) + np.eye(8)
    result = tuniev.simplex(*with_slacks(2.0 ** k[::-1], A), 5.0 ** (k + 1), width=1)
    assert (result.nit, result.fun) == (255, pytest.approx(5**8))


@both_directions
def test_badly_scaled_rows_and_columns_keep_the_optimum(dual):
    rng = np.random.default_rng(3)
    for _ in range(10):
        A = rng.standard_normal((8, 20))
        b, c = A @ rng.random(20), A.T @ rng.standard_normal(8) - rng.random(20)
        rows, columns = 10.0 ** rng.integers(-9, 10, (8, 1)), 10.0 ** rng.integers(-6, 7, 20)
        result = tuniev.simplex(c * columns * 1e-12, A * rows * columns, b * rows[:, 0], dual=dual)
        assert result.fun * 1e12 == pytest.approx(-scipy.optimize.linprog(-c, A_eq=A, b_eq=b).fun)


@pytest.mark.parametrize(("seed", "dual"), [(52, False), (67, True)])
def test_wide_steps_that_creep_to_the_tolerance_do_not_end_in_a_false_verdict(seed, dual):
    """Dependent rows and a feasible set without interior: these seeds make W very ill conditioned."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 25), rng.integers(1, 50)
    A = rng.integers(-3, 4, (m, n)) if seed % 2 else rng.standard_normal((m, n))
    A = A * (rng.random((m, n)) < rng.uniform(0.1, 1))
    A = rng.permutation(np.vstack([A, rng.integers(-1, 2, (2, m)) @ A]))
    b = A @ (rng.integers(0, 3, n) * (rng.random(n) < 0.4)) + (rng.random(m + 2) < 0.01)
    c = A.T @ rng.integers(-2, 3, m + 2) - rng.integers(0, 3, n) + 3 * (rng.random(n) < 0.03)
    rows, columns = 10 ** rng.uniform(-3, 3, m + 2), 10 ** rng.uniform(-3, 3, n)
    result = tuniev.simplex(c * columns, A * rows[:, None] * columns, b * rows, width="all", dual=dual)
    assert result.fun == pytest.approx(-scipy.optimize.linprog(-c, A_eq=A, b_eq=b).fun)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("size", "least_exact", "most_give_ups"),
    [(1e-320, 11, 16), (1e-200, 23, 2), (1e200, 8, 22), (1e308, 5, 25)],
)
def test_extreme_numbers_get_the_exact_verdict_or_none(size, least_exact, most_give_ups):
    """The counts, of 30 problems, leave room for two that rounding decides otherwise on another machine."""
    rng, outcomes = np.random.default_rng(4), Counter()
    for _ in range(30):
        c, A, b = (
            np.where(rng.random(shape) < 0.3, size, rng.integers(-2, 4, shape)) for shape in (6, (3, 6), 3)
        )
        result = tuniev.simplex(c, A, b)
        fun, y = (-result.fun, -result.y) if result.success else (None, None)
        outcomes[judge((-c, A, b, b, [0] * 6, [np.inf] * 6), result.status, fun, result.x, y)] += 1
    assert outcomes["exact"] >= least_exact and outcomes["gave up"] <= most_give_ups, outcomes


def random_program(seed):
    rng = np.random.default_rng(seed)
    return *with_slacks(rng.uniform(1, 2, 12), rng.uniform(0.1, 2, (6, 12))), rng.uniform(1, 2, 6)


def test_a_callable_width_chooses_the_columns_of_each_step():
    c, A, b = random_program(5)
    offers, steps = [], []

    def worst_two(columns, estimates):
        offers.append((columns, estimates))
        return columns[-2:]

    assert_proven(tuniev.simplex(c, A, b, width=worst_two, callback=steps.append), c, A, b)
    assert offers[0][0].tolist() == np.argsort(-c)[:12].tolist()
    assert_allclose(offers[0][1], -c[offers[0][0]])
    assert set(steps[0].columns) == set(offers[0][0][-2:])
    best_three = tuniev.simplex(c, A, b, width=lambda columns, _: columns[:3])
    assert best_three.nit == tuniev.simplex(c, A, b, width=3).nit


@both_directions
@pytest.mark.parametrize(
    ("rule", "width"),
    [
        (lambda columns, _: columns[0], 1),
        (lambda columns, _: set(columns[:2].tolist()), 2),
        (lambda columns, _: (j for j in columns[:2]), 2),
        (lambda columns, _: np.arange(len(columns)) < 3, 3),
        (lambda columns, _: [k < 3 for k in range(len(columns))], 3),
        (lambda *_: slice(3), 3),
        (lambda *_: "all", "all"),
    ],
)
def test_a_callable_width_may_spell_its_choice_in_any_usual_way(dual, rule, width):
    c, A, b = random_program(5)
    found, expected = [], []
    assert_proven(tuniev.simplex(c, A, b, width=rule, dual=dual, callback=found.append), c, A, b)
    tuniev.simplex(c, A, b, width=width, dual=dual, callback=expected.append)
    assert [step.columns.tolist() for step in found] == [step.columns.tolist() for step in expected]


@both_directions
@pytest.mark.parametrize("width", [1, 4])
def test_scfint_takes_the_steps_of_the_default(dual, width):
    c, A, b = random_program(6)
    expected, found = (
        tuniev.simplex(c, A, b, width=width, dual=dual, basis=kind) for kind in ("auto", "scfint")
    )
    assert_proven(found, c, A, b)
    assert found.nit == expected.nit
    assert_allclose(found.x, expected.x, atol=1e-10)


def test_the_optimum_need_not_be_a_vertex():
    assert_allclose(tuniev.simplex([1, 1, 0], [[1, 1, 1]], [2]).x, [1, 1, 0])


@both_directions
def test_problems_without_rows_or_columns(dual):
    def status(c, shape, b):
        return tuniev.simplex(c, np.zeros(shape), b, dual=dual).status

    assert [status([-1, 0], (0, 2), []), status([-1, 1], (0, 2), [])] == [0, 3]
    assert [status([], (1, 0), [0]), status([], (1, 0), [1]), status([], (0, 0), [])] == [0, 2, 0]


def test_the_callback_can_stop_the_method():
    def stop(step):
        raise StopIteration

    result = tuniev.simplex(*with_slacks([2, 1], np.eye(2)), [3, 4], width=1, callback=stop)
    assert (result.status, result.success, result.nit, result.fun) == (1, False, 1, 6)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"c": [1]}, ValueError, "c must be"),
        ({"c": [1, np.nan]}, ValueError, r"c\[1\]"),
        ({"b": [1, 2]}, ValueError, "b must be"),
        ({"width": 0}, ValueError, "width"),
        ({"width": "some"}, ValueError, "width"),
        ({"width": 2.5}, TypeError, "width"),
        ({"width": lambda *_: [], "c": [1, 1, 0], "A": [[1, 1, 1]]}, ValueError, "no column"),
        ({"width": lambda *_: 2, "c": [1, 1, 0], "A": [[1, 1, 1]]}, ValueError, "2, which does not qualify"),
        ({"width": lambda *_: 4, "c": [1, 1, 0], "A": [[1, 1, 1]]}, IndexError, "not a count"),
        ({"width": lambda *_: [True], "c": [1, 1, 0], "A": [[1, 1, 1]]}, ValueError, "mask of shape"),
        ({"width": lambda *_: None, "c": [1, 1, 0], "A": [[1, 1, 1]]}, TypeError, "list of columns"),
        ({"width": lambda step: 2}, TypeError, "must take two arguments"),
        ({"basis": "lu"}, ValueError, "basis"),
        ({"callback": 1}, TypeError, "callback"),
    ],
)
def test_bad_arguments_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        tuniev.simplex(**({"c": [1, 1], "A": [[1, 1]], "b": [1]} | arguments))
