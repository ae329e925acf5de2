"""Runs the cases in c/, which link this library and GLPK, in the released build and under sanitizers."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from bench.toolchain import ROOT, call, glpk_flags
from tests.glpk.conftest import WRAP_HEAP
from tests.support import assert_c_test_passes, c_test_names

FOLDER = Path(__file__).parent / "c"
SOURCES = [*sorted(FOLDER.glob("*.c")), ROOT / "tests/c/support/check.c", ROOT / "tests/c/support/heap.c"]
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
        call("make", "-s", "-j2", "-C", ROOT / "tests/c", "sanitized-archive")
        library = ROOT / "build/tests-c/libsanitized.a"
        parts = [*SANITIZE, *compile_all(SOURCES, folder, "-O0", *SANITIZE, *headers), library]
    call("cc", "-o", folder / "run", WRAP_HEAP, *parts, *glpk_flags())
    return folder / "run"


@pytest.mark.parametrize("name", c_test_names(FOLDER))
def test_case(program, name):
    assert_c_test_passes(program, name)
