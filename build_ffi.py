"""Describes the extension glpkbasis._native: the C library and the package's own C, as their headers
declare them. The build runs in the project's root."""

import re
from pathlib import Path

import numpy
from cffi import FFI

INCLUDE = Path("csrc/include")
PACKAGE = Path("glpkbasis")
SIMPLEX = Path("csrc/simplex")
RANK = [Path(f"csrc/rank/{name}.h") for name in ("skeleton", "normal_equations", "generalized_lu")]

COMMENT = re.compile(r"/\*.*?\*/|//[^\n]*", re.DOTALL)
CPLUSPLUS_ONLY = re.compile(r"^#ifdef __cplusplus$.*?^#(?:else|endif)$", re.DOTALL | re.MULTILINE)
LOCAL_INCLUDE = re.compile(r'^#include "(.+)"', re.MULTILINE)
# cffi understands one directive: the definition of an integer.
OTHER_DIRECTIVE = re.compile(r"^#(?!define \w+ \d+ *$)(?:.*\\\n)*.*", re.MULTILINE)


def find(folders: list[Path], pattern: str) -> list[Path]:
    return sorted(path for folder in folders for path in folder.rglob(pattern))


def sources(pattern: str) -> list[Path]:
    """The folders of csrc/ are one level deep. What lies deeper, such as a CMake build, is not source."""
    return sorted(Path("csrc").glob(f"*/{pattern}")) + find([PACKAGE], pattern)


def declarations(header: Path, seen: set[Path]) -> str:
    """What a header declares, after what it includes, leaving out the headers already seen."""
    if header.resolve() in seen:
        return ""
    seen.add(header.resolve())
    text = CPLUSPLUS_ONLY.sub("", COMMENT.sub("", header.read_text(encoding="utf-8")))
    included = [
        header.parent / name if (header.parent / name).exists() else INCLUDE / name
        for name in LOCAL_INCLUDE.findall(text)
    ]
    return "".join(declarations(path, seen) for path in included) + OTHER_DIRECTIVE.sub("", text)


def describe() -> FFI:
    # What is written against Python's own interface is beyond cffi.
    headers = [h for h in find([INCLUDE, SIMPLEX, PACKAGE], "*.h") if b"<Python.h>" not in h.read_bytes()]
    headers += RANK
    seen = {Path("csrc/base/scalar.h").resolve()}
    ffi = FFI()
    ffi.cdef("typedef double Scalar;")
    ffi.cdef("".join(declarations(header, seen) for header in headers))
    ffi.set_source(
        "glpkbasis._native",
        "".join(f'#include "{header.as_posix()}"\n' for header in headers),
        sources=[str(path) for path in sources("*.c")],
        depends=sorted(str(path) for path in {*headers, *sources("*.h")}),
        include_dirs=[str(INCLUDE), ".", numpy.get_include()],
        libraries=["m"],
        # Python's own flags make signed overflow wrap, which keeps loops over int from being vectorized.
        extra_compile_args=["-O3", "-std=c11", "-fvisibility=hidden", "-fno-wrapv", "-g0"],
        py_limited_api=False,
    )
    return ffi


builder = describe()
