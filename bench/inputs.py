"""What a run measures on: the user's files, or generated problems."""

import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from scipy.sparse import csc_array

import glpkbasis
from bench import generated, traces
from glpkbasis._io import read_matrix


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


@dataclass
class Inputs:
    """Each collection is read or recorded when a part first asks for it."""

    scratch: Path
    lp_folder: Path | None = None
    trace_folder: Path | None = None
    matrix_folder: Path | None = None

    @cached_property
    def traces(self) -> dict[str, traces.Trace]:
        paths = _files(self.trace_folder, ".trace") if self.trace_folder else []
        if self.lp_folder:
            paths += traces.record(_files(self.lp_folder, ".mps", ".mps.gz"), self.scratch)
        runs = {}
        for path in paths or traces.record(generated.write_lps(self.scratch), self.scratch):
            trace = traces.read(path)
            if trace.steps:
                runs[path.stem] = trace
            else:
                _leave_out(path.stem, "its basis never changes")
        return dict(sorted(runs.items(), key=lambda item: item[1].order))

    @cached_property
    def matrices(self) -> dict[str, csc_array]:
        if not self.matrix_folder:
            return generated.matrices()
        usable = {}
        for path in _files(self.matrix_folder, ".mtx", ".mtx.gz"):
            a = read_matrix(str(path)).to_scipy()
            if reason := _objection(a):
                _leave_out(path.name, reason)
            else:
                usable[Path(path.name.removesuffix(".gz")).stem] = a
        return dict(sorted(usable.items(), key=lambda item: item[1].shape[0]))
