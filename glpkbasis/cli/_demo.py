"""`glpkbasis demo`: updates against refactorizations, on a generated matrix."""

import argparse
from time import perf_counter

import numpy as np

from .. import factorize
from .._sparse import CSC, as_csc
from ._accuracy import backward_error

SUMMARY = "replace columns of a generated matrix, and compare with refactorizing each time"

SIDE = 48
CHANGES = 200
STENCIL = 5  # a point and its four neighbours


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The demo has none."""


def run(arguments: argparse.Namespace) -> int:
    random = np.random.default_rng(0)
    n = SIDE * SIDE
    rows, values = _grid_rows(), _stencil_values(random, n)
    # A views rows and values, and so follows them.
    A = CSC(np.arange(n + 1, dtype=np.int32) * STENCIL, rows.ravel(), values.ravel(), (n, n))
    b = random.normal(size=n)

    start = perf_counter()
    updated = factorize(A)
    seconds = perf_counter() - start
    stats = updated.stats
    print(f"Diffusion on a {SIDE} by {SIDE} grid: order {n:,}, {stats.matrix_nonzeros:,} non-zeros.")
    print(f"Factorized in {1e3 * seconds:.1f} ms, with {stats.factor_nonzeros:,} non-zeros in the factors.")
    print(f"Replacing {CHANGES} columns, with a solve after each:\n", flush=True)

    changes = list(zip(random.integers(n, size=CHANGES), _stencil_values(random, CHANGES), strict=True))
    rival = updated.copy()
    start = perf_counter()
    for j, column in changes:
        updated.replace_column(j, (rows[j], column))
        x = updated.solve(b)
    updating = perf_counter() - start

    start = perf_counter()
    for j, column in changes:
        values[j] = column
        rival.refactorize(A)
        fresh = rival.solve(b)
    refactorizing = perf_counter() - start

    A = as_csc(A, "A")
    print(f"{'':16}{'time':>10}{'factorizations':>17}{'relative residual':>20}")
    for name, F, seconds, solution in (
        ("updating", updated, updating, x),
        ("refactorizing", rival, refactorizing, fresh),
    ):
        count = F.stats.factorizations - stats.factorizations
        print(f"  {name:14}{seconds:8.3f} s{count:17}{backward_error(A, solution, b):20.1e}")
    print(f"\nUpdating was {refactorizing / updating:.0f} times as fast.")
    return 0


def _grid_rows() -> np.ndarray:
    """For each point of a periodic grid, itself and its neighbours."""
    grid = np.arange(SIDE * SIDE, dtype=np.int32).reshape(SIDE, SIDE)
    neighbours = [np.roll(grid, shift, axis) for axis in (0, 1) for shift in (-1, 1)]
    return np.stack([grid, *neighbours], axis=-1).reshape(-1, STENCIL)


def _stencil_values(random: np.random.Generator, count: int) -> np.ndarray:
    """Columns whose diagonal entry outweighs the rest, so that any choice of them is regular."""
    values = -random.uniform(0.5, 1.5, (count, STENCIL))
    values[:, 0] = -1.01 * values[:, 1:].sum(axis=1)
    return values
