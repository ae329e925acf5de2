"""glpkbasis.bflib against the algebra that its structures stand for."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from numpy.linalg import inv, norm, solve
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse.csgraph import connected_components

from glpkbasis import bflib


def close(actual, desired):
    assert_allclose(actual, desired, rtol=0, atol=1e-11 * max(1, np.abs(desired).max(initial=0)))


@pytest.fixture
def random():
    return np.random.default_rng(7)


@pytest.fixture
def A(random):
    """Regular, reducible and permuted."""
    matrix = random.normal(size=(12, 12)) * (random.random((12, 12)) < 0.3) + 3 * np.eye(12)
    matrix[5:, :5] = 0
    return matrix[random.permutation(12)][:, random.permutation(12)]


def factorized(driver, A):
    assert driver.factorize(A) == 0 and driver.valid
    return driver


def test_an_area_keeps_vectors_through_moves():
    sva = bflib.SVA(1, 8)
    assert (sva.alloc_vecs(2), sva.alloc_vecs(1)) == (1, 3)
    sva.enlarge_cap(1, 3)
    sva.enlarge_cap(2, 2)
    sva.reserve_cap(3, 1)
    contents = {1: ([4, 2], [0.5, 1.5]), 2: ([9], [2.0]), 3: ([1], [-1.0])}
    for k, (ind, val) in contents.items():
        sva.store(k, ind, val)
    assert (sva.ptr.tolist(), sva.m_ptr, sva.r_ptr) == ([1, 4, 8], 6, 8)
    sva.make_static(1)
    sva.defrag_area()
    sva.resize_area(2)
    assert (sva.ptr.tolist(), sva.cap.tolist(), sva.head, sva.size) == ([8, 1, 10], [2, 1, 1], 2, 10)
    sva.more_space(100)
    assert sva.r_ptr - sva.m_ptr >= 100 and sva.check_area() == 0
    assert {k: tuple(part.tolist() for part in sva.vector(k)) for k in contents} == contents
    sva.enlarge_cap(1, 5, skip=True)
    assert_array_equal(sva.vector(1), [[4, 2], [0, 0]])


def test_lu_factors_are_permuted_triangles(A, random):
    luf = factorized(bflib.LUFINT(), sp.csr_array(A)).luf
    F, V, P, Q, b = luf.F, luf.V, luf.P, luf.Q, random.normal(size=12)
    close(F @ V, A)
    assert not np.triu(P.T @ F @ P, 1).any() and not np.tril(P.T @ V @ Q.T, -1).any()
    for routine, matrix in ((luf.f_solve, F), (luf.ft_solve, F.T), (luf.v_solve, V), (luf.vt_solve, V.T)):
        close(routine(b), solve(matrix, b))
    close(np.abs(V.T @ luf.vt_solve1(b) - b), np.ones(12))
    assert 0.1 < luf.estimate_norm() / norm(inv(A), 1) <= 1
    assert luf.check_f_rc() == luf.check_v_rc() == luf.sva.check_area() == 0


def test_block_factors_follow_the_strong_components(A, random):
    btf = factorized(bflib.BTFINT(), A).btf
    T, b = btf.P.T @ A @ btf.Q.T, random.normal(size=12)
    block = np.repeat(np.arange(btf.num), np.diff(btf.beg))
    assert T.diagonal().all() and not T[block[:, None] > block].any()
    assert btf.num == connected_components(T, connection="strong")[0] > 1
    close(btf.a_solve(b), solve(A, b))
    close(btf.at_solve(b), solve(A.T, b))
    close(np.abs(A.T @ btf.at_solve1(b) - b), np.ones(12))
    assert 0.1 < btf.estimate_norm() / norm(inv(A), 1) <= 1 and btf.check_blocks() == 0


@pytest.mark.parametrize("shape", ["chain", "cycle", "arrowhead"])
def test_blocks_of_long_permuted_patterns_need_no_deep_stack(shape, random):
    n = 300_000
    k, hub = np.arange(n - 1), np.full(n - 1, n - 1)
    rows, columns = {
        "chain": (k, k + 1),
        "cycle": (np.r_[k, n - 1], np.r_[k + 1, 0]),
        "arrowhead": (np.r_[k, hub], np.r_[hub, k]),
    }[shape]
    A = sp.csr_array((random.uniform(-1, 1, rows.size), (rows, columns)), (n, n)) + 3 * sp.eye_array(n)
    A = A[random.permutation(n)][:, random.permutation(n)]
    # In the exact mode an arrowhead takes quadratic time, as it does in GLPK.
    for exact in [False] if shape == "arrowhead" else [False, True]:
        btf = factorized(bflib.BTFINT(exact=exact), A).btf
        assert btf.num == (n if shape == "chain" else 1)
        assert_allclose(btf.a_solve(A @ np.ones(n)), 1, rtol=1e-9)


@pytest.mark.parametrize("update", [bflib.IFU.bg_update, bflib.IFU.gr_update])
def test_dense_factors_grow_by_borders(update, random):
    C, ifu = random.normal(size=(6, 6)), bflib.IFU(6)
    for n in range(5):
        assert update(ifu, C[:n, n], C[n, :n], C[n, n]) == 0 and ifu.n == n + 1
        leading, b = C[: n + 1, : n + 1], random.normal(size=n + 1)
        close(ifu.F @ leading, ifu.U)
        close(ifu.a_solve(b), solve(leading, b))
        close(ifu.at_solve(b), solve(leading.T, b))
    ifu.expand(C[:5, 5], C[5, :5], C[5, 5])
    close(ifu.F @ C, ifu.U)
    assert update(bflib.IFU(1), [], [], 1e-6) == 2


def bordered(scf, A0):
    """The product of the two block triangular factors."""
    R0, S0 = (scf.a0.F, scf.a0.V) if scf.type == 1 else (np.eye(scf.n0), A0)
    zero = np.zeros((scf.n0, scf.nn))
    return np.block([[R0, zero], [scf.R, np.eye(scf.nn)]]) @ np.block([[S0, scf.S], [zero.T, scf.C]])


def check_holds(fi, A0, A, random):
    scf, b = fi.scf, random.normal(size=len(A))
    close(inv(scf.P @ bordered(scf, A0) @ scf.Q)[: scf.n, : scf.n], inv(A))
    for routine, matrix in ((fi.ftran, A), (fi.btran, A.T), (scf.a_solve, A), (scf.at_solve, A.T)):
        close(routine(b), solve(matrix, b))


def add_border(scf, p, q, h, upd):
    """Returns the new border's number."""
    spare = np.zeros(scf.n0 + scf.nn - scf.n)
    b, f = np.split(scf.P.T @ np.r_[p, spare], [scf.n0])
    d, g = np.split(scf.Q @ np.r_[q, spare], [scf.n0])
    assert scf.update_aug(b, d, f, g, h, upd) == 0
    return scf.n0 + scf.nn


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("upd", [1, 2])
@pytest.mark.parametrize("type", [1, 2])
def test_every_change_is_one_border(A, random, type, upd, exact):
    A0, fi = A.copy(), factorized(bflib.SCFINT(type, exact=exact), A)
    scf = fi.scf
    assert 0.1 < fi.estimate() / norm(inv(A), 1) <= 1
    check_holds(fi, A0, A, random)

    A[4] = random.normal(size=12)
    scf.swap_rows(5, add_border(scf, np.eye(12)[4], A[4], 0, upd))
    check_holds(fi, A0, A, random)

    u, v = random.normal(size=(2, 12))
    add_border(scf, u, v, -1, upd)
    check_holds(fi, A0, A := A + np.outer(u, v), random)

    last = add_border(scf, u, v, 2.5, upd)
    scf.swap_rows(13, last)
    scf.swap_columns(13, last)
    scf.n += 1
    check_holds(fi, A0, A := np.block([[A, u[:, None]], [v, 2.5]]), random)

    A[:, 2] = random.normal(size=13)
    assert fi.update(upd, 3, np.arange(1, 14), A[:, 2]) == 0
    check_holds(fi, A0, A, random)

    add_border(scf, np.eye(13)[12], np.eye(13)[12], 0, upd)
    scf.n -= 1
    check_holds(fi, A0, A[:12, :12], random)
    assert scf.nn == scf.ifu.n == 5


@pytest.mark.parametrize("type", [1, 2])
def test_the_parts_of_a_schur_solve(A, random, type):
    fi = factorized(bflib.SCFINT(type), A)
    assert [fi.update(1, j, np.arange(1, 13), random.normal(size=12)) for j in (2, 7, 2)] == [0, 0, 0]
    scf, long, short = fi.scf, random.normal(size=12), random.normal(size=3)
    close(scf.s0_solve(False, scf.r0_solve(False, long)), solve(A, long))
    close(scf.r0_solve(True, scf.s0_solve(True, long)), solve(A.T, long))
    close(scf.r_prod(short, 2, long), short + 2 * scf.R @ long)
    close(scf.rt_prod(long, 2, short), long + 2 * scf.R.T @ short)
    close(scf.s_prod(long, -3, short), long - 3 * scf.S @ short)
    close(scf.st_prod(short, -3, long), short - 3 * scf.S.T @ long)
    scf.add_r_row(4 * np.eye(12)[2])
    scf.add_s_col(5 * np.eye(12)[3])
    assert_array_equal(
        [scf.sva.vector(ref + 3) for ref in (scf.rr_ref, scf.ss_ref)], [[[3], [4]], [[4], [5]]]
    )


@pytest.mark.parametrize("exact", [False, True])
def test_forrest_tomlin_follows_its_columns_up_to_the_limit(A, random, exact):
    fi = bflib.FHVINT(exact=exact)
    fi.nfs_max, fi.lufi.sgf_piv_tol = 5, 0.5
    assert factorized(fi, A).exact == fi.lufi.exact == exact and fi.lufi.valid
    assert 0.02 < fi.estimate() / norm(inv(A), 1) <= 1
    for j in range(12):
        A[:, j], b = random.normal(size=(2, 12))
        if code := fi.update(j + 1, np.arange(1, 13), A[:, j]):
            break
        close(fi.ftran(b), solve(A, b))
        close(fi.btran(b), solve(A.T, b))
        if exact:
            fhv, luf = fi.fhv, fi.lufi.luf
            close(luf.F @ fhv.H @ luf.V, A)
            close(luf.f_solve(b), solve(luf.F, b))
            close(luf.ft_solve(b), solve(luf.F.T, b))
            assert fhv.hh_ind.size == fhv.nfs and not np.tril(luf.P.T @ luf.V @ luf.Q.T, -1).any()
        count = fi.fhv.nfs
    assert (code, count, fi.valid) == (4, 5, 0)


def test_only_an_exact_driver_shows_its_forrest_tomlin_factors(A):
    fi = factorized(bflib.FHVINT(), A)
    for read in lambda: fi.fhv.luf, lambda: fi.lufi.luf, lambda: fi.fhv.H, lambda: fi.fhv.p0_ind:
        with pytest.raises(ValueError, match="exact=True"):
            read()


def test_glpks_codes_are_returned():
    assert bflib.LUFINT().factorize([[1, 2], [2, 4]]) == 2
    assert [bflib.SCFINT(2).factorize(A) for A in ([[1, 0], [2, 0]], [[1, 2], [2, 4]])] == [1, 2]
    fi = bflib.SCFINT(1)
    fi.nn_max = 1
    assert [factorized(fi, np.eye(2)).update(1, 1, [2], [1]), fi.valid] == [2, 0]
    assert [factorized(fi, np.eye(2)).update(1, 1, [1], [2]), fi.update(1, 1, [1], [3]), fi.valid] == [
        0,
        1,
        0,
    ]


@pytest.mark.parametrize(("threshold", "multiplier"), [(0.1, 5.0), (0.5, 1.0)])
def test_the_pivot_threshold_bounds_the_multipliers(threshold, multiplier):
    arrowhead, fi = 0.2 * np.eye(200), bflib.SCFINT(1)
    arrowhead[0] = arrowhead[:, 0] = 1
    fi.u.sgf_piv_tol = threshold
    assert multiplier * (1 - 1e-12) <= np.abs(factorized(fi, arrowhead).scf.a0.F).max() <= 1 / threshold


def backward_errors(fi, A, random):
    b = random.normal(size=A.shape[0])
    return [
        np.abs(M @ x - b).max() / (abs(M).sum(axis=1).max() * np.abs(x).max() + np.abs(b).max())
        for M, x in ((A, fi.ftran(b)), (A.T, fi.btran(b)))
    ]


@pytest.mark.parametrize("type", [1, 2])
def test_scaling_does_not_make_a_matrix_singular(A, random, type):
    rows, columns = 10.0 ** random.integers(-12, 13, (2, 12))
    fi, x = factorized(bflib.SCFINT(type), rows[:, None] * A * columns), random.normal(size=12)
    close(fi.ftran(rows * (A @ x)) * columns, x)
    close(fi.btran(columns * (A.T @ x)) * rows, x)


@pytest.mark.parametrize("type", [1, 2])
@pytest.mark.parametrize("name", ["bayer10", "fs_183_1", "gemat11", "orani678", "sherman5", "west2021"])
def test_public_matrices_have_a_small_backward_error(data, name, random, type):
    A = sp.csc_array(scipy.io.mmread(data / f"matrices/{name}.mtx.gz"))
    assert max(backward_errors(factorized(bflib.SCFINT(type), A), A, random)) <= 1e-12
