import pytest

from bench.toolchain import install_library

# For tests/c/support/heap.c.
WRAP_HEAP = "-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free"


@pytest.fixture(scope="session")
def prefix():
    """The folder in which CMake has installed the C library."""
    return install_library()
