"""Runs the C tests of glpkbasis.h in their plain build. `make -C tests/c sanitize` runs the others."""

import subprocess
from pathlib import Path

import pytest

from tests.support import assert_c_test_passes, c_test_names

HERE = Path(__file__).resolve().parent


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    build = tmp_path_factory.mktemp("c")
    subprocess.run(["make", "-s", "-j2", "-C", HERE, f"BUILD={build}", build / "plain/run"], check=True)
    return build / "plain/run"


@pytest.mark.parametrize("name", c_test_names(HERE))
def test_c(program, name):
    assert_c_test_passes(program, name)
