import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from glpkbasis import CSC, factorize
from glpkbasis._sparse import as_csc


def untidy(m, n):
    """Unsorted entries with duplicates and zeros, as a CSC and as a dense array."""
    random = np.random.default_rng(0)
    indptr = np.r_[0, random.integers(6 if m else 1, size=n).cumsum()]
    indices, data = random.integers(max(m, 1), size=indptr[-1]), random.integers(-1, 2, indptr[-1])
    return CSC(indptr, indices, data, (m, n)), sparse.csc_array((data, indices, indptr), (m, n)).toarray()


SHAPES = [(4, 30), (30, 4), (0, 3), (3, 0)]


@pytest.mark.parametrize("shape", SHAPES)
def test_conversions_and_products_are_scipys(shape):
    A, dense = untidy(*shape)
    assert_array_equal(A.toarray(), dense)
    assert_array_equal(A.to_scipy().toarray(), dense)
    random = np.random.default_rng(1)
    for more in (), (2,):
        x, y = random.normal(size=(shape[1], *more)), random.normal(size=(*more, shape[0]))
        assert_allclose(A @ x, dense @ x, atol=1e-14, strict=True)
        assert_allclose(y @ A, y @ dense, atol=1e-14, strict=True)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_matrix_argument_becomes_canonical(shape):
    A, dense = untidy(*shape)
    expected = sparse.csc_array(dense)
    for tidy in as_csc(A, "A"), as_csc(dense, "A"):
        assert tidy.shape == shape and tidy.nnz == expected.nnz
        assert_array_equal(tidy.indptr, expected.indptr.astype(np.int32), strict=True)
        assert_array_equal(tidy.indices, expected.indices.astype(np.int32), strict=True)
        assert_array_equal(tidy.data, expected.data.astype(float), strict=True)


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
