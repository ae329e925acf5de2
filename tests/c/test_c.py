"""Runs the C tests of glpkbasis.h in their plain build. `make -C tests/c sanitize` runs the others."""

import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
NAMES = [
    name
    for file in sorted(HERE.glob("*.c"))
    for name in re.findall(r"^TEST\((\w+)\)", file.read_text(), re.M)
]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    build = tmp_path_factory.mktemp("c")
    subprocess.run(["make", "-s", "-j2", "-C", HERE, f"BUILD={build}", build / "plain/run"], check=True)
    return build / "plain/run"


@pytest.mark.parametrize("name", NAMES)
def test_c(program, name):
    run = subprocess.run([program, name], capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    assert f"ok {name}" in run.stdout
