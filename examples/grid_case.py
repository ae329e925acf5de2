"""Reads a MATPOWER case file, such as those in the `matpower` package, for the examples on power grids."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

LOAD, GENERATOR, REFERENCE, ISOLATED = 1, 2, 3, 4


@dataclass
class Case:
    """In per unit, with the buses numbered from 0, and without what is out of service."""

    kind: np.ndarray  # of each bus
    power: np.ndarray  # of each bus, complex: generation less load
    shunt: np.ndarray  # of each bus, complex
    voltage: np.ndarray  # of each bus, complex, with the generators' set points
    ends: np.ndarray  # (lines, 2): the buses that each line joins
    impedance: np.ndarray  # of each line, complex
    charging: np.ndarray  # of each line
    tap: np.ndarray  # of each line, complex


def read_case(path: str | Path) -> Case:
    """Raises ValueError, with the cause, for a file that does not hold plain tables of numbers."""
    raw = Path(path).read_bytes()
    text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "latin-1")
    text = re.sub(r"\.\.\..*\n", " ", re.sub(r"%.*", "", "\n".join(text.splitlines())))
    if re.search(r"mpc\.(bus|gen|branch)\s*\(.*=", text):
        raise ValueError(f"{path} changes its tables by MATLAB code; save it again with savecase")

    def table(name: str, columns: int) -> np.ndarray:
        if not (found := re.search(rf"mpc\.{name}\s*=\s*(\[[^\]]*\]|[^;\n]*)", text)):
            raise ValueError(f"{path} has no mpc.{name}")
        rows = [row.replace(",", " ").split()[:columns] for row in re.split(r"[;\n]", found[1].strip("[]"))]
        try:
            return np.array([row for row in rows if row], float).reshape(sum(map(bool, rows)), columns)
        except ValueError:
            raise ValueError(f"each row of mpc.{name} in {path} must start with {columns} numbers") from None

    base, bus, generator, line = (
        table("baseMVA", 1).item(),
        table("bus", 9),
        table("gen", 8),
        table("branch", 11),
    )
    isolated, bus = bus[bus[:, 1] == ISOLATED, 0], bus[bus[:, 1] != ISOLATED]
    generator = generator[(generator[:, 7] > 0) & ~np.isin(generator[:, 0], isolated)]
    line = line[(line[:, 10] > 0) & ~np.isin(line[:, :2], isolated).any(axis=1)]
    position = {number: k for k, number in enumerate(bus[:, 0])}
    if unknown := {*generator[:, 0], *line[:, :2].ravel()} - position.keys():
        raise ValueError(f"{path} names bus {min(unknown):g}, which mpc.bus does not have")
    if not (bus[:, 1] == REFERENCE).any():
        raise ValueError(f"{path} has no reference bus")

    fed = np.array([position[number] for number in generator[:, 0]], int)
    kind = np.where((bus[:, 1] == GENERATOR) & ~np.isin(np.arange(len(bus)), fed), LOAD, bus[:, 1])
    power, size = -(bus[:, 2] + 1j * bus[:, 3]), bus[:, 7].copy()
    np.add.at(power, fed, generator[:, 1] + 1j * generator[:, 2])
    size[fed] = generator[:, 5]
    return Case(
        kind=kind.astype(int),
        power=power / base,
        shunt=(bus[:, 4] + 1j * bus[:, 5]) / base,
        voltage=size * np.exp(1j * np.radians(bus[:, 8])),
        ends=np.array([position[number] for number in line[:, :2].ravel()], int).reshape(-1, 2),
        impedance=line[:, 2] + 1j * line[:, 3],
        charging=line[:, 4],
        tap=np.where(line[:, 8] == 0, 1, line[:, 8]) * np.exp(1j * np.radians(line[:, 9])),
    )


def generate_case(side: int, seed: int = 0) -> Case:
    """A square mesh, with a few more buses that each hang on one line."""
    random = np.random.default_rng(seed)
    mesh = np.arange(side * side).reshape(side, side)
    spurs = np.c_[random.integers(mesh.size, size=side), mesh.size + np.arange(side)]
    across = np.c_[mesh[:, :-1].ravel(), mesh[:, 1:].ravel()]
    ends, n = np.r_[across, np.c_[mesh[:-1].ravel(), mesh[1:].ravel()], spurs], mesh.size + side
    kind = np.r_[REFERENCE, random.choice([LOAD, LOAD, GENERATOR], n - 1)]
    power = 0.2 * random.normal(size=n) - 0.05j
    impedance = (0.1 + 1j) / random.uniform(5, 20, len(ends))
    flat, plain = np.ones(n, complex), np.ones(len(ends))
    return Case(kind, power - power.real.mean(), 0 * flat, flat, ends, impedance, 0 * plain, plain)
