"""No time is reported for a wrong answer."""

import numpy as np
from scipy.sparse import csc_array

# The backward error that the library promises for a solve.
BACKWARD_ERROR = 1e-12
# Solvers stop within 1e-7 of feasibility and optimality, so two optimal values differ by a little more.
AGREEMENT = 1e-6


class WrongAnswerError(Exception):
    """The library failed a check during a benchmark."""


def check_solution(case: str, a: csc_array, x: np.ndarray, b: np.ndarray) -> None:
    error = abs(b - a @ x).max() / (abs(a).sum(axis=1).max() * abs(x).max() + abs(b).max())
    if not error <= BACKWARD_ERROR:
        raise WrongAnswerError(f"{case}: the backward error is {error:.1e}")


def same_optimum(value: float | None, optimum: float | None) -> bool:
    if value is None or optimum is None:
        return False
    return abs(value - optimum) <= AGREEMENT * max(1.0, abs(optimum))
