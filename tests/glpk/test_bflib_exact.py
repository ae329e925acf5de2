"""The extension, with its own compiler flags, gives the bits of stock GLPK on matrices of some size."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

from bench.toolchain import ROOT, call, glpk_flags
from glpkbasis import bflib
from tests.support import grid_laplacian

CONTROLS = ("sgf_piv_tol", "sgf_piv_lim", "sgf_suhl", "sgf_eps_tol")


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    program = tmp_path_factory.mktemp("stock") / "dump"
    call(
        "cc",
        f"-I{ROOT}/csrc/include",
        Path(__file__).with_name("dump_factors.c"),
        "-o",
        program,
        *glpk_flags(),
    )
    return program


def assert_same_bits(stock, fi, A):
    A = sp.csc_array(A)
    A.sum_duplicates()
    A.eliminate_zeros()
    words = [*(getattr(fi, name) for name in CONTROLS), A.shape[0]]
    rows, values = (A.indices + 1).tolist(), A.data.tolist()
    for start, end in zip(A.indptr, A.indptr[1:], strict=False):
        words += [end - start, *(word for e in range(start, end) for word in (rows[e], values[e]))]
    text = " ".join(map(str, words))
    printed = subprocess.run([stock], input=text, capture_output=True, text=True, check=True).stdout
    assert fi.factorize(A) == 0
    steps = np.c_[fi.luf.pp_inv, fi.luf.qq_ind, fi.luf.vr_piv]
    assert [0, *steps.ravel(), fi.luf.estimate_norm()] == list(map(float, printed.split()))


@pytest.mark.parametrize("controls", [(), (0.9, 1, 0, 1e-7), (0.01, 20, 1, 0.0)])
def test_a_mesh_and_a_scattered_matrix(stock, controls):
    fi, random = bflib.LUFINT(exact=True), np.random.default_rng(0)
    for name, value in zip(CONTROLS, controls, strict=False):
        setattr(fi, name, value)
    scattered = random.normal(size=(600, 600)) * (random.random((600, 600)) < 0.008) + 0.01 * np.eye(600)
    for A in grid_laplacian(30), scattered:
        assert_same_bits(stock, fi, A)


@pytest.mark.parametrize("name", ["fs_183_1", "gemat11", "orani678", "west2021"])
def test_public_matrices(stock, data, name):
    assert_same_bits(stock, bflib.LUFINT(exact=True), scipy.io.mmread(data / f"matrices/{name}.mtx.gz"))
