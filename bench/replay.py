"""Builds and runs native/replay.cpp, which times the C and C++ engines."""

import csv
import math
import statistics
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from bench import toolchain
from bench.accuracy import BACKWARD_ERROR, WrongAnswerError
from bench.traces import Trace

# Correct engines agree this closely on the sum of the logarithms of a run's pivots.
PIVOT_AGREEMENT = 1e-4


@cache
def _program() -> Path:
    prefix, program = toolchain.install_library(), toolchain.BUILD / "replay"
    ours = [f"-I{prefix}/include", prefix / "lib/libglpkbasis.a"]
    source = toolchain.ROOT / "bench/native/replay.cpp"
    toolchain.call(
        "c++",
        "-O2",
        "-std=c++17",
        source,
        "-o",
        program,
        *ours,
        *toolchain.highs_flags(),
        *toolchain.glpk_flags(),
    )
    return program


def replay(trace: Trace, engines: Sequence[str], steps: int) -> dict[str, float]:
    """Each ENGINE's seconds for the trace's first steps, and as "ENGINE first" for its first factorization.

    A peer that fails is left out. If one of our engines fails or is inaccurate, that is an error.
    """
    output = toolchain.call(_program(), trace.path, steps, *engines)
    rows = {row["engine"]: row for row in csv.DictReader(output.splitlines(), delimiter="\t")}
    sums = [
        float(row["log_pivots"])
        for name, row in rows.items()
        if not name.startswith("ours") and not row["failure"]
    ]
    times: dict[str, float] = {}
    for name, row in rows.items():
        disagreement = abs(float(row["log_pivots"]) - statistics.median(sums or [math.nan]))
        accurate = float(row["error"]) <= BACKWARD_ERROR and (disagreement <= PIVOT_AGREEMENT or not sums)
        if name.startswith("ours") and (row["failure"] or not accurate):
            cause = row["failure"] or f"backward error {row['error']}, pivots off by {disagreement:.1e}"
            raise WrongAnswerError(f"{name} on {trace.path.stem}: {cause}")
        if row["failure"]:
            print(f"{name} fails on {trace.path.stem}: {row['failure']}", file=sys.stderr)
        else:
            times |= {name: float(row["seconds"]), f"{name} first": float(row["first_build"])}
    return times
