"""What editors and `inspect` see of the public names."""

import inspect
import pickle
import re
from typing import Any

import pytest

import glpkbasis
from glpkbasis import bflib, lp, tuniev

PUBLIC = {name: getattr(home, name) for home in (glpkbasis, lp, tuniev, bflib) for name in home.__all__}
CLASSES = [name for name, item in PUBLIC.items() if inspect.isclass(item)]


@pytest.mark.parametrize("name", CLASSES)
def test_the_source_of_a_class_is_found(name):
    assert re.search(rf"^class {name}\b", inspect.getsource(PUBLIC[name]), re.MULTILINE)


@pytest.mark.parametrize("name", [name for name in CLASSES if name not in bflib.__all__])
def test_a_class_shows_and_pickles_under_its_public_name(name):
    kind = PUBLIC[name]
    assert "._" not in repr(kind)
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        stored = pickle.dumps(kind, protocol)
        assert b"._" not in stored and pickle.loads(stored) is kind


def test_no_public_signature_says_any():
    functions = [item for item in PUBLIC.values() if inspect.isfunction(item)]
    for name in CLASSES:
        for member, function in inspect.getmembers(PUBLIC[name], inspect.isfunction):
            if not member.startswith("_") or member in ("__init__", "__matmul__", "__rmatmul__"):
                functions.append(function)
    # Evaluated annotations are taken whole, since NumPy's own types have Any inside.
    vague = [
        function.__qualname__
        for function in functions
        for kind in function.__annotations__.values()
        if kind is Any or (isinstance(kind, str) and re.search(r"\bAny\b", kind))
    ]
    assert vague == []
