"""Measures the time and memory of tuniev.solve and tuniev.inverse, and fails if a target is missed.

python -m bench.tuniev [MATRIX.mtx] [--write docs/tuniev.md]
"""

import argparse
import multiprocessing
import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing.synchronize import Event
from pathlib import Path
from typing import NamedTuple

import numpy as np
import scipy.io
from scipy import sparse
from threadpoolctl import threadpool_limits

from bench.markdown import rewrite, table
from bench.timing import best_times, seconds
from glpkbasis import tuniev

MEGABYTES = 300
SPEEDUP = 50
# Dense pinv would take many minutes, so it is stopped after this many times our time.
PATIENCE = 100
GRID = 100
# A run whose relative residual is larger has not solved its problem, and its time means nothing.
RESIDUAL = 1e-10

# A fresh process has a peak memory of its own.
FRESH = multiprocessing.get_context("spawn")


class Line(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool


def laplacian(side: int = GRID) -> sparse.csc_array:
    edges = sparse.eye_array(side - 1, side) - sparse.eye_array(side - 1, side, k=1)
    return sparse.csc_array(sparse.kronsum(edges.T @ edges, edges.T @ edges))


def residual(A: np.ndarray | sparse.sparray, x: np.ndarray, b: np.ndarray) -> float:
    return float(np.linalg.norm(A @ x - b) / np.linalg.norm(b))


def in_fresh_process(
    work: Callable[..., tuple[float, bool]], *arguments: object
) -> tuple[float, bool, float]:
    """The seconds that `work` reports, whether its answer was right, and the peak memory in megabytes."""
    with ProcessPoolExecutor(1, FRESH) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def _with_peak(work: Callable[..., tuple[float, bool]], *arguments: object) -> tuple[float, bool, float]:
    with threadpool_limits(1):
        elapsed, right = work(*arguments)
    unit = 1 if sys.platform == "darwin" else 1024
    return elapsed, right, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def _sparse_pinv() -> tuple[float, bool]:
    A, b = laplacian(), np.random.default_rng(1).standard_normal(GRID**2)
    found = []
    elapsed = seconds(lambda: found.append(tuniev.inverse(A) @ b))
    x = found[0]  # The null space is that of the constant vectors.
    return elapsed, residual(A, x, b - b.mean()) < RESIDUAL and abs(x.mean()) < RESIDUAL * x.std()


def _dense_pinv(ready: Event) -> None:
    A = laplacian().toarray()
    with threadpool_limits(1):
        ready.set()
        np.linalg.pinv(A) @ np.ones(len(A))


def _sparse_solve(path: Path | None) -> tuple[float, bool]:
    rng = np.random.default_rng(1)
    A = sparse.csc_array(scipy.io.mmread(path)) if path else laplacian()[::2]
    b, found = A @ rng.standard_normal(A.shape[1]), []
    elapsed = seconds(lambda: found.append(tuniev.solve(A, b, pivots=4)))
    return elapsed, residual(A, found[0], b) < RESIDUAL


def grid_lines() -> list[Line]:
    elapsed, right, peak = in_fresh_process(_sparse_pinv)
    ready = FRESH.Event()
    rival = FRESH.Process(target=_dense_pinv, args=(ready,), daemon=True)
    rival.start()
    while rival.is_alive() and not ready.wait(0.1):
        pass
    speedup = seconds(lambda: rival.join(PATIENCE * elapsed)) / elapsed
    if rival.exitcode:
        raise RuntimeError("the dense pinv failed")
    factor = f"over {PATIENCE}" if rival.is_alive() else f"{speedup:.0f}"
    rival.terminate()
    work = f"`inverse(A) @ b`, Laplacian of a {GRID} by {GRID} grid"
    return [
        Line(
            work,
            f"{elapsed:.2f} s, {factor} times faster than `pinv`",
            f"{SPEEDUP} times",
            right and speedup >= SPEEDUP,
        ),
        Line(work, f"{peak:.0f} MB", f"{MEGABYTES} MB", right and peak < MEGABYTES),
    ]


def sparse_line(path: Path | None) -> Line:
    elapsed, right, peak = in_fresh_process(_sparse_solve, path)
    name = path.name.split(".")[0] if path else "half of the Laplacian's rows"
    work = f"`solve(pivots=4)`, {name}"
    return Line(work, f"{peak:.0f} MB, {elapsed:.1f} s", f"{MEGABYTES} MB", right and peak < MEGABYTES)


def dense_lines() -> list[Line]:
    rng = np.random.default_rng(1)
    A, b = rng.standard_normal((1000, 2000)), rng.standard_normal(1000)
    ours = {repr(pivots): lambda pivots=pivots: tuniev.solve(A, b, pivots=pivots) for pivots in ("all", 4, 1)}
    with threadpool_limits(1):
        times = best_times({"lstsq": lambda: np.linalg.lstsq(A, b, rcond=None), **ours}, budget=2.0)
    return [
        Line(
            f"`solve(pivots={name})`, dense 1000 by 2000",
            f"{times[name]:.2f} s, {times[name] / times['lstsq']:.2f} of the time of `lstsq`",
            "1",
            times[name] <= times["lstsq"] and residual(A, solve(), b) < RESIDUAL,
        )
        for name, solve in ours.items()
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("matrix", nargs="?", type=Path, help="a wide sparse matrix, such as lp_dfl001")
    parser.add_argument("--write", type=Path, metavar="PAGE", help="put the table into this page")
    arguments = parser.parse_args()
    if arguments.matrix and not arguments.matrix.is_file():
        parser.error(f"{arguments.matrix} is not a file")
    # Memory comes first: on Linux a child's peak starts from its parent's.
    lines = [sparse_line(arguments.matrix), *grid_lines(), *dense_lines()]
    rows = [(*line[:3], "yes" if line.met else "no") for line in lines]
    text = table(["work", "measured", "target", "met"], rows, text_columns=4)
    print(text)
    if arguments.write:
        rewrite(arguments.write, {"speed": text})
    return 0 if all(line.met for line in lines) else 1


if __name__ == "__main__":
    sys.exit(main())
