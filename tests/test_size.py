"""Large orders, the limits, and memory."""

import numpy as np
import pytest
from scipy import sparse

from glpkbasis import CSC, factorize
from tests.support import assert_solves, backward_error, run_python

MILLION = 1_000_000


@pytest.fixture(scope="module", params=["chain", "cycle", "arrowhead"])
def long_matrix(request):
    """A method that recurses overflows the stack on these, and a quadratic one never ends."""
    k = np.arange(MILLION)
    rows, columns = {
        "chain": (k[1:], k[:-1]),
        "cycle": (np.roll(k, -1), k),
        "arrowhead": (np.r_[k[1:], 0 * k[1:]], np.r_[0 * k[1:], k[1:]]),
    }[request.param]
    values = np.random.default_rng(0).uniform(-1, 1, len(rows))
    return sparse.csc_array((values, (rows, columns)), (MILLION, MILLION)) + 2 * sparse.eye_array(MILLION)


def test_long_structures_factorize_without_fill(setting, long_matrix):
    F = factorize(long_matrix, **setting)
    assert F.stats.factor_nonzeros <= 4 * MILLION
    b = np.ones(MILLION)
    assert backward_error(long_matrix, F.solve(b), b) < 1e-14
    for trans, A in ("N", long_matrix), ("T", long_matrix.T):
        indices, values = F.solve_sparse([0], [1.0], trans)
        assert (A[[0]][:, indices] @ values).item() == pytest.approx(1)


@pytest.mark.parametrize("method", ["lu", "btf"])
@pytest.mark.parametrize(("diagonal", "border"), [(1.0, 1.0), (1.0, 100.0), (1e-3, 1.0)])
def test_an_arrowhead_with_a_weak_diagonal_does_not_fill(method, diagonal, border):
    """Its corner grows by the order, and a large border draws the pivots into the long row."""
    n = 200_000
    k = np.arange(1, n)
    A = sparse.csc_array((np.full(2 * n - 2, border), (np.r_[k, 0 * k], np.r_[0 * k, k])))
    A += diagonal * sparse.eye_array(n)
    F = factorize(A, method=method)
    assert F.stats.factor_nonzeros <= 4 * n
    assert_solves(F, A)


def test_growth_in_a_long_column_is_avoided_without_fill():
    """Pivots on the diagonal pass the threshold, and multiply the last column by 1.5 at each step."""
    n = 200_000
    bidiagonal = sparse.diags_array([1.0, -1.5], offsets=[0, -1], shape=(n, n - 1))
    A = sparse.hstack([bidiagonal, np.ones((n, 1))], format="csc")
    F = factorize(A)
    assert F.stats.factor_nonzeros <= 4 * n
    assert_solves(F, A)


@pytest.mark.parametrize("reach", ["band", "one column"])
def test_growing_by_append_takes_few_factorizations_and_little_fill(setting, reach):
    """The orders of the factorizations rise geometrically, so that all together take linear time."""
    n, F = 20_000, factorize([[4.0]], **setting)
    for k in range(n - 1):
        edge = [k], [-1.0]
        F.append(*((edge, edge) if reach == "band" else (([], []), ([0], [-1.0]))), 4.0)
    assert F.stats.factorizations < 35 and F.stats.factor_nonzeros < 4 * n
    A = F.matrix().to_scipy()
    assert A.nnz == (3 * n - 2 if reach == "band" else 2 * n - 1) and A.sum() == 5 * n - A.nnz
    assert_solves(F, A)


@pytest.mark.parametrize(
    ("matrix", "limit"),
    [
        (sparse.coo_array((2**31, 2**31)), "100,000,000"),
        (sparse.coo_array((10**8 + 1, 10**8 + 1)), "100,000,000"),
        (CSC([0], [], [], (2**32, 2**32)), "100,000,000"),
        (np.broadcast_to(1.0, (2**16, 2**16)), "1,000,000,000"),
        (np.broadcast_to(True, (50_000, 50_000)), "1,000,000,000"),
    ],
)
def test_a_size_beyond_the_limits_is_refused_at_once(matrix, limit):
    with pytest.raises(ValueError, match=f"too large.* {limit}"):
        factorize(matrix)


def test_too_many_right_hand_sides_are_refused_at_once():
    F = factorize(np.eye(4))
    for b in np.broadcast_to(1.0, (4, 2**33)), sparse.coo_array((4, 2**33)):
        with pytest.raises(ValueError, match="too large"):
            F.solve(b)


PRELUDE = """
import numpy as np, glpkbasis
def memory(field):
    return int(open("/proc/self/status").read().split(field + ":")[1].split()[0]) * 1024
"""
BANDED = (
    PRELUDE
    + """
n = 1_000_000
rows = (np.arange(n, dtype=np.int32)[:, None] + np.array([-1, 0, 1, 2], np.int32)).clip(0, n - 1)
values = np.random.default_rng(0).uniform(-1, 1, (n, 4)) + [0, 4, 0, 0]
A = glpkbasis.CSC(4 * np.arange(n + 1, dtype=np.int32), rows.ravel(), values.ravel(), (n, n))
"""
)


@pytest.mark.parametrize("method", ["lu", "btf"])
def test_order_one_million_fits_in_500_megabytes(method):
    """The figure is the peak of the whole process, with Python and the caller's matrix."""
    script = f"""
x = glpkbasis.factorize(A, method={method!r}).solve(np.ones(n))
print(memory("VmHWM"), np.abs(A @ x - 1).max())
"""
    peak, residual = map(float, run_python("-c", BANDED + script).split())
    assert peak < 500e6 and residual < 1e-12


def test_delete_makes_no_copy_of_the_matrix():
    script = """
F = glpkbasis.factorize(A)
F.delete(5, 5)
open("/proc/self/clear_refs", "w").write("5")
before = memory("VmRSS")
F.delete(n // 2, n // 2)
print((memory("VmHWM") - before) / A.nnz, F.stats.factorizations)
"""
    bytes_an_entry, factorizations = map(float, run_python("-c", BANDED + script).split())
    assert bytes_an_entry < 1 and factorizations == 1


def test_many_small_parts_on_shared_hubs_take_memory_in_proportion():
    """Each part leaves a dense matrix on the hubs, and all of those together would take 460 MB."""
    script = """
from scipy import sparse
random = np.random.default_rng(0)
parts = sparse.block_diag(list(random.normal(size=(1000, 2, 2)) + 4 * np.eye(2)))
links = sparse.csc_array(random.normal(size=(2000, 240)))
A = sparse.block_array([[parts, links], [links.T, None]], format="csc")
before = memory("VmHWM")
x = glpkbasis.factorize(A).solve(np.ones(2240))
print((memory("VmHWM") - before) / A.nnz, np.abs(A @ x - 1).max())
"""
    bytes_an_entry, residual = map(float, run_python("-c", PRELUDE + script).split())
    assert bytes_an_entry < 200 and residual < 1e-10


def test_cancellation_in_large_steps_takes_memory_in_proportion():
    """Cancelled entries stay in the rows' patterns, and must not multiply as the steps copy those."""
    script = """
import resource
from scipy import sparse
from tests.support import assert_solves, grid_laplacian
resource.setrlimit(resource.RLIMIT_DATA, (memory("VmData") + 300_000_000,) * 2)
for seed in 1, 2, 3:
    random, A = np.random.default_rng(seed), grid_laplacian(90)
    A.data = random.normal(size=A.nnz)
    A -= sparse.diags_array(A.diagonal() * (1 - 1e-12))
    A = A[random.permutation(90**2)]
    assert_solves(glpkbasis.factorize(A, pivot_tol=0.01), A)
    print("solved")
"""
    assert run_python("-c", PRELUDE + script).split() == 3 * ["solved"]


def test_lack_of_memory_is_a_memory_error_and_loses_nothing():
    script = """
import resource
F = glpkbasis.factorize([[2.0]])
usual = resource.getrlimit(resource.RLIMIT_AS)
resource.setrlimit(resource.RLIMIT_AS, (memory("VmSize") + 20_000_000, usual[1]))
try:
    F.refactorize(A)
except MemoryError:
    resource.setrlimit(resource.RLIMIT_AS, usual)
    print(F.solve([6]))
"""
    assert run_python("-c", BANDED + script) == "[3.]\n"


def test_objects_and_results_are_freed():
    script = """
A, indices, values = 2 * np.eye(300) + np.eye(300, k=1), np.arange(300), np.ones(300)
def use(times):
    for _ in range(times):
        F = glpkbasis.factorize(A).copy()
        F.solve_sparse(indices, values), F.solve(values), F.matrix(), F.factors()
        F.replace_column(0, values)
    return memory("VmRSS")
print(-use(100) + use(1000))
"""
    assert int(run_python("-c", PRELUDE + script)) < 1e6
