"""Times rank, null_space and inverse beside SuiteSparseQR, and fails if a target is missed.

python -m bench.rank [FOLDER ...] [--write docs/tuniev.md]

Each folder of MPS files gives a line of the table. Needs SuiteSparse's headers and libraries (on Debian,
libsuitesparse-dev, with libopenblas0 for its speed).
"""

import argparse
import ctypes
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from statistics import geometric_mean
from time import process_time

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline
from threadpoolctl import threadpool_limits

import glpkbasis
from bench.markdown import rewrite, table
from bench.timing import best_times
from bench.toolchain import BUILD, ROOT, call
from bench.tuniev import laplacian
from glpkbasis import tuniev

# Our time over SuiteSparseQR's: the geometric mean of each work, and any single matrix.
TARGETS = {"`rank`": 1.0, "`null_space`": 1.0, "`inverse(A) @ b`": 1.5}
WORST = 10.0
# Our time for a fit of ten times the size.
GROWTH = 15.0
FITS = [(2000, 200), (20_000, 2000), (20_000, 200), (6000, 3000), (100_000, 10_000)]
POLYNOMIALS = [(200, 6), (5000, 8), (5000, 13), (50_000, 10)]
GRIDS = [30, 60, 100, 150]
# A result with a larger backward error is wrong, and its time means nothing.
ERROR = 1e-9
BUDGET = 0.3

Work = Callable[[], object]


def splines(points: int, count: int) -> sparse.csc_array:
    """Cubic B-splines at equally spaced points."""
    knots = np.r_[[0] * 3, np.linspace(0, 1, count - 2), [1] * 3]
    return sparse.csc_array(BSpline.design_matrix(np.linspace(0, 1, points), knots, 3))


@cache
def library() -> ctypes.CDLL:
    BUILD.mkdir(parents=True, exist_ok=True)
    flags = ["-O2", "-shared", "-fPIC", "-I/usr/include/suitesparse", "-lspqr", "-lcholmod"]
    call("c++", ROOT / "bench/native/spqr.cpp", *flags, "-o", BUILD / "spqr.so")
    return ctypes.CDLL(str(BUILD / "spqr.so"))


def rival(name: str, A: sparse.sparray, *vectors: np.ndarray) -> Work:
    """A call of spqr.cpp, with the arguments converted beforehand."""
    A = sparse.csc_array(A).sorted_indices()
    arrays = [A.indptr.astype(np.int64), A.indices.astype(np.int64), A.data, *vectors]
    arguments = [*map(ctypes.c_int64, A.shape), *(array.ctypes.data_as(ctypes.c_void_p) for array in arrays)]
    routine = getattr(library(), name)

    def work() -> None:
        if routine(*arguments) < 0:
            raise RuntimeError(f"{name} failed")

    return work


def ours(A: sparse.csc_array, b: np.ndarray) -> list[Work]:
    return [lambda: glpkbasis.rank(A), lambda: tuniev.null_space(A), lambda: tuniev.inverse(A) @ b]


def check(A: sparse.csc_array, b: np.ndarray) -> None:
    found, N, x = (work() for work in ours(A, b))
    null, size, norm = N @ np.ones(N.shape[1]), np.linalg.norm(A.data), np.linalg.norm
    if (
        found.rank + N.shape[1] != A.shape[1]
        or norm(A @ null) > ERROR * size * norm(null)
        or norm(A.T @ (b - A @ x)) > ERROR * size * (size * norm(x) + norm(b))
        or abs(null @ x) > ERROR * found.condition * norm(null) * norm(x)
    ):
        raise RuntimeError("a result is wrong")


def ratios(name: str, A: sparse.csc_array) -> list[float]:
    (m, n), b = A.shape, np.random.default_rng(1).standard_normal(A.shape[0])
    check(A, b)
    # Each in the orientation that suits SuiteSparseQR. Its basis stays implicit, in Q or in R.
    theirs = [
        rival("spqr_rank", A if m >= n else A.T),
        rival("spqr_rank", A) if m >= n else rival("spqr_factorize", A.T),
        rival("spqr_solve", A, b, np.empty(n)),
    ]
    pairs = zip(ours(A, b), theirs, strict=True)
    times = [
        best_times({"ours": mine, "theirs": other}, rounds=3, budget=BUDGET, clock=process_time)
        for mine, other in pairs
    ]
    found = [time["ours"] / time["theirs"] for time in times]
    shown = (f"{1e3 * time['ours']:9.2f} ms {ratio:5.2f}" for time, ratio in zip(times, found, strict=True))
    print(f"{name:20}{m:7}{n:7}", *shown, file=sys.stderr, flush=True)
    return found


def growths() -> list[float]:
    small, large = (ours(splines(m, m // 10), np.ones(m)) for m in (10_000, 100_000))
    times = [
        best_times({"small": a, "large": b}, rounds=3, budget=10 * BUDGET, clock=process_time)
        for a, b in zip(small, large, strict=True)
    ]
    return [time["large"] / time["small"] for time in times]


def summary(name: str, runs: list[list[float]]) -> list[str]:
    cells = [f"{geometric_mean(column):.2f} ({max(column):.1f})" for column in zip(*runs, strict=True)]
    return [f"{name} ({len(runs)})", *cells]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="*", type=Path, help="folders of MPS files")
    parser.add_argument("--write", type=Path, metavar="PAGE", help="put the table into this page")
    arguments = parser.parse_args()
    sets = {}
    for folder in arguments.folders:
        if not (paths := sorted(folder.glob("*.mps*"))):
            parser.error(f"{folder} holds no MPS file")
        sets[f"LPs, {folder.name}"] = {path.name: glpkbasis.read_mps(path).A.to_scipy() for path in paths}
    sets["spline fits"] = {f"fit {m} {n}": splines(m, n) for m, n in FITS}
    sets["polynomial fits"] = {
        f"monomials {m} {n}": sparse.csc_array(np.vander(np.linspace(0, 1, m), n)) for m, n in POLYNOMIALS
    }
    sets["grid Laplacians"] = {f"grid {side}": laplacian(side) for side in GRIDS}
    library()  # Its BLAS has to be loaded before the threads are limited.
    with threadpool_limits(1):
        runs = {name: [ratios(*item) for item in matrices.items()] for name, matrices in sets.items()}
        growth = growths()
    every = [run for part in runs.values() for run in part]
    lines = [
        *(summary(name, part) for name, part in (runs | {"all": every}).items()),
        ["target", *(f"{target} ({WORST:.0f})" for target in TARGETS.values())],
        [f"ten times the fit, over our own time; target {GROWTH:.0f}", *(f"{ratio:.1f}" for ratio in growth)],
    ]
    print(text := table(["matrices", *TARGETS], lines))
    if arguments.write:
        rewrite(arguments.write, {"spqr": text})
    means = [geometric_mean(column) for column in zip(*every, strict=True)]
    met = (
        np.less_equal(means, list(TARGETS.values())).all()
        and np.max(every) <= WORST
        and max(growth) <= GROWTH
    )
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
