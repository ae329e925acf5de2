"""What lets a pickle open in later releases: a version, and public names for the classes."""

from typing import Any

VERSION = 1


def check_version(state: dict[str, Any], kind: str) -> None:
    if (version := state.get("version", 1)) != VERSION:
        raise ValueError(
            f"this {kind} was pickled in version {version!r} of the format, but this release of glpkbasis "
            f"reads versions up to {VERSION}; upgrade glpkbasis"
        )


class Stored:
    """Pickles as its attributes and the version of their layout."""

    def __getstate__(self) -> dict[str, Any]:
        return {"version": VERSION, **vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_version(state, type(self).__name__)
        vars(self).update({name: value for name, value in state.items() if name != "version"})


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
