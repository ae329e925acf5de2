"""A method that claims something false must end in status 4."""

import numpy as np
import pytest
from numpy import inf, nan

from glpkbasis._base import Status
from glpkbasis.lp import Problem, _solve
from glpkbasis.lp._simplex import Claim

# The optimum is x = (3, 1), with y = (2, -1).
PROBLEM = Problem([1, 2], [[1, 1], [1, 0]], [4, -inf], [inf, 3])


def solve_by_claiming(monkeypatch, problem, status, **evidence):
    claim = Claim(status, **{name: np.array(vector, float) for name, vector in evidence.items()})
    monkeypatch.setitem(_solve.METHODS, "dual", lambda *_: claim)
    return problem.solve()


def test_a_true_claim_stands(monkeypatch):
    assert solve_by_claiming(monkeypatch, PROBLEM, Status.OPTIMAL, x=[3, 1], y=[2, -1]).success


@pytest.mark.parametrize(
    ("status", "evidence", "message"),
    [
        (Status.OPTIMAL, {"x": [3, 1 - 1e-6], "y": [2, -1]}, "row 0 is outside"),
        (Status.OPTIMAL, {"x": [-1, 5], "y": [2, -1]}, "column 0 is outside"),
        (Status.OPTIMAL, {"x": [0, 4], "y": [2, 0]}, "column 0 has a reduced cost"),
        (Status.OPTIMAL, {"x": [3, 2], "y": [2, -1]}, "reduced cost"),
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
def test_a_false_claim_is_status_4_with_the_reason(monkeypatch, status, evidence, message):
    result = solve_by_claiming(monkeypatch, PROBLEM, status, **evidence)
    assert (result.status, result.success, result.farkas, result.ray) == (4, False, None, None)
    assert message in result.message
