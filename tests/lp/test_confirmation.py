"""False evidence does not pass the checks, and what cannot be confirmed ends in status 4."""

import numpy as np
import pytest
from numpy import inf, nan

from glpkbasis._base import Status
from glpkbasis.lp import Problem
from glpkbasis.lp._simplex import Claim, Options, _exact, precise
from glpkbasis.lp._simplex._confirm import Checker

# The optimum is x = (3, 1), with y = (2, -1).
PROBLEM = Problem([1, 2], [[1, 1], [1, 0]], [4, -inf], [inf, 3])


def check(problem, status, **evidence):
    claim = Claim(status, **{name: precise(np.array(vector, float)) for name, vector in evidence.items()})
    with np.errstate(all="ignore"):
        return Checker(problem, Options()).claim(claim)


def test_a_true_claim_stands():
    assert check(PROBLEM, Status.OPTIMAL, x=[3, 1], y=[2, -1])


@pytest.mark.parametrize(
    ("status", "evidence", "message"),
    [
        (Status.OPTIMAL, {"x": [3, 1 - 1e-6], "y": [2, -1]}, "row 0 is outside"),
        (Status.OPTIMAL, {"x": [5, -1], "y": [2, -1]}, "row 1 is outside"),
        (Status.OPTIMAL, {"x": [0, 4], "y": [2, 0]}, "column 0 has a reduced cost"),
        (Status.OPTIMAL, {"x": [3, 2], "y": [2, -1]}, "duality gap is 2.0"),
        (Status.OPTIMAL, {"x": [3, nan], "y": [2, -1]}, "overflowed"),
        (Status.OPTIMAL, {"x": [3, 1]}, "no evidence"),
        (Status.INFEASIBLE, {"farkas": [-1, 1]}, "does not hold column 1"),
        (Status.INFEASIBLE, {"farkas": [0, 1]}, "no gap"),
        (Status.INFEASIBLE, {"farkas": [1, 0]}, "no gap"),
        (Status.UNBOUNDED, {"x": [3, 1], "ray": [0, 1]}, "does not improve"),
        (Status.UNBOUNDED, {"x": [3, 1], "ray": [1, -1]}, "leaves the bounds of row 1"),
        (Status.UNBOUNDED, {"x": [0, 0], "ray": [0, 1]}, "row 0 is outside"),
    ],
    ids=str,
)
def test_a_false_claim_is_refused_with_the_reason(status, evidence, message):
    assert message in check(PROBLEM, status, **evidence).objection


@pytest.mark.parametrize(
    ("problem", "status", "evidence", "message"),
    [
        (Problem([0, 0], [[1, -1]], 1), Status.OPTIMAL, {"x": [1e19, 1e19], "y": [0]}, "row 0 is outside"),
        (Problem([0], [[1e-12]], 2e-12), Status.OPTIMAL, {"x": [1], "y": [0]}, "row 0 is outside"),
        (Problem([-1e-9], [[0]], col_upper=1e12), Status.OPTIMAL, {"x": [0], "y": [0]}, "duality gap"),
        (Problem([-1e-200], [[0]]), Status.OPTIMAL, {"x": [0], "y": [0]}, "reduced cost"),
        (
            Problem([-1, 0], [[1e15 + 1, -1e15]], -inf, 0),
            Status.UNBOUNDED,
            {"x": [0, 0], "ray": [1, 1]},
            "leaves",
        ),
        (
            Problem([-1, 0, 0], [[1e-19, 0.1, -0.1]], -inf, 0),
            Status.UNBOUNDED,
            {"x": [0] * 3, "ray": [1] * 3},
            "leaves",
        ),
        (
            Problem([0, 0], [[1e-12, -1e9], [0, 1]], [1, 0]),
            Status.INFEASIBLE,
            {"farkas": [-1, 0]},
            "column 0",
        ),
    ],
)
def test_no_scale_lets_false_evidence_pass(problem, status, evidence, message):
    assert message in check(problem, status, **evidence).objection


def test_what_nothing_confirms_is_status_4_with_the_reason(monkeypatch, method):
    monkeypatch.setattr(_exact, "EXACT_WORK", 0)
    result = Problem([1e-200], [[1]], row_lower=1e-200).solve(method)
    assert (result.status, result.success, result.farkas, result.ray) == (4, False, None, None)
    assert "seems optimal, but" in result.message


@pytest.mark.parametrize("noise", [1e-55, 1e-30])
def test_noise_in_a_farkas_vector_of_dependent_equations_is_no_gap(noise):
    feasible = Problem([0, 0], [[1, 1], [1, 1]], [1, 1], [1, 1])
    y = precise(np.array([1.0, -1.0]))
    y[1, 1] = -noise
    with np.errstate(all="ignore"):
        assert "no gap" in Checker(feasible, Options()).farkas(y).objection
