"""What a run measures on: the user's files, or generated problems."""

import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from scipy.sparse import csc_array

import glpkbasis
from bench import generated, traces
from bench.figures import UNTUNED
from bench.traces import Trace
from examples.grid_case import Case, generate_case, read_case
from glpkbasis._io import read_matrix

MATRIX = ".mtx", ".mtx.gz"
LP = ".mps", ".mps.gz"
GRID_SIDES = 20, 60


def _files(folder: Path, *suffixes: str) -> list[Path]:
    found = sorted(path for path in folder.iterdir() if path.name.lower().endswith(suffixes))
    if not found:
        raise ValueError(f"{folder} has no {' or '.join(suffixes)} file")
    return found


def _leave_out(name: str, reason: str) -> None:
    print(f"leaving out {name}: {reason}", file=sys.stderr)


def _objection(a: csc_array) -> str | None:
    if a.shape[0] != a.shape[1]:
        return "not square"
    try:
        glpkbasis.factorize(a)
    except glpkbasis.SingularMatrixError:
        return "singular"
    return None


def _matrices(paths: list[Path]) -> dict[str, csc_array]:
    usable = {}
    for path in paths:
        a = read_matrix(str(path)).to_scipy()
        if reason := _objection(a):
            _leave_out(path.name, reason)
        else:
            usable[Path(path.name.removesuffix(".gz")).stem] = a
    return dict(sorted(usable.items(), key=lambda item: item[1].shape[0]))


def _runs(paths: list[Path]) -> dict[str, Trace]:
    runs = {}
    for path in paths:
        trace = traces.read(path)
        if trace.steps:
            runs[path.stem] = trace
        else:
            _leave_out(path.stem, "its basis never changes")
    return dict(sorted(runs.items(), key=lambda item: item[1].order))


@dataclass
class Inputs:
    """Each collection is read or recorded when a part first asks for it."""

    scratch: Path
    lp_folder: Path | None = None
    trace_folder: Path | None = None
    matrix_folder: Path | None = None
    grid_folder: Path | None = None
    untuned_folder: Path | None = None

    @cached_property
    def traces(self) -> dict[str, Trace]:
        paths = _files(self.trace_folder, ".trace") if self.trace_folder else []
        if self.lp_folder:
            paths += traces.record(_files(self.lp_folder, *LP), self.scratch)
        return _runs(paths or traces.record(generated.write_lps(self.scratch), self.scratch))

    @cached_property
    def all_traces(self) -> dict[str, Trace]:
        models = self._untuned(*LP)
        untuned = _runs(traces.record(models, self.scratch / "untuned")) if models else {}
        return self.traces | {name + UNTUNED: trace for name, trace in untuned.items()}

    @cached_property
    def _given(self) -> dict[str, csc_array]:
        tuned = _matrices(_files(self.matrix_folder, *MATRIX)) if self.matrix_folder else generated.matrices()
        return tuned | {name + UNTUNED: a for name, a in _matrices(self._untuned(*MATRIX)).items()}

    @property
    def matrices(self) -> dict[str, csc_array]:
        return {name: a for name, a in self.all_matrices.items() if not name.endswith(UNTUNED)}

    @property
    def all_matrices(self) -> dict[str, csc_array]:
        """The real ones."""
        return {name: a for name, a in self._given.items() if a.dtype.kind != "c"}

    @property
    def complex_matrices(self) -> dict[str, csc_array]:
        return {name: a for name, a in self._given.items() if a.dtype.kind == "c"}

    @cached_property
    def grids(self) -> dict[str, Case]:
        untuned = {path.stem + UNTUNED: read_case(path) for path in self._untuned(".m")}
        if not self.grid_folder:
            return {f"mesh of {side}²": generate_case(side) for side in GRID_SIDES} | untuned
        return {path.stem: read_case(path) for path in _files(self.grid_folder, ".m")} | untuned

    def _untuned(self, *suffixes: str) -> list[Path]:
        paths = _files(self.untuned_folder, *MATRIX, *LP, ".m") if self.untuned_folder else []
        return [path for path in paths if path.name.lower().endswith(suffixes)]
