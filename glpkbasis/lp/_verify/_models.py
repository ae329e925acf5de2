"""A model from any kind of file. glpsol converts those that are not MPS to GLPK's own format."""

import os
import re
import tempfile
import warnings
from array import array
from collections.abc import Sequence
from math import inf
from pathlib import Path
from typing import Literal

import numpy as np

from ..._io import MAX_BYTES, Source, TextFile, with_latin1
from ..._sparse import Sparse
from .. import Problem
from .._mps import RELAXED, read_mps
from ._glpsol import Program, call_glpsol

# By the file's suffix: its language, and glpsol's option.
_LANGUAGES = {"mod": ("MathProg", "--math"), "lp": ("CPLEX LP", "--lp"), "glp": ("GLPK", "--glp")}
_PACKED = re.compile(r"\.(gz|bz2|xz)$", re.IGNORECASE)


def read_model(
    source: Source,
    data: Source | Sequence[Source],
    glpsol: Program,
    objective_constant: Literal["highs", "glpk"],
    sense: Literal["min", "max"] | None = None,
) -> Problem:
    """The language is told by the suffix, unless the file starts as an MPS file does."""
    data = data if isinstance(data, list | tuple) else [data]  # type: ignore[list-item]
    named = isinstance(source, str | os.PathLike)
    suffix = _unpacked_name(os.fspath(source)).suffix[1:].lower() if named else ""  # type: ignore[arg-type]
    if data and suffix != "mod":
        raise ValueError("data files go with a MathProg model, whose name ends in .mod")
    if suffix not in _LANGUAGES or _is_mps(model := TextFile(source, longest_line=MAX_BYTES)):
        return read_mps(source, objective_constant=objective_constant, sense=sense)
    files = [model, *(TextFile(part, longest_line=MAX_BYTES) for part in data)]
    problem = _convert(files, *_LANGUAGES[suffix], glpsol)
    problem.sense = sense or problem.sense
    return problem


def _unpacked_name(name: str) -> Path:
    return Path(_PACKED.sub("", name))


def _is_mps(file: TextFile) -> bool:
    first = next((line.split()[0] for _, line in file.lines() if line.strip() and line[0] != "*"), "")
    return first.upper() in ("NAME", "ROWS", "OBJSENSE")


def _convert(files: list[TextFile], language: str, option: str, program: Program) -> Problem:
    """glpsol gets plain copies, as it knows neither byte-order marks nor most kinds of packing."""
    with tempfile.TemporaryDirectory() as folder:
        converted, arguments, names = Path(folder, "model.glp"), [], {}
        for k, file in enumerate(files):
            copy = Path(folder, str(k), _unpacked_name(file.name).name)
            copy.parent.mkdir()
            with copy.open("w", encoding="utf-8", errors="surrogateescape") as stream:
                stream.writelines(line + "\n" for _, line in file.lines())
            arguments += ["--data" if k else option, str(copy)]
            names[str(copy)] = file.name
        need = f"it is needed to read a model in {language} format; install GLPK, or give an MPS file"
        code, said = call_glpsol(program, [*arguments, "--check", "--wglp", str(converted)], need)
        if code or not converted.exists():
            for copied, name in names.items():
                said = said.replace(copied, name)
            raise ValueError(f"glpsol cannot read {files[0].name} as {language}: {said}")
        return _parse(TextFile(converted), files[0].name)


def _parse(file: TextFile, origin: str) -> Problem:
    """GLPK's format, as glpsol writes it. Row 0 is the objective, and column 0 its constant."""
    records = (fields for _, line in file.lines() if (fields := with_latin1(line).split(" "))[0] != "c")
    _, kind, sense, *sizes = next(records)
    m, n = int(sizes[0]), int(sizes[1])
    if kind == "mip":
        warnings.warn(f"{origin}: {RELAXED}", stacklevel=5)
    bounds = {"i": np.zeros((m, 2)), "j": np.tile([0.0, 1.0 if kind == "mip" else inf], (n, 1))}
    names = {"p": [""], "z": [""], "i": [f"R{i + 1}" for i in range(m)], "j": [f"C{j + 1}" for j in range(n)]}
    cost, rows, columns, values = np.zeros(n + 1), array("i"), array("i"), array("d")
    for key, *fields in records:
        if key == "a" and fields[0] == "0":
            cost[int(fields[1])] = float(fields[2])
        elif key == "a":
            rows.append(int(fields[0]) - 1)
            columns.append(int(fields[1]) - 1)
            values.append(float(fields[2]))
        elif key == "n":
            numbered = fields[0] in bounds
            names[fields[0]][int(fields[1]) - 1 if numbered else 0] = " ".join(fields[1 + numbered :])
        elif key in bounds:
            bounds[key][int(fields[0]) - 1] = _bounds(*fields[1 + (fields[1] in ("c", "i")) :])
    return Problem(
        cost[1:],
        Sparse.from_entries(np.asarray(rows), np.asarray(columns), np.asarray(values), (m, n)),
        *bounds["i"].T,
        *bounds["j"].T,
        sense="max" if sense == "max" else "min",
        offset=cost[0],
        name=names["p"][0],
        objective_name=names["z"][0],
        row_names=names["i"],
        col_names=names["j"],
    )


def _bounds(kind: str, *values: str) -> tuple[float, float]:
    if kind == "b":
        return 0.0, 1.0
    return float(values[0]) if kind in "lds" else -inf, float(values[-1]) if kind in "uds" else inf
