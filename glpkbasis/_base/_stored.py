"""What lets a pickle open in later releases: a version, and public names for the classes."""

from __future__ import annotations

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


def publish(namespace: dict[str, Any]) -> None:
    """Makes pickles and tracebacks name the classes that a package exports by that package."""
    for name in namespace["__all__"]:
        if isinstance(kind := namespace[name], type) and "._" in kind.__module__:
            kind.__module__ = namespace["__name__"]
