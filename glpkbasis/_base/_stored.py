"""What lets a pickle open in later releases and under any NumPy: a version, and public names."""

from __future__ import annotations

import copy
import operator
from enum import Enum
from typing import Any, SupportsIndex, TypeVar
from weakref import WeakValueDictionary

import numpy as np

# 1: arrays as NumPy pickles them. 2: arrays by NumPy's public names, and complex values.
VERSION = 2

_PLAIN = frozenset({type(None), bool, int, float, complex, str, bytes})
_Self = TypeVar("_Self", bound="Stored")


def check_version(state: dict[str, Any], kind: str) -> None:
    if (version := state.get("version", 1)) not in range(1, VERSION + 1):
        raise ValueError(
            f"this {kind} was pickled in version {version!r} of the format, but this release of glpkbasis "
            f"reads versions up to {VERSION}; upgrade glpkbasis"
        )


class Stored:
    """Pickles as its attributes and the version of their layout, in a form that any NumPy opens."""

    def __getstate__(self) -> dict[str, Any]:
        return {"version": VERSION, **vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state, type(self).__name__)
        vars(self).update({name: value for name, value in state.items() if name != "version"})

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        usual = super().__reduce_ex__(protocol)
        return *usual[:2], _portable(usual[2])

    def __copy__(self: _Self) -> _Self:
        twin = object.__new__(type(self))
        twin.__setstate__(self.__getstate__())
        return twin


def _portable(value: Any) -> Any:
    """The value, or if NumPy's objects may be in it, something that pickles in its place."""
    kind = type(value)
    if kind in (list, tuple, set) and _PLAIN.issuperset(map(type, value)):
        return value
    if kind is tuple:
        return tuple(map(_portable, value))
    private = kind.__module__.startswith("glpkbasis.") and "._" in kind.__module__
    if (
        kind in (list, set, dict, np.ndarray)
        or isinstance(value, np.generic)
        or (private and _is_data(value))
    ):
        # What is shared stays shared, since a pickler remembers the stand-ins and so keeps them alive.
        return _STAND_INS.setdefault(id(value), _StandIn(value))
    return value


def _is_data(value: object) -> bool:
    return not isinstance(value, (Stored, Enum))


class _StandIn:
    """Opens as `value`. NumPy's own pickles call functions of a private module, which NumPy 2 renamed."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __deepcopy__(self, memo: dict[int, Any]) -> Any:
        return copy.deepcopy(self.value, memo)

    def __reduce__(self) -> tuple[Any, ...]:
        value, kind = self.value, type(self.value)
        if kind is np.ndarray:
            return np.ndarray, (0,), _portable(value.__reduce__()[2])
        if isinstance(value, np.generic):
            return operator.getitem, (_portable(np.asarray(value)), ())
        if kind is list:
            return list, (), None, map(_portable, value)
        if kind is set:
            return set, (_portable(list(value)),)
        if kind is dict:
            return dict, (), None, None, map(_portable, value.items())
        create, arguments, *state = value.__reduce_ex__(2)
        arguments = _portable(arguments)
        if create.__name__ == "__newobj__":  # Pickle allows that only for an object of the class itself.
            create, arguments = operator.methodcaller("__new__", *arguments), (kind,)
        return create, arguments, *map(_portable, state)


_STAND_INS: WeakValueDictionary[int, _StandIn] = WeakValueDictionary()


class _PublicModule(str):
    """A `__module__` that reads and pickles as the public package, but as a key finds the defining module.

    `inspect` looks for the source of a class in `sys.modules[cls.__module__]`, and nowhere else.
    """

    home: str

    def __hash__(self) -> int:
        return hash(self.home)

    def __eq__(self, other: object) -> bool:
        return other in (str(self), self.home)

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)


def publish(namespace: dict[str, Any]) -> None:
    """Makes pickles and tracebacks name the classes that a package exports by that package."""
    for name in namespace["__all__"]:
        if isinstance(kind := namespace[name], type) and "._" in kind.__module__:
            module, line = _PublicModule(namespace["__name__"]), vars(kind).get("__firstlineno__")
            module.home, kind.__module__ = kind.__module__, module
            if line:  # Python 3.13 drops it when the module changes.
                type.__setattr__(kind, "__firstlineno__", line)
