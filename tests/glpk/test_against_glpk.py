"""Runs the cases in c/, which link this library and GLPK, in the released build and under sanitizers."""

import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from bench.toolchain import ROOT, call, glpk_flags

SOURCES = sorted((Path(__file__).parent / "c").glob("*.c"))
CASES = [name for source in SOURCES for name in re.findall(r"^TEST\((\w+)\)", source.read_text(), re.M)]
WRAP = "-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free"
SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def compile_all(sources, folder, *flags):
    def compile_one(source):
        target = folder / f"{source.parent.name}_{source.stem}.o"
        call("cc", "-std=c11", "-g1", "-Wall", "-Wextra", "-Werror", *flags, "-c", source, "-o", target)
        return target

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(compile_one, sources))


@pytest.fixture(scope="module", params=["released", "sanitized"])
def program(request, prefix, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    headers = [f"-I{prefix}/include", *(flag for flag in glpk_flags() if str(flag).startswith("-I"))]
    if request.param == "released":
        parts = [*compile_all(SOURCES, folder, "-O1", *headers), prefix / "lib/libglpkbasis.a"]
    else:
        library = [
            s for layer in ("base", "factor", "update", "glpk") for s in ROOT.glob(f"csrc/{layer}/*.c")
        ]
        parts = [*SANITIZE, *compile_all(SOURCES + library, folder, "-O0", *SANITIZE, *headers)]
    call("cc", "-o", folder / "run", WRAP, *parts, *glpk_flags())
    return folder / "run"


@pytest.mark.parametrize("case", CASES)
def test_case(program, case):
    run = subprocess.run([program, case], capture_output=True, text=True, check=False)
    assert (run.returncode, run.stdout + run.stderr) == (0, "")
