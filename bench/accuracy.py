"""No time is reported for a wrong answer."""

import numpy as np
from scipy.sparse import csc_array

# The backward error that the library promises for a solve.
BACKWARD_ERROR = 1e-12


class WrongAnswerError(Exception):
    """The library failed a check during a benchmark."""


def check_solution(case: str, a: csc_array, x: np.ndarray, b: np.ndarray) -> None:
    error = abs(b - a @ x).max() / (abs(a).sum(axis=1).max() * abs(x).max() + abs(b).max())
    if not error <= BACKWARD_ERROR:
        raise WrongAnswerError(f"{case}: the backward error is {error:.1e}")
