"""The kinds of file that `factor` takes for a matrix or a right-hand side."""

import gzip
import io
import itertools
import tarfile
import zipfile

import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_array_equal
from scipy import sparse

from glpkbasis._io import FileFormatError, read_matrix
from glpkbasis.cli import main

A = np.array([[4, 1, 0, 0], [0, 3, 0, 7], [2, 0, 5, 0], [0, 0, 1, 6]])
B = np.array([[1.5, -2], [0, 3], [4, 5], [6, 7e-9]])
Z, C = A + 0.5j * A[::-1], B - 1j * B[::-1]


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(content, **options):
    with open("file", "wb") as file:
        file.write(content)
    return read_matrix("file", **options).toarray()


def saved(save, *arguments, **options):
    save(stream := io.BytesIO(), *arguments, **options)
    return stream.getvalue()


def tar(**files):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(f"west/{name.replace('_rb', '.rb') if '_rb' in name else name + '.mtx'}")
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


MTX, NPY = saved(scipy.io.mmwrite, sparse.coo_array(A)), saved(np.save, A)
NPZ = saved(sparse.save_npz, sparse.csr_array(A))
HARWELL_BOEING = b"title\n 3 1 1 1\nRUA 4 4 8 0\n(40I2) (40I2) (3E25.16)\n"


@pytest.mark.parametrize("layout", [np.array, sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_every_header_that_scipy_writes_for_real_data(layout, symmetry):
    M = {"general": A, "skew-symmetric": A - A.T}.get(symmetry, A + A.T)
    types = [np.float32, float, np.int32] + [np.uint32, np.uint64] * (symmetry != "skew-symmetric")
    fields = [None, "real", "integer", "complex"] + ["pattern"] * (layout is not np.array)
    for dtype, field in itertools.product(types, fields):
        content = saved(scipy.io.mmwrite, layout(M.astype(dtype)), field=field, symmetry=symmetry)
        theirs = sparse.coo_array(scipy.io.mmread(io.BytesIO(content)))
        assert_array_equal(read(content), theirs.toarray())


@pytest.mark.parametrize("layout", [np.array, sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_complex_matrices_of_every_symmetry(layout, symmetry):
    M = {"general": Z, "symmetric": Z + Z.T, "skew-symmetric": Z - Z.T, "hermitian": Z + Z.conj().T}[symmetry]
    content = saved(scipy.io.mmwrite, layout(M), symmetry=symmetry)
    assert f"complex {symmetry}".encode() in content
    assert_array_equal(read(content), M, strict=True)


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr"])
@pytest.mark.parametrize("values", [A, Z], ids=["real", "complex"])
def test_npz_in_every_format(values, layout, compressed):
    M = sparse.csr_array(np.hstack([values, values[:, :2]]))
    stored = M.tobsr((2, 3)) if layout == "bsr" else M.asformat(layout)
    assert_array_equal(read(saved(sparse.save_npz, stored, compressed=compressed)), M.toarray())


def test_the_collections_archive_has_the_matrix_and_its_right_sides(tmp_path):
    content = tar(west_b=saved(scipy.io.mmwrite, B), west=MTX, west_coord=b"")
    assert_array_equal(read(content), A)
    assert main(["factor", "file", "--rhs", "file", "-o", "x"]) == 0
    assert A @ scipy.io.mmread("x") == pytest.approx(B)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "x"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (saved(np.savetxt, B, header="two loads"), B),
        (saved(np.savetxt, B, delimiter=","), B),
        (saved(np.savetxt, B[:, 0]), B[:, :1]),
        ("1, 2\r\n\r\n3\t4".encode("utf-16"), [[1, 2], [3, 4]]),
        (b"0.125 " * 100_000, np.full((1, 100_000), 0.125)),
        (saved(np.save, B[:, 0]), B[:, :1]),
        (saved(np.save, np.asfortranarray(B, ">f8")), B),
        (gzip.compress(NPY), A),
        (saved(np.savez, b=B), B),
        (saved(sparse.save_npz, sparse.coo_array(B[:, :1])), B[:, :1]),
        (saved(np.save, C), C),
        (saved(np.save, Z.astype(">c8")), Z),
        (saved(np.savetxt, C), C),
        (saved(np.savetxt, C, delimiter=","), C),
        (b"1+2i,3-4.5E-1i\n-2j, 7\n", [[1 + 2j, 3 - 0.45j], [-2j, 7]]),
        (b"1.0 + 2.0im\t3.0 - 4.0im\n1-i 1e+2J", [[1 + 2j, 3 - 4j], [1 - 1j, 100j]]),
        (b"(1,2) (  3.0D+0, -4.0 )\n1, -2j", [[1 + 2j, 3 - 4j], [1, -2j]]),
    ],
    ids=range(17),
)
def test_right_sides_in_plain_text_or_from_numpy(content, expected):
    assert_array_equal(read(content, right_side=True), expected)


def zip_that_claims(size):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("data.npy", NPY)
        archive.infolist()[0].file_size = size
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HARWELL_BOEING, "Harwell-Boeing.*hb_read"),
        (tar(west_rb=HARWELL_BOEING), "Harwell-Boeing"),
        (saved(scipy.io.savemat, {"A": A}), "MATLAB"),
        (tar(one=MTX, two=MTX), "expected one NAME/NAME.mtx.*west/one.mtx"),
        (tar(west=MTX + b"1 1 1\n"), r"file\(west/west.mtx\):\d+: there are more"),
        (gzip.compress(gzip.decompress(tar(west=MTX))[:1600].rstrip(b"\0")[:-9]), "damaged or cut short"),
        (NPZ[:-30], "damaged or cut short"),
        (zip_that_claims(2**30 + 1), "over the limit"),
        (NPY.replace(b"(4, 4), }" + b" " * 10, b"(4, 40000000000), }"), "damaged or cut short"),
        (saved(np.save, sparse.csr_array(A)), "pickled objects"),
        (
            saved(scipy.io.mmwrite, np.diag([1, 1j])).replace(b"symmetric", b"hermitian"),
            "real, but row 2 has",
        ),
        (saved(np.save, A * np.nan), "must be finite"),
        (saved(np.savez, A=A, b=B), "'format' is missing"),
        (saved(np.savez, format="coo", shape=[2, 2], row=[2], col=[0], data=[1]), "row"),
        (saved(np.savez, format="csc", shape=[2**40, 2], data=[1]), "too large"),
    ],
    ids=range(15),
)
def test_an_unusable_matrix_is_named(content, message):
    with pytest.raises(FileFormatError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"1\n1,5\n", ":2: '1,5' is not a number; use a decimal point"),
        (b"1,234.5\n", "is not a number"),
        (b"1 2\n3\n", ":2: expected as many numbers"),
        (b"# nothing\n", "no numbers"),
        (tar(west=MTX), "NAME_b.mtx"),
        (b"1 +2j\n", "'1 \\+2j' may be one number or two"),
        (b"1,5+2,5j\n", "is not a number; use a decimal point"),
        (b"i\n1\n", ":1: 'i' is not a number"),
        (b"1+1e999j\n", "not a finite number"),
        (b"(1+2j\n", "is not a number"),
    ],
    ids=range(10),
)
def test_an_unusable_right_side_is_named(content, message):
    with pytest.raises(FileFormatError, match=message):
        read(content, right_side=True)
