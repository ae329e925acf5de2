"""Any mix of changes and solves, against dense NumPy.

Entries are small integers, real or Gaussian, so the model is exact and knows which changes are singular.
"""

import pickle

import numpy as np
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from numpy.testing import assert_allclose
from scipy import sparse

from glpkbasis import SingularMatrixError, factorize
from tests.support import assert_holds, regular_matrix, scattered

PRIME = 998_244_353
ROOT_OF_MINUS_ONE = pow(3, PRIME // 4, PRIME)
LARGEST_ENTRY = 30  # keeps regular matrices far from singular

seeds = st.integers(0, 2**32)
not_empty = precondition(lambda model: len(model.A) > 0)


def exact_rank(A):
    """By elimination modulo a prime."""
    A, rank = (A.real.astype(np.int64) + ROOT_OF_MINUS_ONE * A.imag.astype(np.int64)) % PRIME, 0
    for j in range(len(A)):
        if (rows := np.flatnonzero(A[:, j])).size:
            pivot_row = A[rows[0]] * pow(int(A[rows[0], j]), -1, PRIME) % PRIME
            A = (A - np.outer(A[:, j], pivot_row)) % PRIME
            rank += 1
    return rank


class Model(RuleBasedStateMachine):
    def __init__(self, setting, dtype):
        super().__init__()
        self.setting, self.dtype = setting, dtype
        self.blocks = []

    def teardown(self):
        while self.blocks:
            self.blocks.pop()[0].__exit__(KeyError, None, None)

    @initialize(n=st.sampled_from([0, 1, 2, 5, 12, 40]), seed=seeds, limit=st.sampled_from([None, None, 3]))
    def factorize(self, n, seed, limit):
        self.A = np.round(2 * regular_matrix(n, seed, entries_a_column=2))
        if self.dtype is complex:
            self.A = self.A * np.random.default_rng(seed).choice([1, 1j, -1j], (n, n))
        self.F = factorize(self.A, max_updates=limit, **self.setting)

    def start(self, seed):
        self.random = np.random.default_rng(seed)
        return self.A.copy(), len(self.A)

    def vector(self):
        n = len(self.A)
        v = self.random.integers(-2, 3, n) * (self.random.random(n) * n < self.random.choice([2, 4, n]))
        return v * self.random.choice([1, 1j, 1 - 1j], n) if self.dtype is complex else v

    def mixed(self, M):
        """Either any vector, or a combination of M's columns, which often makes a change singular."""
        return self.vector() + 0.0 if self.random.random() < 0.5 else M @ np.round(self.vector() / 1.5)

    def attempt(self, changed, change, *arguments):
        if np.abs(changed).max(initial=0) > LARGEST_ENTRY:
            return
        if (rank := exact_rank(changed)) == len(changed):
            change(*arguments)
            self.A = changed
        else:
            with pytest.raises(SingularMatrixError) as caught:
                change(*arguments)
            assert caught.value.rank == rank

    @not_empty
    @rule(seed=seeds, prepared=st.booleans())
    def replace_column(self, seed, prepared):
        A, n = self.start(seed)
        j, v = self.random.integers(n), self.mixed(A)
        A[:, j] = v
        pair = np.flatnonzero(v), v[v != 0]
        if prepared:
            self.F.solve_sparse([j], [1.0], "T")
            self.F.solve_sparse(*pair)
        self.attempt(A, self.F.replace_column, j, pair)

    @not_empty
    @rule(seed=seeds)
    def replace_row(self, seed):
        A, n = self.start(seed)
        i, v = self.random.integers(-n, n), self.mixed(A.T)
        A[i] = v
        self.attempt(A, self.F.replace_row, i, v)

    @rule(seed=seeds)
    def rank_one(self, seed):
        A, _ = self.start(seed)
        u, v = self.mixed(A), self.vector()
        self.attempt(A + np.outer(u, v), self.F.rank_one, u, v)

    @rule(seed=seeds, corner=st.integers(-1, 2))
    def append(self, seed, corner):
        A, _ = self.start(seed)
        column, row = self.mixed(A), self.vector()
        corner *= 1 - 1j if self.dtype is complex else 1
        self.attempt(np.block([[A, column[:, None]], [row, corner]]), self.F.append, column, row, corner)

    @not_empty
    @rule(seed=seeds)
    def delete(self, seed):
        A, n = self.start(seed)
        i, j = self.random.integers(-n, n, 2)
        self.attempt(np.delete(np.delete(A, i, 0), j, 1), self.F.delete, i, j)

    @not_empty
    @rule(seed=seeds, trans=st.sampled_from("NTH"), k=st.integers(1, 9))
    def solve(self, seed, trans, k):
        A, n = self.start(seed)
        B = np.transpose([self.vector() for _ in range(k)])
        X = np.linalg.solve({"N": A, "T": A.T, "H": A.conj().T}[trans], B)
        error = 1e-13 * np.linalg.cond(A) * np.abs(X).max()
        assert_allclose(self.F.solve(B, trans), X, rtol=0, atol=error)
        x = scattered(*self.F.solve_sparse(np.arange(n), B[:, 0], trans), n)
        assert_allclose(x, X[:, 0], rtol=0, atol=error)

    @not_empty
    @rule()
    def inspect_a_copy(self):
        twin = self.F.copy()
        assert twin.condest() <= np.linalg.cond(self.A, 1) * (1 + 1e-6)
        L, U, rows, columns = twin.factors()
        assert_allclose(L @ U.toarray(), self.A[rows][:, columns], atol=1e-10)
        assert twin.slogdet() == pytest.approx(tuple(np.linalg.slogdet(self.A)), abs=1e-7)

    @precondition(lambda model: len(model.blocks) < 3)
    @rule()
    def begin_trial(self):
        self.blocks.append((self.F.trial(), self.A))
        self.blocks[-1][0].__enter__()

    @precondition(lambda model: model.blocks)
    @rule()
    def end_trial(self):
        block, self.A = self.blocks.pop()
        block.__exit__(None, None, None)

    @not_empty
    @rule(seed=seeds)
    def batch(self, seed):
        """Moves lines around, by way of singular matrices."""
        A, n = self.start(seed)
        (i, j), (k, m) = self.random.integers(n, size=(2, 2))
        calls = [(self.F.replace_column, i, A[:, j].copy()), (self.F.replace_column, j, A[:, i].copy())]
        A[:, [i, j]] = A[:, [j, i]]
        u, v = A[k] - A[m], self.mixed(A.T)
        calls += [(self.F.rank_one, np.eye(n)[m], u), (self.F.replace_row, k, v)]
        A[m] += u
        A[k] = v

        def run():
            with self.F.batch():
                for change, *arguments in calls:
                    change(*arguments)

        self.attempt(A, run)

    @rule(seed=seeds)
    def new_values(self, seed):
        """Some entries of one pattern change, or become stored zeros."""
        self.start(seed)
        A = sparse.csc_array(self.A)
        self.F.refactorize(A)
        for _ in range(3):
            B = A.copy()
            B.data += self.random.integers(-1, 2, A.nnz) * (self.random.random(A.nnz) < 0.3)
            self.attempt(B.toarray(), self.F.refactorize, B)
            self.holds_the_model()

    @rule(how=st.sampled_from(["copy", "copy", "pickle", "refactorize"]))
    def renew(self, how):
        if how == "refactorize":
            self.F.refactorize()
        else:
            twin = self.F.copy() if how == "copy" else pickle.loads(pickle.dumps(self.F))
            self.teardown()
            self.F = twin

    @invariant()
    def holds_the_model(self):
        assert_holds(self.F, self.A)


def test_any_mix_of_changes_follows_numpy(setting, dtype):
    run_state_machine_as_test(
        lambda: Model(setting, dtype), settings=settings(max_examples=25, stateful_step_count=40)
    )
