"""One of each public result. `python -m tests.stored FILE` pickles them, once for each new version."""

import io
import pickle
import sys
from pathlib import Path

from glpkbasis import CSC, Problem, factorize, tuniev, verify

WIDE = CSC([0, 2, 4, 5], [0, 1, 0, 1, 1], [1.0, 4, 2, 5, 7], (2, 3))
SOLUTION = "s bas 1 1 f f -4\ni 1 u 4 -1\nj 1 b 4 0\ne o f"


def results():
    problem, progress, steps = Problem([-1], [[1]], row_upper=4, col_names=["x"]), [], []
    found = {
        "CSC": WIDE,
        "Stats": factorize([[2]]).stats,
        "Problem": problem,
        "Result": problem.solve(callback=progress.append),
        "Progress": progress[-1],
        "Verification": verify(problem, io.StringIO(SOLUTION)),
        "Optimality": tuniev.check_optimality([1, 1, 0], [[1, 1, 1]], [2], [0, 1]),
        "SimplexResult": tuniev.simplex([1, 1, 0], [[1, 1, 1]], [2], callback=steps.append),
        "SimplexStep": steps[-1],
    }
    for form, A in ("sparse", WIDE), ("dense", WIDE.toarray()):
        found |= {
            f"{form} Elimination": tuniev.eliminate(A, [1, 2]),
            f"{form} GeneralizedLU": tuniev.lu(A),
            f"{form} SemiInverse": tuniev.inverse(A),
        }
    return found


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(pickle.dumps(results(), 4))
