"""Guarded access to C structures and their fields."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, NoReturn, TypeVar

import numpy as np

from .._base import Ints, ffi, glue
from ._marshal import entries, integer, real

T = TypeVar("T")
Part = TypeVar("Part", bound="Structure")


class Owner:
    """A C object, and the lock that it shares with its parts."""

    exact = False  # of a driver
    lock: Any  # made by the structure that takes the object, whose name it bears

    def __init__(self, pointer: Any, delete: Callable[[Any], None] | None = None) -> None:
        if pointer == ffi.NULL:
            raise MemoryError("out of memory")
        self.pointer = ffi.gc(pointer, delete) if delete else pointer
        self.usable = True  # for a structure that has no `valid` field


class Structure:
    """A C structure, found anew from its owner at each use, as a factorization may move or void it."""

    __slots__ = ("_place",)
    _place: tuple[Owner, Callable[[Any], Any]]

    def __init__(self) -> None:
        raise TypeError(f"{type(self).__name__} objects come from a driver, such as SCFINT")

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"{type(self).__name__} objects cannot be copied or pickled")

    def _own(self, owner: Owner) -> None:
        owner.lock = glue.Lock(type(self).__name__)
        self._place = owner, lambda pointer: pointer

    def _part(self, kind: type[Part], find: Callable[[Any], Any]) -> Part:
        """The structure that `find` leads to from this one."""
        owner, locate = self._place
        part = kind.__new__(kind)
        part._place = owner, lambda pointer: find(locate(pointer))
        with part._use():
            return part

    @contextmanager
    def _use(self, *, change: bool = False) -> Iterator[Any]:
        """The structure's pointer. `change` is refused for a part, whose driver relies on its contents."""
        owner, locate = self._place
        with owner.lock:
            pointer = locate(owner.pointer)
            if change and pointer is not owner.pointer:
                raise ValueError(f"this {type(self).__name__} belongs to a driver and is read-only")
            yield pointer


class Field(Generic[T]):
    """A read-only attribute: the C field of the same name."""

    def __set_name__(self, kind: type, name: str) -> None:
        self.name = name

    def __get__(self, structure: Structure | None, kind: type) -> T:
        if structure is None:
            return self  # type: ignore[return-value]
        with structure._use() as pointer:
            return self.read(pointer)

    def __set__(self, structure: Structure, value: T) -> None:
        raise AttributeError(f"{self.name} is read-only")

    def read(self, pointer: Any) -> T:
        value: T = getattr(pointer, self.name)
        return value


class Control(Field[T]):
    """A field that may be set to a number from `low` to `high`."""

    def __init__(self, low: T, high: T) -> None:
        self.limits = low, high

    def __set__(self, structure: Structure, value: T) -> None:
        check: Any = real if isinstance(self.limits[0], float) else integer
        with structure._use() as pointer:
            setattr(pointer, self.name, check(self.name, value, *self.limits))


class IntArray(Field[Ints]):
    """A copy of an array field, whose length `count` finds from the structure."""

    def __init__(self, count: Callable[[Any], int] = lambda pointer: pointer.n) -> None:
        self.count = count

    def read(self, pointer: Any) -> Ints:
        return entries(getattr(pointer, self.name), self.count(pointer), np.int32)
