"""The most memory that a factorization and a solve add to a process, against UMFPACK. Needs Linux."""

import re
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np

import glpkbasis
from bench import generated
from bench.accuracy import check_solution
from bench.figures import Comparison, Results, ratios
from bench.inputs import Inputs
from bench.markdown import table
from bench.suitesparse import Umfpack, for_c

SIDES = {"band": (500_000,), "plane": (500, 500), "cube": (36, 36, 36)}
ENGINES = {"ours": glpkbasis.factorize, "umfpack": Umfpack}
PROCESS = Path("/proc/self")


def _kilobytes(field: str) -> int:
    return int(re.findall(rf"{field}:\s*(\d+)", (PROCESS / "status").read_text())[0])


def _added(engine: str, sides: tuple[int, ...]) -> float:
    a = for_c(generated.band(*sides) if len(sides) == 1 else generated.grid(*sides))
    b = np.ones(a.shape[0])
    (PROCESS / "clear_refs").write_text("5")  # resets the peak
    before = _kilobytes("VmRSS")
    x = ENGINES[engine](a).solve(b)
    added = _kilobytes("VmHWM") - before
    check_solution(engine, a, x, b)
    return 1024.0 * max(added, 1)


def _in_new_process(engine: str, sides: tuple[int, ...]) -> float:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_added, engine, sides).result()


def measure(inputs: Inputs) -> Results:
    if not PROCESS.exists():
        return {}
    return {
        name: {engine: _in_new_process(engine, sides) for engine in ENGINES} for name, sides in SIDES.items()
    }


def compare(results: Results) -> list[Comparison]:
    return [
        Comparison(
            "peak memory of `factorize` and `solve`", "UMFPACK", ratios(results, "ours", "umfpack"), 1.0
        )
    ]


def tabulate(results: Results) -> str:
    rows = [[name, *(f"{row[engine] / 1e6:,.0f}" for engine in ENGINES)] for name, row in results.items()]
    return table(["case", "MB", "MB, UMFPACK"], rows)
