"""The code in the manual and in the docstrings runs, and prints what it claims."""

import doctest
import importlib
import pkgutil
import re

import pytest

import glpkbasis
from tests.support import ROOT

BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
PAGES = [
    page
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
    if BLOCK.search(page.read_text(encoding="utf-8"))
]


def docstring_examples():
    """Of the public modules and the names that they export."""
    packages = [part.name for part in pkgutil.iter_modules(glpkbasis.__path__) if part.ispkg]
    parts = [f"glpkbasis.{name}" for name in packages if not name.startswith("_")]
    found = {}
    for module in [glpkbasis, *map(importlib.import_module, parts)]:
        public = {name: getattr(module, name) for name in module.__all__}
        for name, item in [(module.__name__, None), *public.items()]:
            owner = importlib.import_module(getattr(item, "__module__", module.__name__))
            names = vars(owner) | public | {"glpkbasis": glpkbasis}
            target = module if item is None else item
            for test in doctest.DocTestFinder().find(target, name, module=owner, globs=names):
                if test.examples:
                    found.setdefault(test.docstring, pytest.param(test, id=test.name))
    return list(found.values())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_code_of_a_page_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start(1))
        exec(compile("\n" * line + block[1], page, "exec"), names)


@pytest.mark.parametrize("test", docstring_examples())
def test_the_example_of_a_docstring_runs(test, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    assert runner.run(test).failed == 0
