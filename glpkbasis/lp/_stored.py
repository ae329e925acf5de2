"""The pickled form of problems, results and bases."""

from __future__ import annotations

from typing import Any

VERSION = 1


class Stored:
    """Pickles as its attributes and the version of their layout."""

    def __getstate__(self) -> dict[str, Any]:
        return {"version": VERSION, **vars(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if (version := state.get("version")) != VERSION:
            raise ValueError(
                f"this {type(self).__name__} was pickled in version {version} of the format, but this "
                f"release of glpkbasis reads versions up to {VERSION}; upgrade glpkbasis"
            )
        vars(self).update({name: value for name, value in state.items() if name != "version"})
