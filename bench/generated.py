"""Seeded problems for a run that is given none: LPs and matrices of the kinds met in practice."""

from collections.abc import Iterator
from functools import reduce
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.spatial import Delaunay


def _incidence(nodes: int, rng: np.random.Generator) -> sparse.csc_array:
    """The node-arc matrix of a directed ring with short chords in both directions."""
    ring = np.arange(nodes)
    tails = np.concatenate([ring, rng.integers(nodes, size=3 * nodes)])
    heads = (
        tails + np.concatenate([np.ones(nodes, int), rng.choice([-9, -5, -2, 3, 7, 11], 3 * nodes)])
    ) % nodes
    arcs = np.arange(tails.size)
    return sparse.csc_array((np.repeat([1.0, -1.0], arcs.size), (np.r_[tails, heads], np.r_[arcs, arcs])))


def _scattered(rows: int, columns: int, per_column: int, rng: np.random.Generator) -> sparse.csc_array:
    where = rng.integers(rows, size=per_column * columns), np.repeat(np.arange(columns), per_column)
    return sparse.csc_array((rng.uniform(0.2, 2.0, per_column * columns), where), shape=(rows, columns))


def _constraints(rng: np.random.Generator) -> Iterator[tuple[str, sparse.sparray]]:
    yield "network", _incidence(4000, rng)

    commodity, count = _incidence(150, rng), 12
    shared = sparse.kron(np.ones((1, count)), sparse.eye_array(commodity.shape[1])).tocsr()[::4]
    yield "commodities", sparse.vstack([sparse.block_diag([commodity] * count), shared])

    periods = 60
    own = sparse.block_diag([_scattered(25, 60, 3, rng) for _ in range(periods)])
    carried = sparse.kron(sparse.eye_array(periods, k=-1), _scattered(25, 60, 1, rng))
    yield "staircase", sparse.hstack([own - carried, sparse.eye_array(25 * periods)])

    yield "scattered", _scattered(700, 2000, 3, rng)
    yield "crowded", _scattered(150, 900, 15, rng)


def _mps(a: sparse.csc_array, b: np.ndarray, cost: np.ndarray) -> Iterator[str]:
    """The lines, in free format, of: minimize cost x subject to a x = b, x >= 0."""
    yield from ["NAME generated", "ROWS", " N cost", *(f" E r{i}" for i in range(b.size)), "COLUMNS"]
    for j in range(cost.size):
        yield f" x{j} cost {cost[j]}"
        yield from (f" x{j} r{a.indices[k]} {a.data[k]}" for k in range(a.indptr[j], a.indptr[j + 1]))
    yield from ["RHS", *(f" b r{i} {value}" for i, value in enumerate(b)), "ENDATA"]


def write_lps(folder: Path) -> list[Path]:
    """Writes MPS files of LPs that are feasible and bounded by construction."""
    rng = np.random.default_rng(1)
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for name, constraints in _constraints(rng):
        a = sparse.csc_array(constraints)
        feasible, cost = rng.uniform(0.1, 1.0, (2, a.shape[1]))
        paths.append(folder / f"{name}.mps")
        paths[-1].write_text("\n".join(_mps(a, a @ feasible, cost)) + "\n")
    return paths


def _dominant(a: sparse.sparray) -> sparse.csc_array:
    return sparse.csc_array(a + sparse.diags_array(1.0 + abs(a).sum(axis=0)))


def independent_blocks(order: int, block: int, rng: np.random.Generator) -> sparse.csc_array:
    """A regular block-diagonal matrix with up to four entries in a column."""
    columns = np.repeat(np.arange(order), 3)
    rows = columns // block * block + rng.integers(block, size=columns.size)
    return _dominant(
        sparse.csc_array((rng.uniform(0.2, 2.0, columns.size), (rows, columns)), shape=(order, order))
    )


def grid(*sides: int) -> sparse.csc_array:
    """Convection and diffusion, by finite differences."""
    lines = (sparse.diags_array([-1.2, 2.0, -0.8], offsets=[-1, 0, 1], shape=(n, n)) for n in sides)
    return sparse.csc_array(reduce(sparse.kronsum, lines))


def band(order: int) -> sparse.csc_array:
    return sparse.diags_array(
        [*[-0.5] * 5, 12, *[-1] * 5], offsets=range(-5, 6), shape=(order, order), format="csc"
    )


def _triangles(points: int, unknowns: int, rng: np.random.Generator) -> sparse.csc_array:
    """The pattern of linear finite elements on random points, with some unknowns at each."""
    start, neighbours = Delaunay(rng.random((points, 2))).vertex_neighbor_vertices
    graph = sparse.csc_array((np.ones(neighbours.size), neighbours, start)) + sparse.eye_array(points)
    a = sparse.csc_array(sparse.kron(graph, np.ones((unknowns, unknowns))))
    a.data = rng.uniform(-1.0, -0.2, a.nnz)
    return _dominant(a)


def meshes() -> dict[str, sparse.csc_array]:
    rng = np.random.default_rng(1)
    plane = grid(150, 150)
    constraints = sparse.eye_array(5000, 10_000) - 2 * sparse.eye_array(5000, 10_000, k=1)
    return {
        "line": grid(20_000),
        "strip": grid(4, 5000),
        "band": band(20_000),
        "small plane": grid(30, 30),
        "plane": plane,
        "plane, rows shuffled": sparse.csc_array(plane[rng.permutation(plane.shape[0])]),
        "skew plane": sparse.diags_array(
            list(rng.normal(size=(5, 22_500))),
            offsets=[0, -1, -150, 151, -149],
            shape=plane.shape,
            format="csc",
        ),
        "cube": grid(22, 22, 22),
        "triangles": _triangles(5000, 3, rng),
        "saddle point": sparse.block_array(
            [[grid(100, 100), constraints.T], [constraints, None]], format="csc"
        ),
    }


def matrices() -> dict[str, sparse.csc_array]:
    rng = np.random.default_rng(1)
    wires = _incidence(5000, rng)
    shuffle = rng.permutation(6000)
    links = sparse.triu(_scattered(6000, 6000, 1, rng), k=4000)
    coupled = _dominant(independent_blocks(6000, 20, rng) + links)
    return {
        "grid": grid(60, 60),
        "circuit": _dominant(wires @ sparse.diags_array(rng.uniform(0.1, 10.0, wires.shape[1])) @ wires.T),
        "block-triangular": sparse.csc_array(coupled[shuffle]),
        "scattered": _dominant(_scattered(1000, 1000, 3, rng)),
    }
