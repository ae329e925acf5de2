import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse

from glpkbasis import CSC, factorize
from glpkbasis._sparse import as_csc, as_entries, as_right_sides
from tests.support import assert_alike


def untidy(m, n, unit):
    """Unsorted entries with duplicates and zeros, as a CSC and as a dense array."""
    random = np.random.default_rng(0)
    indptr = np.r_[0, random.integers(6 if m else 1, size=n).cumsum()]
    indices, data = random.integers(max(m, 1), size=indptr[-1]), random.integers(-1, 2, indptr[-1])
    data = data * unit ** np.arange(data.size) if unit != 1 else data
    return CSC(indptr, indices, data, (m, n)), sparse.csc_array((data, indices, indptr), (m, n)).toarray()


SHAPES = [(4, 30), (30, 4), (0, 3), (3, 0)]
real_and_complex = pytest.mark.parametrize("unit", [1, 1j])


@real_and_complex
@pytest.mark.parametrize("shape", SHAPES)
def test_conversions_and_products_are_scipys(shape, unit):
    A, dense = untidy(*shape, unit)
    assert A.dtype == A.T.dtype == np.result_type(float, unit) and str(A.dtype) in repr(A)
    assert_array_equal(np.asarray(A), dense.astype(A.dtype), strict=True)
    assert_array_equal(A.T.toarray(), dense.T)
    assert_array_equal(A.toarray(), dense)
    assert_array_equal(A.to_scipy().toarray(), dense)
    random = np.random.default_rng(1)
    for more in (), (2,):
        x, y = random.normal(size=(shape[1], *more)), random.normal(size=(*more, shape[0]))
        assert_alike(A @ x, dense @ x, atol=1e-14)
        assert_alike(A @ (1j * x), dense @ (1j * x), atol=1e-14)
        assert_alike(y @ A, y @ dense, atol=1e-14)


@real_and_complex
@pytest.mark.parametrize("shape", SHAPES)
def test_a_matrix_argument_becomes_canonical(shape, unit):
    A, dense = untidy(*shape, unit)
    expected = sparse.csc_array(dense)
    for form in A, dense, sparse.coo_array(dense):
        tidy = as_csc(form, "A", allow_complex=True)
        assert tidy.shape == shape and tidy.nnz == expected.nnz
        assert_array_equal(tidy.indptr, expected.indptr.astype(np.int32), strict=True)
        assert_array_equal(tidy.indices, expected.indices.astype(np.int32), strict=True)
        assert_array_equal(tidy.data, expected.data.astype(A.dtype), strict=True)


COLUMN = np.array([[1 + 2j], [0], [3]])


@pytest.mark.parametrize(
    "v",
    [
        COLUMN.astype(np.complex64),
        np.array([[1 + 2j], [0], [3]], object),
        sparse.csc_array(COLUMN),
        sparse.csr_array(COLUMN),
        CSC([0, 2], [0, 2], [1 + 2j, 3], (3, 1)),
        ([0, 2], [1 + 2j, 3]),
    ],
)
def test_complex_values_are_read_only_where_they_are_allowed(v):
    assert_array_equal(as_entries(v, 3, "v", allow_complex=True)[1], [1 + 2j, 3], strict=True)
    assert_array_equal(as_right_sides(v, 3, "v", allow_complex=True).ravel(), COLUMN.ravel(), strict=True)
    for reader in as_entries, as_right_sides:
        with pytest.raises(TypeError, match="complex"):
            reader(v, 3, "v")
    if not isinstance(v, tuple):
        with pytest.raises(TypeError, match="complex"):
            as_csc(v, "A")


def test_a_large_matrix_does_not_become_dense_unasked():
    A = CSC([0, 1, 1], [70_000], [1.0], (50_000_001, 2))
    with pytest.raises(ValueError, match="the limit is 100,000,000 entries"):
        np.asarray(A)


def test_a_returned_matrix_is_canonical():
    F = factorize(CSC([0, 3, 5], [1, 0, 1, 0, 1], [1, 2, 3, 0, 4], (2, 2)))
    F.replace_row(0, [5, 6])
    A = F.matrix()
    assert (A.indptr.tolist(), A.indices.tolist(), A.data.tolist()) == ([0, 2, 4], [0, 1, 0, 1], [5, 4, 6, 4])


def test_misuse_is_named():
    A = CSC([0, 1], [5], [1.0], (2, 1))
    with pytest.raises(IndexError, match=r"indices\[0\] is 5"):
        A.to_scipy()
    A.indices[0] = 1
    with pytest.raises(ValueError, match="length 1"):
        A @ [1, 2]
    with pytest.raises(ValueError, match="shape must be two sizes"):
        CSC([0], [], [], (0, -1))
