"""Removes the redundant equations from a sparse system A x = b, and finds those that contradict it.

A basis of the whole space starts as the identity. Each row of A is expressed in that basis. If it needs
one of the unit vectors that are left, it takes its place; if not, it is a combination of the rows kept.

    python examples/redundant_rows.py        (needs SciPy)
"""

import numpy as np
from scipy import sparse

import glpkbasis

# A term this much smaller than the largest one of its sum is taken for rounding error.
NEGLIGIBLE = 1e-9


def classify_rows(A: sparse.sparray, b: np.ndarray) -> tuple[list[int], list[int], list[int]]:
    """The rows to keep, the redundant ones, and those that contradict the rows before them."""
    A = sparse.csr_array(A)
    n = A.shape[1]
    F = glpkbasis.factorize(sparse.eye_array(n))
    is_unit = np.ones(n, bool)
    sizes = np.ones(n)  # of each basis vector: its largest entry,
    sides = np.zeros(n)  # and its right-hand side
    kept, redundant, contradictory = [], [], []

    for i in range(A.shape[0]):
        entries = slice(A.indptr[i], A.indptr[i + 1])
        row = A.indices[entries], A.data[entries]
        positions, weights = F.solve_sparse(*row)
        terms = np.abs(weights) * sizes[positions]
        new_part = terms * is_unit[positions]
        if new_part.max(initial=0) > NEGLIGIBLE * terms.max(initial=0):
            j = positions[new_part.argmax()]
            F.replace_column(j, row)
            is_unit[j], sizes[j], sides[j] = False, np.abs(row[1]).max(), b[i]
            kept.append(i)
        else:
            scale = terms.max(initial=0) * np.abs(sides[positions] / sizes[positions]).max(initial=0)
            agrees = abs(weights @ sides[positions] - b[i]) <= NEGLIGIBLE * scale
            (redundant if agrees else contradictory).append(i)
    return kept, redundant, contradictory


def generate_system(independent: int, dependent: int, seed: int = 0) -> tuple[sparse.sparray, np.ndarray]:
    """A consistent system in which some rows are sums of three others, in shuffled order."""
    random = np.random.default_rng(seed)

    def three_a_row(m: int, n: int) -> sparse.csr_array:
        entries = np.repeat(np.arange(m), 3), random.integers(n, size=3 * m)
        return sparse.csr_array((random.uniform(1, 2, 3 * m), entries), shape=(m, n))

    n = 2 * independent
    base = three_a_row(independent, n) + 7 * sparse.eye_array(independent, n)
    A = sparse.vstack([base, three_a_row(dependent, independent) @ base], format="csr")
    A = A[random.permutation(A.shape[0])]
    return A, A @ random.normal(size=n)


def main() -> None:
    A, b = generate_system(5000, 500)
    kept, redundant, contradictory = classify_rows(A, b)
    print(f"{A.shape[0]} equations in {A.shape[1]} unknowns")
    print(f"{len(kept)} kept, {len(redundant)} redundant, {len(contradictory)} contradictory")


if __name__ == "__main__":
    main()
