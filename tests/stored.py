"""One of each public result. `python -m tests.stored FILE` pickles them for a version."""

import io
import pickle
import sys
from pathlib import Path

import numpy as np

from glpkbasis import CSC, Problem, factorize, rank, read_mps, splu, tuniev, verify
from glpkbasis._sparse import as_csc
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


def shaped_matrices():
    """Sparse matrices whose Moore-Penrose inverses take the different routes, with no random numbers."""
    band = np.eye(60, 40) + 0.5 * np.eye(60, 40, -1) + 0.25 * np.eye(60, 40, -20)
    dense = {
        "tall": band,
        "square": band[:40],
        "ill-conditioned": band[:, :8] @ np.triu(np.ones((8, 8))) * np.logspace(0, -9, 8),
        "nearly square": band[:9, :8] @ (np.ones((8, 8)) + 1e-7 * np.eye(8)),
        "deficient": np.hstack([band[:, :6], band[:, :3]]),
    }
    return {name: as_csc(A, name) for name, A in dense.items()}


def rarities():
    """What the two above do not reach."""
    unsafe = as_csc([[1, 1, 0], [1, 1 + 1e-11, 0], [0, 1, 0], [0, 0, 1]], "A")
    found = {
        "Rank": rank(WIDE),
        "null space": tuniev.null_space(WIDE),
        "scfint Elimination": tuniev.eliminate(WIDE, [1, 2], pivots=2, basis="scfint"),
        "sparse reordered": tuniev.lu(unsafe, pivots=1),
        "dense reordered": tuniev.lu(unsafe.toarray(), pivots=1),
        "infeasible": Problem([1], [[1]], row_upper=-1).solve(),
        "unbounded": Problem([-1], [[1]], row_lower=1).solve(),
    }
    return found | {name: tuniev.inverse(A) for name, A in shaped_matrices().items()}


def complex_values():
    """What came with version 2."""
    A = CSC([0, 2, 3], [0, 1, 1], [2j, 1, 4 - 1j], (2, 2))
    F, lu = factorize(A), splu(A.to_scipy().astype(np.complex64), "NATURAL")
    assert lu.nnz  # L and U are now kept, as SciPy's objects.
    empty = factorize(np.empty((0, 0), complex))
    return {"CSC": A, "Factorization": F, "empty": empty, "Inverse": F.inverse().H, "SuperLU": lu}


GROUPS = {group.__name__: group for group in (results, variants, rarities, complex_values)}


def everything():
    return {name: group() for name, group in GROUPS.items()}


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(pickle.dumps(everything(), 4))
