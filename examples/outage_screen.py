"""An N-1 screen of a power grid: which single line outages overload it, or split it?

In the DC model the bus angles solve B angles = injections, where B is the grid's Laplacian without the
reference buses. An outage takes a rank-one term from B, so one factorization serves every case, in a trial.

    python examples/outage_screen.py [CASE.m | --side 30] [--executor threads|processes|dask]
"""

import argparse
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

import glpkbasis

if __package__:
    from .grid_case import REFERENCE, Case, generate_case, read_case
else:
    from grid_case import REFERENCE, Case, generate_case, read_case

WORKERS = 2


@dataclass
class Grid:
    ends: np.ndarray  # (lines, 2): the buses that each line joins, with 0 for all reference buses
    susceptance: np.ndarray  # of each line
    injection: np.ndarray  # of each bus: generation less load

    @classmethod
    def of(cls, case: Case) -> "Grid":
        """The DC model, without phase shifts."""
        free = case.kind != REFERENCE
        number = np.cumsum(free) * free
        return cls(
            number[case.ends], 1 / (case.impedance.imag * abs(case.tap)), np.r_[0, case.power.real[free]]
        )

    def incidence(self, line: int) -> tuple[np.ndarray, np.ndarray]:
        """The line's sparse vector a, without the reference bus. B is the sum of susceptance * a a'."""
        kept = self.ends[line] != 0
        return self.ends[line][kept] - 1, np.array([1.0, -1.0])[kept]

    def laplacian(self) -> glpkbasis.CSC:
        first, second = self.ends.T - 1
        rows, columns = np.r_[first, second, first, second], np.r_[first, second, second, first]
        values = np.outer([1, 1, -1, -1], self.susceptance).ravel()
        kept = np.flatnonzero((rows >= 0) & (columns >= 0))
        kept = kept[np.argsort(columns[kept])]
        n = len(self.injection) - 1
        return glpkbasis.CSC(
            np.searchsorted(columns[kept], np.arange(n + 1)), rows[kept], values[kept], (n, n)
        )

    def flows(self, F: glpkbasis.Factorization) -> np.ndarray:
        angles = np.r_[0.0, F.solve(self.injection[1:])]
        return self.susceptance * (angles[self.ends[:, 0]] - angles[self.ends[:, 1]])


def peak_flows(grid: Grid, intact: glpkbasis.Factorization, lines: np.ndarray) -> np.ndarray:
    """The largest flow left after the outage of each line, or NaN where the grid splits."""
    peaks, F = np.full(len(lines), np.nan), intact.copy()  # Threads would take turns at one object.
    for k, line in enumerate(lines):
        buses, signs = grid.incidence(line)
        with suppress(glpkbasis.SingularMatrixError), F.trial():
            F.rank_one((buses, -grid.susceptance[line] * signs), (buses, signs))
            peaks[k] = np.abs(np.delete(grid.flows(F), line)).max(initial=0)
    return peaks


def screen(grid: Grid, executor: Executor, batches: int = 8) -> np.ndarray:
    """`peak_flows` of every line, on any `concurrent.futures` executor.

    Other processes receive the factorization pickled, and factorize once a batch.
    """
    task = partial(peak_flows, grid, glpkbasis.factorize(grid.laplacian()))
    return np.concatenate(list(executor.map(task, np.array_split(np.arange(len(grid.ends)), batches))))


@contextmanager
def dask_executor(workers: int) -> Iterator[Executor]:
    """A cluster on this computer. For a real one, use Client(address).get_executor()."""
    from distributed import Client, LocalCluster

    with (
        LocalCluster(host="127.0.0.1", dashboard_address="127.0.0.1:0", n_workers=workers) as cluster,
        Client(cluster) as client,
    ):
        yield client.get_executor()


EXECUTORS = {"threads": ThreadPoolExecutor, "processes": ProcessPoolExecutor, "dask": dask_executor}


def main() -> None:
    parser = argparse.ArgumentParser(description="Screen every line outage of a power grid.")
    parser.add_argument("case", nargs="?", help="a MATPOWER case file (default: a generated grid)")
    parser.add_argument("--executor", choices=EXECUTORS, default="threads")
    parser.add_argument("--side", type=int, default=30, help="buses along a side of the generated mesh")
    arguments = parser.parse_args()
    if arguments.side < 2:
        parser.error("--side must be at least 2")

    try:
        grid = Grid.of(read_case(arguments.case) if arguments.case else generate_case(arguments.side))
        with EXECUTORS[arguments.executor](WORKERS) as executor:
            peaks = screen(grid, executor)
    except (OSError, ValueError) as error:
        parser.exit(1, f"{error}\n")

    rating = 1.1 * np.abs(grid.flows(glpkbasis.factorize(grid.laplacian()))).max()
    print(f"{len(grid.injection)} buses, {len(grid.ends)} lines rated {rating:.3f}")
    print(f"{np.isnan(peaks).sum()} outages split the grid, and {(peaks > rating).sum()} overload a line")
    if not np.isnan(peaks).all():
        print(f"the worst is that of line {np.nanargmax(peaks)}, with a flow of {np.nanmax(peaks):.6f}")


if __name__ == "__main__":
    main()
