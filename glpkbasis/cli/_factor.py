"""`glpkbasis factor`: factorizes the matrix of a file and solves with it."""

import argparse
from time import perf_counter

import numpy as np

from .. import factorize
from .._base import Scalars
from .._binding import METHODS, SingularMatrixError
from .._io import array_lines, read_matrix
from ._accuracy import backward_error
from ._output import check_output, write_file

SUMMARY = "factorize the matrix of a file, and print its order, fill, condition and backward error"

SINGULAR = 1  # the exit code


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "matrix",
        metavar="A",
        help="a square matrix, real or complex: .mtx, SuiteSparse's .tar.gz, .npz or .npy",
    )
    parser.add_argument(
        "--rhs", metavar="B", help="right-hand sides, as A or in plain text (default: A times ones)"
    )
    parser.add_argument("-o", "--output", metavar="X", help="write the solution to this Matrix Market file")
    parser.add_argument("--method", choices=list(METHODS), default="lu", help="default: lu")


def run(arguments: argparse.Namespace) -> int:
    if arguments.output is not None:
        check_output("-o", arguments.output, {"matrix": arguments.matrix, "right-hand side": arguments.rhs})
    A = read_matrix(arguments.matrix)
    m, n = A.shape
    if m != n:
        raise ValueError(f"{arguments.matrix}: the matrix must be square, but is {m} by {n}")
    b = A @ np.ones(n) if arguments.rhs is None else _right_sides(arguments.rhs, n)
    print(f"order           {n}")
    print(f"non-zeros       {A.nnz}{' (complex)' if A.dtype.kind == 'c' else ''}", flush=True)

    start = perf_counter()
    try:
        F = factorize(A, method=arguments.method)
    except SingularMatrixError as error:
        print(SingularMatrixError(error.rank, [i + 1 for i in error.rows], [j + 1 for j in error.columns]))
        return SINGULAR
    factorized = perf_counter()
    x = F.solve(b)
    solved = perf_counter()
    if not np.isfinite(x).all():
        raise ValueError("the solution is too large for double precision")

    nonzeros = F.stats.factor_nonzeros
    print(f"fill            {nonzeros / max(A.nnz, 1):.2f} ({nonzeros} non-zeros in the factors)")
    print(f"condition       {F.condest():.2e} (1-norm estimate)")
    print(f"backward error  {backward_error(A, x, b):.2e}")
    print(f"time            {1e3 * (factorized - start):.3f} ms to factorize")
    print(f"                {1e3 * (solved - factorized):.3f} ms to solve")
    if arguments.output is not None:
        write_file(arguments.output, array_lines(x))
    return 0


def _right_sides(path: str, n: int) -> Scalars:
    B = read_matrix(path, right_side=True)
    if B.shape[0] == n:
        return B.toarray()
    if B.shape == (1, n):
        return B.toarray().T
    raise ValueError(f"{path}: the right-hand side has {B.shape[0]} rows, but the matrix has order {n}")
