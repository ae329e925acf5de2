"""The parts of the benchmark, one module each. They can be run singly, and their results are stored."""

from typing import Protocol

from bench.figures import Comparison, Results
from bench.inputs import Inputs
from bench.parts import (
    call,
    changes,
    complex_values,
    matrices,
    memory,
    meshes,
    outages,
    peak,
    refactorize,
    scale,
    schur,
    simplex,
    updates,
)


class Part(Protocol):
    def measure(self, inputs: Inputs) -> Results: ...

    def compare(self, results: Results) -> list[Comparison]:
        """The part's lines of the summary."""

    def tabulate(self, results: Results) -> str:
        """The part's own Markdown table."""


PARTS: dict[str, Part] = {
    "simplex": simplex,
    "schur": schur,
    "matrices": matrices,
    "meshes": meshes,
    "complex": complex_values,
    "peak": peak,
    "refactorize": refactorize,
    "outages": outages,
    "call": call,
    "updates": updates,
    "changes": changes,
    "scale": scale,
    "memory": memory,
}
