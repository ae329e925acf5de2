"""Recorded simplex runs.

A trace file holds, in the machine's byte order, int32 `n`, `steps`, `position[steps]`, `start[n + steps + 1]`
and `index[nnz]`, then float64 `value[nnz]`. That is a 0-based compressed-column matrix whose first n
columns are the starting basis; column `n + k` replaces the one at `position[k]`.
"""

import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse import csc_array

from bench import toolchain


@dataclass(frozen=True)
class Trace:
    path: Path
    positions: np.ndarray
    columns: csc_array

    @property
    def order(self) -> int:
        return self.columns.shape[0]

    @property
    def steps(self) -> int:
        return self.positions.size


def read(path: Path) -> Trace:
    data = path.read_bytes()
    offset = 0

    def take(dtype: type, count: int) -> np.ndarray:
        nonlocal offset
        if count < 0:
            raise ValueError("a size is negative")
        array = np.frombuffer(data, dtype, count, offset).copy()
        offset += array.nbytes
        return array

    try:
        n, steps = take(np.int32, 2).tolist()
        positions, start = take(np.int32, steps), take(np.int32, n + steps + 1)
        index, value = take(np.int32, start[-1]), take(np.float64, start[-1])
        columns = csc_array((value, index, start), shape=(n, n + steps))
        columns.check_format()
        if offset != len(data) or np.any((positions < 0) | (positions >= n)):
            raise ValueError("its sizes do not agree")
    except (ValueError, IndexError) as error:
        raise ValueError(f"{path} is not a trace: {error}") from None
    return Trace(path, positions, columns)


def record(models: Iterable[Path], folder: Path) -> list[Path]:
    """Runs GLPK's dual simplex on each MPS file, and writes its trace into `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    recorder = folder / "record"
    wrap = "-Wl,--wrap=_glp_bfd_factorize,--wrap=_glp_bfd_update"
    toolchain.call(
        "cc", "-O2", toolchain.ROOT / "bench/native/record.c", "-o", recorder, wrap, *toolchain.glpk_flags()
    )
    paths = []
    for model in models:
        paths.append(folder / Path(model.name.removesuffix(".gz")).with_suffix(".trace"))
        try:
            toolchain.call(recorder, model, paths[-1])
        except subprocess.CalledProcessError as error:
            raise ValueError(f"GLPK cannot run {model}:\n{error.stdout}") from None
    return paths
