"""One of each public result. `python -m tests.stored results|variants FILE` pickles them for a version."""

import io
import pickle
import sys
from pathlib import Path

from glpkbasis import CSC, Problem, factorize, read_mps, tuniev, verify
from glpkbasis.lp import BasisStatus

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


def variants():
    """What `results` does not reach: the other forms inside results, their parts, and the errors."""
    found = {"Basis": results()["Result"].basis, "Sensitivity": results()["Result"].lower}
    found |= {"BasisStatus": BasisStatus.UPPER, "Differences": results()["Verification"].differences[0]}
    for fail in (
        lambda: factorize([[0]]),
        lambda: tuniev.solve([[1], [1]], [1, 2]),
        lambda: read_mps(io.StringIO("ROWS\n X r\n")),
    ):
        try:
            fail()
        except ValueError as error:
            found[type(error).__name__] = error
    for form, A in ("sparse", WIDE), ("dense", WIDE.toarray()):
        elimination, LU = tuniev.eliminate(A, [1, 2], pivots=2), tuniev.lu(A, pivots=1, method="crout")
        assert elimination.tableau is not None and LU.growth >= 1  # Once computed, these are stored too.
        found |= {
            f"{form} Elimination": elimination,
            f"{form} GeneralizedLU": LU,
            f"{form} elementary": LU.elementary(),
            f"{form} SemiInverse": tuniev.inverse(A, pivots=1).T,
        }
    return found | {"long SemiInverse": tuniev.inverse(CSC(range(41), [0] * 40, [1.0] * 40, (1, 40)))}


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(pickle.dumps(globals()[sys.argv[1]](), 4))
