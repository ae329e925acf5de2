"""Seeded matrices with structure, their rescalings, and exact answers in fractions.

Random matrices and normwise checks miss errors that these show. All entries are small integers or powers of
two, so sums, products and rescalings by powers of two are exact.
"""

import numpy as np
from gmpy2 import mpq
from scipy import sparse


def signs(random, size):
    return random.choice([-1.0, 1.0], size)


def phases(random, size, dtype):
    """Ones, or Gaussian integers that point in many directions."""
    return random.choice([1, 1j, -1 + 1j, 2 - 1j, 1 + 2j], size) if dtype is complex else np.ones(size)


def chain(n, random):
    return np.eye(n) + np.diag(signs(random, n - 1), -1)


def tree(n, random):
    A = np.eye(n)
    A[np.arange(1, n), [random.integers(max(i - 3, 0), i) for i in range(1, n)]] = signs(random, n - 1)
    return A


def cycle(n, random):
    """Its determinant is 2."""
    A = np.eye(n) - np.eye(n, k=1)
    A[-1, 0] += 1
    return A * signs(random, n)


def band(n, random):
    return 5 * np.eye(n) + sum(np.diag(signs(random, n - abs(k)), k) for k in (-2, -1, 1))


def long_lines(n, random):
    A = 2 * np.eye(n)
    A[0], A[:, 0] = signs(random, n), signs(random, n)
    A[0, 0] = n
    return A


def blocks(n, random):
    """Block triangular, so that solutions have zeros which rounding errors may spoil."""
    A = np.triu(signs(random, (n, n)) * (random.random((n, n)) * n < 3), 1) + 3 * np.eye(n)
    for k in range(0, n - 2, 3):
        A[k + 2, k] = A[k, k + 1] = A[k + 1, k + 2] = 1
    return A


STRUCTURES = {make.__name__: make for make in (chain, tree, cycle, band, long_lines, blocks)}


def plain(n, random):
    return np.zeros((2, n), int)


def skewed(n, random):
    return random.integers(-40, 41, (2, n))


def valley(n, random):
    """The entries look harmless, but their ratios multiply down to 1e-20 and up again."""
    depth = np.abs(np.arange(n) - n // 2) * -(-140 // n)
    return np.array([depth, -depth]) * random.choice([-1, 1])


def drift(n, random):
    exponents = np.cumsum(random.integers(0, 4, n))
    return np.array([exponents, -exponents]) * random.choice([-1, 1])


# Each gives the exponents of the rows and of the columns.
UNITS = {make.__name__: make for make in (plain, skewed, valley, drift)}


def queue(states, up, down):
    """The generator of a Markov chain with drift. Its rows sum to zero, and its rank is states - 1."""
    Q = sparse.diags_array(
        [[float(down)] * (states - 1), [float(up)] * (states - 1)], offsets=[-1, 1]
    ).tocsr()
    return Q - sparse.diags_array(Q.sum(axis=1))


def queues(first, second, up, down):
    """The same for two independent queues."""
    return sparse.csc_array(sparse.kronsum(queue(first, up, down), queue(second, up, down)))


def exact_solution(A, B):
    """X with A X = B, rounded once, or None if A is singular."""
    n = len(A)
    if np.iscomplexobj(A):
        X = exact_solution(np.block([[A.real, -A.imag], [A.imag, A.real]]), np.r_[B.real, B.imag])
        return None if X is None else X[:n] + 1j * X[n:]
    rows = [{j: mpq(float(row[j])) for j in np.flatnonzero(row)} for row in np.c_[A, B]]
    for j in range(n):
        if not (candidates := [i for i in range(j, n) if j in rows[i]]):
            return None
        best = min(candidates, key=lambda i: len(rows[i]))
        rows[j], rows[best] = rows[best], rows[j]
        for row in rows[j + 1 :]:
            if j in row:
                factor = row.pop(j) / rows[j][j]
                for k, value in rows[j].items():
                    if k != j and (left := row.pop(k, 0) - factor * value):
                        row[k] = left
    X = np.zeros(B.shape, object)
    for j in reversed(range(n)):
        for c in range(B.shape[1]):
            known = sum(value * X[k, c] for k, value in rows[j].items() if j < k < n and X[k, c])
            X[j, c] = (rows[j].get(n + c, 0) - known) / rows[j][j]
    return X.astype(float)


def componentwise_error(A, x, b):
    """The least relative change in each entry of A and of b for which x is exact."""
    size = abs(A) @ np.abs(x) + np.abs(b)
    return (np.abs(A @ x - b) / np.where(size > 0, size, 1)).max()
