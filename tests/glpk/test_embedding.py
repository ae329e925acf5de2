"""Each way of using the C library from another project builds the two examples."""

import platform
import re
import shlex
import shutil

import numpy as np
import pytest

import glpkbasis
from bench import dropin
from bench.toolchain import ROOT, call, glpk_flags

EXAMPLES = ("replace_column", "schur_complement")


def check_examples(folder):
    A, b = np.array([[4.0, 1, 0], [1, 3, 1], [0, 1, 2]]), [6, 10, 8]
    matrices = {
        "replace_column": [A, np.c_[A[:, :2], [0, 1.5, 3]]],
        "schur_complement": [np.c_[A[:, :j], np.eye(3)[:, j:]] for j in (1, 2, 3)],
    }
    for name in EXAMPLES:
        printed = [x.split() for x in re.findall(r"x = (.*)", call(folder / name))]
        expected = [np.linalg.solve(matrix, b) for matrix in matrices[name]]
        np.testing.assert_allclose(np.array(printed, float), expected, rtol=1e-5)  # %g prints six digits


def compile_examples(folder, *flags):
    for name in EXAMPLES:
        call("cc", "-Wall", "-Wextra", "-Werror", ROOT / f"examples/{name}.c", "-o", folder / name, *flags)


def build_project(folder, obtain, target, *options, more=""):
    programs = (
        f'add_executable({name} "{ROOT}/examples/{name}.c")\ntarget_link_libraries({name} {target})\n'
        for name in EXAMPLES
    )
    head = f"cmake_minimum_required(VERSION 3.21)\nproject(user C)\n{obtain}\n"
    (folder / "CMakeLists.txt").write_text("".join([head, *programs, more]))
    call("cmake", "-S", folder, "-B", folder / "build", *options)
    call("cmake", "--build", folder / "build", "--parallel", 2)
    return folder / "build"


@pytest.fixture(scope="module")
def moved(prefix, tmp_path_factory):
    """The installation, at another place than it was made for."""
    return shutil.copytree(prefix, tmp_path_factory.mktemp("moved") / "a prefix", symlinks=True)


@pytest.mark.parametrize("target", ["glpkbasis::glpkbasis", "glpkbasis::shared"])
def test_find_package(moved, tmp_path, target):
    obtain = f"find_package(glpkbasis {glpkbasis.__version__} EXACT REQUIRED)"
    check_examples(build_project(tmp_path, obtain, target, f"-DCMAKE_PREFIX_PATH={moved}"))


def test_add_subdirectory_in_the_portable_form_with_the_drop_ins(tmp_path):
    _, include, glpk, _ = glpk_flags()
    more = f"""
        foreach(name glpk glpk_exact)
          add_executable(${{name}} "{ROOT}/bench/dropin.c")
          target_compile_options(${{name}} PRIVATE "{include}")
          target_link_libraries(${{name}} glpkbasis::${{name}} "{glpk}" m -no-pie {dropin.WRAP})
        endforeach()
    """
    obtain = f'add_subdirectory("{ROOT}/csrc" glpkbasis EXCLUDE_FROM_ALL)'
    build = build_project(tmp_path, obtain, "glpkbasis::glpkbasis", "-DGLPKBASIS_PORTABLE=ON", more=more)
    check_examples(build)
    for program, mark in ("glpk", "gb_drop_in_default"), ("glpk_exact", "gb_drop_in_exact"):
        symbols = call("nm", build / program)
        assert mark in symbols and "_glp_sgf_" not in symbols and "avx2" not in symbols


@pytest.mark.parametrize("static", [False, True])
def test_pkg_config(moved, tmp_path, monkeypatch, static):
    monkeypatch.setenv("PKG_CONFIG_PATH", str(moved / "lib/pkgconfig"))
    monkeypatch.setenv("LD_LIBRARY_PATH", str(moved / "lib"))
    flags = shlex.split(call("pkg-config", "--cflags", "--libs", *["--static"] * static, "glpkbasis"))
    compile_examples(tmp_path, *["-static"] * static, *flags)
    check_examples(tmp_path)


def test_a_bare_compiler(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    include = f"-I{ROOT}/csrc/include"
    call("cc", include, "-c", *ROOT.glob("csrc/*/*.c"))
    compile_examples(tmp_path, include, *tmp_path.glob("*.o"), "-lm")
    check_examples(tmp_path)


def test_no_fused_multiply_add_enters_glpks_arithmetic(tmp_path):
    """On x86-64 a compiler fuses only if it may use the instruction, as with -march=native."""
    flags = ["-O3", f"-I{ROOT}/csrc/include", *["-mfma"] * (platform.machine() == "x86_64"), "-S", "-o", "-"]
    fused = re.compile(r"^\s+v?fn?m(add|sub|la|ls)", re.M)
    (tmp_path / "plain.c").write_text("double f(double a, double b, double c) { return a * b + c; }")
    assert fused.search(call("cc", *flags, tmp_path / "plain.c"))
    on_structures = [ROOT / f"csrc/glpk/{name}.c" for name in ("luf", "btf", "ifu", "scf", "fhv_update")]
    sources = [*on_structures, *ROOT.glob("csrc/exact/*.c")]
    assert [source.name for source in sources if fused.search(call("cc", *flags, source))] == []


def defined_symbols(*arguments):
    return set(re.findall(r"^\w+ [A-Z] (\w+)", call("nm", "--defined-only", *arguments), re.M))


def test_the_shared_library_is_versioned_and_exports_what_the_headers_declare(prefix):
    library = prefix / "lib/libglpkbasis.so"
    assert library.resolve().name == f"libglpkbasis.so.{glpkbasis.__version__}"
    assert "[libglpkbasis.so.0]" in call("readelf", "-d", library)
    text = call("cc", "-E", f"-I{prefix}/include", *prefix.glob("include/**/*.h"))
    assert defined_symbols("-D", library) == set(re.findall(r"\b(gb_\w+)\s*\(", text))


def test_the_archives_claim_no_names_but_their_own(prefix):
    for suffix, public in ("", "gb_"), ("_glpk", "_glp_"), ("_glpk_exact", "_glp_"):
        symbols = defined_symbols(prefix / f"lib/libglpkbasis{suffix}.a")
        assert f"{public}scfint_create" in symbols
        assert [name for name in symbols if not name.startswith((public, "gb_", "gbi_"))] == []


def test_each_header_stands_alone_and_links_from_cpp(prefix, tmp_path):
    headers = sorted(prefix.glob("include/**/*.h"))
    strict = ["-Wall", "-Wextra", "-Werror", "-pedantic", f"-I{prefix}/include"]
    call("cc", "-std=c99", "-fsyntax-only", *strict, *headers)
    call("c++", "-std=c++11", "-fsyntax-only", *strict, "-x", "c++", *headers)
    names = sorted(defined_symbols("-D", prefix / "lib/libglpkbasis.so"))
    lines = [f'#include "{header}"' for header in headers]
    lines += [f"auto *use_{name} = &{name};" for name in names]
    (tmp_path / "user.cpp").write_text(
        "\n".join([*lines, "int main() { return gb_strerror(GB_OK) == 0; }\n"])
    )
    call("c++", *strict, tmp_path / "user.cpp", "-o", tmp_path / "user", prefix / "lib/libglpkbasis.a")
    assert call(tmp_path / "user") == ""
