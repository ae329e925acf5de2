import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from bench.toolchain import install_library
from tests.support import ROOT

SETTINGS = [
    ("lu", "forrest-tomlin"),
    ("lu", "bartels-golub"),
    ("lu", "givens"),
    ("btf", "bartels-golub"),
    ("btf", "givens"),
]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public matrices and linear programs."""
    folder = Path(os.environ.get("GLPKBASIS_DATA") or ROOT.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("the public test data is missing; set GLPKBASIS_DATA")
    return folder


@pytest.fixture(scope="session")
def prefix():
    """The folder in which CMake has installed the C library."""
    return install_library()


@pytest.fixture(scope="session", params=SETTINGS, ids="-".join)
def setting(request):
    """Each pair of method and update, as arguments of `factorize`."""
    return dict(zip(("method", "update"), request.param, strict=True))


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail the run if any test is skipped")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter.stats.get("skipped"):
        reporter.write_line("\nerror: tests were skipped, and --no-skips is set")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(params=[float, complex], ids=["real", "complex"])
def dtype(request):
    return request.param
