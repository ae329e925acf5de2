"""Every form of argument means what its clean float64 form does, and bad ones are named."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse.linalg import splu

from glpkbasis import CSC, Factorization, factorize
from tests.support import assert_alike, assert_holds, scattered

A = np.array([[1.0, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 1, 0, 1]])
V = np.array([1.0, 0, 0, 1])


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


def strided(array):
    return np.repeat(array, 2, axis=-1)[..., ::2]


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


LAYOUTS = {
    "big-endian": lambda a: a.astype(a.dtype.newbyteorder(">")),
    "strided": strided,
    "reversed": lambda a: a[::-1].copy()[::-1],
    "Fortran": np.asfortranarray,
    "read-only": read_only,
    "unaligned": unaligned,
    "list": np.ndarray.tolist,
    "unmasked": np.ma.array,
    "object": lambda a: a.astype(object),
}
TYPES = ["bool", "int8", "uint64", "int64", "float16", "float32", "longdouble"]
DENSE = LAYOUTS | {name: lambda a, name=name: a.astype(name) for name in TYPES}
SPARSE = [
    f"{layout}_{kind}" for layout in "csc csr coo bsr lil dok dia".split() for kind in ("array", "matrix")
]
VECTORS = DENSE | {
    "tuple": tuple,
    "column": lambda v: v[:, None],
    "pair": lambda v: (np.flatnonzero(v), v[v != 0]),
    "pair of tuples": lambda v: ((0, 3), (1, 1)),
    "pair from the end": lambda v: (np.array([-1, -4]), np.ones(2)),
    "pair with duplicates and zeros": lambda v: (
        np.array([3, 0, 3, 1, 2, 2]),
        np.array([0.5, 1, 0.5, 0, 4, -4]),
    ),
    "long pair": lambda v: (np.tile([0, 3], 512), np.full(1024, 1 / 512)),
    "sparse column": lambda v: sparse.csr_matrix(v[:, None]),
    "sparse slice": lambda v: sparse.csc_array(np.c_[2 * v, v])[:, [1]],
    "sparse vector": sparse.coo_array,
    "compressed vector": sparse.csr_array,
    "pair of lists": lambda v: ([0, 3], [1.0, 1.0]),
    "CSC": lambda v: CSC([0, 2], [3, 0], [1, 1], (4, 1)),
    "fractions": lambda v: [Fraction(1), 0, Decimal(0), 1],
}


@pytest.mark.parametrize("form", DENSE)
def test_a_dense_matrix_of_any_form(setting, form):
    F = factorize(DENSE[form](A), **setting)
    assert_holds(F, A)
    assert_alike(F.solve(DENSE[form](A)), np.eye(4), atol=1e-15)


@pytest.mark.parametrize("form", SPARSE)
@pytest.mark.parametrize("dtype", [float, np.float32, int, bool])
def test_a_sparse_matrix_of_any_format(form, dtype):
    S = getattr(sparse, form)(A.astype(dtype))
    F = factorize(S)
    assert_holds(F, A)
    assert_alike(F.solve(S), np.eye(4), atol=1e-15)


@pytest.mark.parametrize("form", LAYOUTS)
@pytest.mark.parametrize("index_type", [np.int32, np.int64, np.uint8])
def test_index_arrays_of_any_form(form, index_type):
    S, convert = sparse.csc_array(A), LAYOUTS[form]
    arrays = S.indptr.astype(index_type), S.indices.astype(index_type), S.data
    F = factorize(CSC(*map(convert, arrays), (4, 4)))
    assert_holds(F, A)
    x = F.solve_sparse(convert(np.array([0, 3], index_type)), convert(np.ones(2)))
    assert_allclose(A @ scattered(*x, 4), V, atol=1e-15)


@pytest.mark.parametrize("form", VECTORS)
def test_a_vector_of_any_form(setting, form):
    v = VECTORS[form](V)
    F, B = factorize(A + 3 * np.eye(4), **setting), A + 3 * np.eye(4)
    assert_allclose(F.solve(v).ravel(), np.linalg.solve(B, V), atol=1e-15)
    F.replace_column(np.int8(0), v)
    F.replace_row(-4, v)
    F.rank_one(v, v)
    F.append(v, v, np.float32(9))
    B[:, 0] = B[0] = V
    assert_holds(F, np.block([[B + np.outer(V, V), V[:, None]], [V, 9]]))


@pytest.mark.parametrize("trans", "NnTtHh")
def test_trans_is_read_as_in_scipy(trans):
    F, expected = factorize(A), splu(sparse.csc_array(A)).solve(V, trans.upper())
    assert_allclose(F.solve(V, trans), expected, atol=1e-15)
    assert_allclose(scattered(*F.solve_sparse([0, 3], [1, 1], trans), 4), expected, atol=1e-15)


def test_a_sparse_row_is_a_vector():
    F = factorize(np.eye(4))
    F.replace_row(0, sparse.csr_array(A)[[3]])
    assert_holds(F, np.vstack([A[3], np.eye(4)[1:]]))


def test_at_order_two_a_tuple_is_a_vector_a_pair_or_a_matrix():
    F = factorize(2 * np.eye(2))
    assert_array_equal(F.solve((2, 4)), [1, 2])
    assert_array_equal(F.solve(([1, 0], [2, 4])), [2, 1])
    assert_array_equal(F.solve(((2, 0), (2, 4))), [[1, 0], [1, 2]])


@pytest.mark.parametrize("layout", [sparse.csc_array, sparse.csr_array, sparse.coo_array])
@pytest.mark.parametrize("dtype", [float, int, bool])
def test_unsorted_and_duplicate_entries_read_as_in_scipy_and_stay_untouched(setting, layout, dtype):
    data, indices = np.array([1, 2, 3, 0, 4], dtype), np.array([1, 0, 1, 0, 1], np.int32)
    if layout is sparse.coo_array:
        S = layout((data, (indices, [0, 0, 0, 1, 1])))
    else:
        S = layout((data, indices, np.array([0, 3, 5], np.int32)))
    F = factorize(S, **setting)
    assert_array_equal(S.data, np.array([1, 2, 3, 0, 4], dtype))
    assert_array_equal(S.row if layout is sparse.coo_array else S.indices, [1, 0, 1, 0, 1])
    assert_holds(F, S.toarray())
    assert F.matrix().nnz == 3


def test_arguments_are_neither_changed_nor_kept(setting):
    S, b, v = sparse.csc_array(A), V.copy(), 2 * V
    F = factorize(S, **setting)
    F.solve(b)
    F.replace_column(0, v)
    assert_array_equal([b, v], [V, 2 * V])
    S.data[:] = v[:] = F.matrix().data[:] = np.nan
    F.refactorize()
    assert_holds(F, A * [2, 1, 1, 1])


def corrupt(layout, **arrays):
    S = layout(A)
    for name, value in arrays.items():
        old = getattr(S, name)
        setattr(S, name, np.array(value, old.dtype).reshape(-1, *old.shape[1:]))
    return S


BAD_STRUCTURES = [
    ({"indices": [0, 3, 0, 1, 4, 1, 2, 2, 3]}, IndexError, r"A.indices\[4\] is 4"),
    ({"indices": [0, 3, 0, 1, -1, 1, 2, 2, 3]}, IndexError, r"A.indices\[4\] is -1"),
    ({"indptr": [0, 5, 2, 7, 9]}, ValueError, r"A.indptr\[2\] is 2 after 5"),
    ({"indptr": [0, 2**30, 5, 7, 9]}, ValueError, r"A.indptr\[2\] is 5 after"),
    ({"indptr": [1, 2, 5, 7, 9]}, ValueError, r"A.indptr\[0\] is 1"),
    ({"indptr": [0, 2, 5, 7, 99]}, ValueError, "A.indptr ends at 99"),
    ({"indptr": [0, 2, 5, 9]}, ValueError, "A.indptr has 4 entries"),
    ({"data": [1, 1]}, ValueError, "A.indices has 9 entries, but A.data has 2"),
]


@pytest.mark.parametrize("layout", [sparse.csc_array, sparse.csr_array, sparse.bsr_array])
@pytest.mark.parametrize(("arrays", "error", "message"), BAD_STRUCTURES)
def test_a_bad_sparse_structure_is_named(layout, arrays, error, message):
    with pytest.raises(error, match=message):
        factorize(corrupt(layout, **arrays))


@pytest.mark.parametrize(
    ("matrix", "error", "message"),
    [
        (np.ones((2, 3)), ValueError, r"A must be square, not of shape \(2, 3\)"),
        (sparse.csc_array((2, 3)), ValueError, "A must be square"),
        ([1, 2], ValueError, "A must be two-dimensional"),
        (sparse.coo_array(V), ValueError, "A must be two-dimensional"),
        (sparse.csr_array(V), ValueError, "A must be two-dimensional"),
        ([[1, 2], [3]], ValueError, "A is not a rectangular array"),
        ([[1, np.nan], [0, 1]], ValueError, r"A\[0, 1\] is nan"),
        (sparse.csc_array([[1, 0], [np.inf, 1]]), ValueError, r"A\[1, 0\] is inf"),
        (sparse.csr_array([[1, 0], [np.inf, 1]]), ValueError, r"A\[1, 0\] is inf"),
        (CSC([0, 2], [0, 0], [1e308, 1e308], (1, 1)), ValueError, r"A\[0, 0\] is inf"),
        (CSC([0, 1], [2**32], [1], (1, 1)), IndexError, r"A.indices\[0\] is 4294967296"),
        (CSC([0, 1], [0.0], [1], (1, 1)), TypeError, "A.indices must hold integers"),
        (corrupt(sparse.coo_array, row=[9] * 9), IndexError, r"A.row\[0\] is 9"),
        (np.ma.masked_equal(A, 0), ValueError, r"A\[0, 2\] is masked"),
        ([[10**400]], ValueError, "A holds a number too large"),
        ([["1"]], TypeError, "A must hold numbers"),
        ([[1, None], [0, 1]], TypeError, r"A\[0, 1\] is a NoneType"),
        (None, TypeError, "A is a NoneType"),
    ],
)
def test_a_bad_matrix_is_named(matrix, error, message):
    with pytest.raises(error, match=message):
        factorize(matrix)


@pytest.mark.parametrize(
    ("method", "arguments", "error", "message"),
    [
        ("solve", [np.ones(3)], ValueError, r"b must have shape \(4,\) or \(4, k\), not \(3,\)"),
        ("solve", [np.ones((4, 1, 1))], ValueError, "b must have shape"),
        ("solve", [np.array(1.0)], ValueError, "b must have shape"),
        ("solve", [np.array([1, 1, np.nan, 1])], ValueError, r"b\[2\] is nan"),
        ("solve", [np.where(A, A, np.inf)], ValueError, r"b\[0, 2\] is inf"),
        ("solve", [([0, 0], [1e308, 1e308])], ValueError, r"b\[0\] is inf"),
        ("solve", [V, "X"], ValueError, "trans must be 'N' or 'T', not 'X'"),
        ("solve", [V, True], ValueError, "trans must be"),
        ("solve_sparse", [[0], [1.0], "NT"], ValueError, "trans must be"),
        ("solve_sparse", [np.array([4]), np.ones(1)], IndexError, r"indices\[0\] is 4"),
        ("solve_sparse", [np.array([0, -5]), np.ones(2)], IndexError, r"indices\[1\] is -5"),
        ("solve_sparse", [np.array([2**32]), np.ones(1)], IndexError, r"indices\[0\] is 4294967296"),
        ("solve_sparse", [np.array([2**64 - 1]), np.ones(1)], IndexError, r"indices\[0\] is 1844"),
        ("solve_sparse", [[10**30], [1]], IndexError, r"indices\[0\] is 1000"),
        ("solve_sparse", [np.array([0, 1]), np.ones(1)], ValueError, r"\(2,\), but values has shape \(1,\)"),
        ("solve_sparse", [np.array([0]), np.array([np.nan])], ValueError, r"values\[0\] is nan"),
        ("solve_sparse", [np.ones(1), np.ones(1)], TypeError, "indices must hold integers"),
        ("solve_sparse", [V != 0, V], TypeError, "indices must hold integers"),
        ("solve_sparse", [0, 1.0], ValueError, "indices must be one-dimensional"),
        ("replace_column", [4, V], IndexError, "j is 4"),
        ("replace_column", [2**64, V], IndexError, "j is 1844"),
        ("replace_column", [0.0, V], TypeError, "j must be an integer"),
        ("replace_column", [True, V], TypeError, "j must be an integer"),
        ("replace_column", [0, V[:3]], ValueError, "v must be a vector of length 4"),
        ("replace_column", [0, np.ones((2, 2))], ValueError, "v must be a vector of length 4"),
        ("replace_column", [0, ([7], [1])], IndexError, r"v's indices\[0\] is 7"),
        ("replace_column", [0, np.ma.masked_equal(V, 0)], ValueError, r"v\[1\] is masked"),
        ("replace_column", [0, ([0, [1]], [1.0, 1.0])], ValueError, "v's indices is not a rectangular"),
        ("replace_column", [0, sparse.csc_array([[1], [np.inf], [0], [0]])], ValueError, r"v\[1, 0\] is inf"),
        ("replace_column", [0, CSC([0, 1], [-1], [1.0], (4, 1))], IndexError, r"v.indices\[0\] is -1"),
        ("replace_row", [-5, V], IndexError, "i is -5"),
        ("rank_one", [V[:2], V], ValueError, "u must be a vector of length 4"),
        ("append", [V, np.ones(5), 1], ValueError, "row must be a vector of length 4"),
        ("append", [V, V, [1, 2]], ValueError, "corner must be one number"),
        ("append", [V, V, 1j], TypeError, "corner is complex"),
        ("delete", [0, 4], IndexError, "j is 4"),
    ],
)
def test_a_bad_argument_is_named_and_changes_nothing(setting, method, arguments, error, message):
    F = factorize(A, **setting)
    with pytest.raises(error, match=message):
        getattr(F, method)(*arguments)
    assert_holds(F, A)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"method": "qr"}, ValueError, "method must be one of 'lu', 'btf', not 'qr'"),
        ({"update": None}, ValueError, "update must be one of"),
        ({"method": "btf", "update": "forrest-tomlin"}, ValueError, "needs method 'lu'"),
        ({"repair": "no"}, TypeError, "repair must be True or False"),
        ({"pivot_tol": 0}, ValueError, "pivot_tol must be above 0"),
        ({"pivot_tol": np.nan}, ValueError, "pivot_tol must be above 0"),
        ({"pivot_tol": "0.1"}, TypeError, "pivot_tol must be a number"),
        ({"max_updates": -1}, ValueError, "max_updates must be None or at least 0"),
        ({"max_updates": 2.5}, TypeError, "max_updates must be an integer"),
    ],
)
def test_a_bad_option_is_named(options, error, message):
    with pytest.raises(error, match=message):
        factorize(A, **options)


def test_the_class_points_to_factorize():
    with pytest.raises(TypeError, match="factorize"):
        Factorization(A)
