"""NumPy's .npy files, and the .npz files of `scipy.sparse.save_npz`.

`numpy.load` is not used: it reserves memory for whatever a header claims.
"""

import encodings.cp437  # noqa: F401 (zipfile would import it at first use)
import io
import math
import tokenize
import zipfile
import zlib
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from .._base import Scalars, as_indices, as_integers, as_scalars
from .._sparse import CSC, Sparse, as_csc, check_shape, compressed, entry_columns
from ._stored_file import StoredFile
from ._text_file import quoted

NPY_START = npy.MAGIC_PREFIX
Arrays = dict[str, NDArray[Any]]
Entries = tuple[NDArray[np.integer], NDArray[np.integer], Scalars]


def read_npy(file: StoredFile) -> CSC:
    return _dense(_array(b"".join(file.blocks())))


def read_npz(file: StoredFile) -> CSC:
    arrays = _members(file)
    if len(arrays) == 1:
        return _dense(*arrays.values())
    try:
        layout = arrays["format"].astype(str).item()
        if layout not in _LAYOUTS:
            raise ValueError(f"the sparse format {quoted(layout)} is unknown")
        shape = tuple(as_integers(arrays["shape"], "shape").tolist())
        shape = (1, *shape) if len(shape) == 1 else shape
        check_shape(shape, "the matrix")
        if min(shape) < 0:
            raise ValueError(f"the shape {shape} is negative")
        rows, columns, values = _LAYOUTS[layout](arrays, as_scalars(arrays["data"], "data"), *shape)
    except KeyError as name:
        raise ValueError(
            f"expected one array or a matrix from scipy.sparse.save_npz, but {name} is missing"
        ) from None
    if not rows.shape == columns.shape == values.shape:
        raise ValueError("the indices and the data differ in length")
    return Sparse.from_entries(rows, columns, values, (shape[0], shape[1]))


def _members(file: StoredFile) -> Arrays:
    try:
        with zipfile.ZipFile(io.BytesIO(b"".join(file.blocks()))) as archive:
            members = archive.infolist()
            file.check_size(sum(member.file_size for member in members))
            # Only these two methods are unpacked no further than asked.
            plain = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED
            if not all(
                member.filename.endswith(".npy") and member.compress_type in plain for member in members
            ):
                raise ValueError("this is a zip archive, but no .npz file; unpack it first")
            return {
                member.filename[:-4]: _array(archive.open(member).read(member.file_size))
                for member in members
            }
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise ValueError(f"the zip data is damaged or cut short: {error}") from None


def _array(content: bytes) -> NDArray[Any]:
    stream = io.BytesIO(content)
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    try:
        shape, by_columns, dtype = read_header(stream)
    except (tokenize.TokenError, SyntaxError):
        raise ValueError("the header of the array is damaged") from None
    if dtype.hasobject:
        raise ValueError("it holds pickled objects, which are not read; use scipy.sparse.save_npz")
    count = math.prod(shape)
    if min(shape, default=0) < 0 or not 0 <= count * max(dtype.itemsize, 1) <= len(content) - stream.tell():
        raise ValueError(f"the array of shape {shape} is damaged or cut short")
    return np.frombuffer(content, dtype, count, stream.tell()).reshape(
        shape, order="F" if by_columns else "C"
    )


def _dense(array: NDArray[Any]) -> CSC:
    return as_csc(array.reshape(-1, 1) if array.ndim < 2 else array, "the array", allow_complex=True)


def _by_columns(arrays: Arrays, data: Scalars, m: int, n: int) -> Entries:
    A = compressed(CSC(arrays["indptr"], arrays["indices"], data, (m, n)), "the matrix", allow_complex=True)
    return A.indices, entry_columns(A), A.data


def _by_rows(arrays: Arrays, data: Scalars, m: int, n: int) -> Entries:
    columns, rows, values = _by_columns(arrays, data, n, m)
    return rows, columns, values


def _by_blocks(arrays: Arrays, data: Scalars, m: int, n: int) -> Entries:
    if data.ndim != 3 or 0 in data.shape[1:]:
        raise ValueError(f"the data of shape {data.shape} are no blocks")
    count, height, width = data.shape
    rows, columns, _ = _by_rows(arrays, np.zeros(count), m // height, n // width)
    block, i, j = np.nonzero(data[: len(rows)])
    return rows[block] * height + i, columns[block] * width + j, data[block, i, j]


def _by_coordinates(arrays: Arrays, data: Scalars, m: int, n: int) -> Entries:
    *rows, columns = np.atleast_2d(arrays["coords"]) if "coords" in arrays else (arrays["row"], arrays["col"])
    return (
        as_indices(rows[0] if rows else 0 * columns, m, "row", from_end=False),
        as_indices(columns, n, "col", from_end=False),
        data,
    )


def _by_diagonals(arrays: Arrays, data: Scalars, m: int, n: int) -> Entries:
    offsets = as_integers(arrays["offsets"], "offsets")
    if data.ndim != 2 or len(data) != len(offsets):
        raise ValueError(f"the data of shape {data.shape} are not {len(offsets)} diagonals")
    diagonal, columns = np.nonzero(data[:, :n])
    rows = columns - offsets[diagonal].astype(np.intp)
    inside = (rows >= 0) & (rows < m)
    return rows[inside], columns[inside], data[diagonal, columns][inside]


_LAYOUTS = {
    "csc": _by_columns,
    "csr": _by_rows,
    "bsr": _by_blocks,
    "coo": _by_coordinates,
    "dia": _by_diagonals,
}
