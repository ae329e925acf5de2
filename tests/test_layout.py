"""The folders stay small, and each uses only those below it."""

import ast
import re
import subprocess
from collections import Counter

import pytest

from tests.support import ROOT

MOST_FILES = 24
# From the bottom up. Folders on one level do not use each other.
PYTHON_LEVELS = [
    ["_base", "_glue"],
    ["_sparse"],
    ["_binding", "_io"],
    [".", "bflib"],
    ["tuniev/_extended", "_scipy"],
    ["tuniev", "lp/_simplex"],
    ["lp"],
    ["lp/_mps"],
    ["lp/_verify"],
    ["cli"],
]
C_LEVELS = [
    ["include/glpkbasis"],
    ["include"],
    ["base"],
    ["order", "exact"],
    ["lu"],
    ["dense", "refactor"],
    ["markowitz", "rank"],
    ["multifrontal"],
    ["factor"],
    ["update", "matrix"],
    ["handle", "glpk", "simplex"],
    ["complex"],
]
PACKAGE, CSRC = ROOT / "glpkbasis", ROOT / "csrc"
# These gather names from the folders above their own.
FACADES = ["__init__.py", "__main__.py", "_aliases.py", "lp/__init__.py"]


def sources(top):
    paths = [path for path in sorted(top.rglob("*")) if "build" not in path.relative_to(top).parts]
    return [path for path in paths if path.suffix in (".py", ".pyi", ".c", ".h")]


def level_of(top, levels):
    return {top / name: level for level, names in enumerate(levels) for name in names}


def imports():
    """Pairs of a module and a module or package of ours that it imports, at any depth in its code."""
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                targets = [ROOT.joinpath(*alias.name.split(".")) for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                start = path.parents[node.level - 1] if node.level else ROOT
                source = start.joinpath(*(node.module or "").split("."))
                targets = [source, *(source / alias.name for alias in node.names)]
            else:
                continue
            for target in targets:
                for found in target, target.with_suffix(".py"):
                    if found.exists() and found.is_relative_to(PACKAGE):
                        yield path, found


def upward(uses, level):
    """The uses of another folder that is not below the user's."""
    return [
        f"{user.relative_to(ROOT)} uses {folder.relative_to(ROOT)}"
        for user, folder in uses
        if folder != user.parent and level[folder] >= level[user.parent]
    ]


@pytest.mark.parametrize(("top", "levels"), [(PACKAGE, PYTHON_LEVELS), (CSRC, C_LEVELS)], ids=["Python", "C"])
def test_each_folder_has_a_level_and_fits_on_a_screen(top, levels):
    counts = Counter(path.parent for path in sources(top))
    assert set(counts) == set(level_of(top, levels))
    assert {folder: count for folder, count in counts.items() if count > MOST_FILES} == {}


def test_a_package_imports_only_those_below_it():
    uses = [
        (path, target if target.is_dir() else target.parent)
        for path, target in imports()
        if path.relative_to(PACKAGE).as_posix() not in FACADES
    ]
    assert uses and upward(uses, level_of(PACKAGE, PYTHON_LEVELS)) == []


def test_no_package_imports_a_module_of_another():
    modules = [(path, target) for path, target in imports() if target.is_file()]
    assert modules and [(path, target) for path, target in modules if target.parent != path.parent] == []


def test_a_folder_of_c_includes_only_those_below_it():
    uses = [
        (
            path,
            (path.parent / name if (path.parent / name).exists() else CSRC / "include" / name)
            .resolve()
            .parent,
        )
        for path in sources(CSRC)
        for name in re.findall(r'^#include "(.+)"', path.read_text(encoding="utf-8"), re.MULTILINE)
    ]
    assert uses and upward(uses, level_of(CSRC, C_LEVELS)) == []


def test_no_imaginary_part_is_dropped_in_passing(tmp_path):
    """C converts a complex value to a real one in silence."""

    def losses(*files):
        command = ["cc", "-std=c11", "-fsyntax-only", "-Wconversion", "-Wextra", f"-I{CSRC}/include", *files]
        said = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        return [line for line in said.splitlines() if re.search("warning: .*(imaginary|complex)", line)]

    (tmp_path / "lossy.c").write_text("double f(double _Complex x) { return x; }")
    assert losses(tmp_path / "lossy.c") and losses(*CSRC.glob("complex/*.c")) == []
