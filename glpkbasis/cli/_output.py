"""The files that the commands write."""

import gzip
import os
from collections.abc import Iterable, Mapping


def check_output(option: str, path: str, inputs: Mapping[str, str | None]) -> None:
    """Objects before a long job rather than after it. `inputs` has the paths of the input files by name."""
    folder = os.path.dirname(path) or "."
    if not path or os.path.isdir(path):
        raise ValueError(f"{option} needs the name of a file, not {path!r}")
    if not os.path.isdir(folder):
        raise ValueError(f"cannot write {path}: there is no folder {folder}")
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise ValueError(f"cannot write {path}: permission denied")
    for name, other in inputs.items():
        if other and os.path.isfile(path) and os.path.isfile(other) and os.path.samefile(path, other):
            raise ValueError(f"{option} {path} would overwrite the {name}")


def write_file(path: str, pieces: Iterable[str]) -> None:
    """A name that ends in .gz gives a packed file."""
    try:
        with (gzip.open if path.endswith(".gz") else open)(path, "wt", encoding="utf-8") as file:
            file.writelines(pieces)
    except OSError as error:
        error.filename = path
        raise
