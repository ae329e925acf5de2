"""Runs the C tests of glpkbasis.h on the installed library. `make -C tests/c sanitize` builds its own."""

import subprocess
from pathlib import Path

import pytest

from tests.support import assert_c_test_passes, c_test_names

HERE = Path(__file__).resolve().parent


@pytest.fixture(scope="module")
def program(prefix, tmp_path_factory):
    build = tmp_path_factory.mktemp("c")
    settings = f"BUILD={build}", f"ARCHIVE={prefix}/lib/libglpkbasis.a"
    subprocess.run(["make", "-s", "-j2", "-C", HERE, *settings, build / "plain/run"], check=True)
    return build / "plain/run"


@pytest.mark.parametrize("name", c_test_names(HERE))
def test_c(program, name):
    assert_c_test_passes(program, name)
