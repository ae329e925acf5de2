"""SciPy's classes where SciPy is installed, and stand-ins where it is not."""

import warnings
from typing import Any

import numpy as np

from .._base import scipy_module
from .._sparse import CSC

# From this release on, SciPy's solvers make sparse arrays. For the matrices before it, * is another product.
_FIRST_WITH_ARRAYS = "1.15.0"


def _installed(name: str) -> Any:
    try:
        return scipy_module(name)
    except ImportError:
        return None


def warn_of_format(message: str) -> None:
    """For a helper of a public function."""
    if sparse := _installed("scipy.sparse"):
        warnings.warn(message, sparse.SparseEfficiencyWarning, stacklevel=4)


def warn_of_rank() -> None:
    """For a public function."""
    linalg = _installed("scipy.sparse.linalg")
    category = linalg.MatrixRankWarning if linalg else UserWarning
    warnings.warn("Matrix is exactly singular", category, stacklevel=3)


def sparse_result(A: CSC, dtype: np.dtype[Any], kind: type | None = None) -> Any:
    """A as SciPy's solvers would return it, or as an instance of `kind`. It may share A's arrays."""
    if kind is CSC or not (sparse := _installed("scipy.sparse")):
        return A
    with np.errstate(over="ignore"):
        data = A.data.astype(dtype, copy=False)
    old = np.lib.NumpyVersion(scipy_module("scipy").__version__) < _FIRST_WITH_ARRAYS
    result = (sparse.csc_matrix if old else sparse.csc_array)((data, A.indices, A.indptr), shape=A.shape)
    return kind(result) if kind else result
