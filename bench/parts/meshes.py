"""The same work as for the matrices, on generated meshes, whose factors fill much more."""

from bench import generated
from bench.figures import Comparison, Results
from bench.inputs import Inputs
from bench.parts import matrices

tabulate = matrices.tabulate


def measure(inputs: Inputs) -> Results:
    return {name: matrices.measure_matrix(name, a) for name, a in generated.meshes().items()}


def compare(results: Results) -> list[Comparison]:
    return [matrices.first_solves(results, "`factorize` and `solve`, meshes")]
