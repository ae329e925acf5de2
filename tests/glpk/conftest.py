import pytest

from bench.toolchain import install_library


@pytest.fixture(scope="session")
def prefix():
    """The folder in which CMake has installed the C library."""
    return install_library()
