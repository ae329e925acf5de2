"""A matrix or right-hand side from any kind of file, told by its contents. Nothing is unpacked to disk."""

import io
import re
import tarfile
from itertools import islice
from pathlib import PurePosixPath

from .._sparse import CSC, as_csc
from ._matrix_market import read_matrix_market
from ._numpy_files import NPY_START, read_npy, read_npz
from ._stored_file import MAX_BYTES, FileFormatError, StoredFile
from ._table import read_table
from ._text_file import TextFile, quoted

# The SuiteSparse collection's archives have a few files, or a few hundred for a sequence of matrices.
MAX_MEMBERS = 10_000

# The third line starts with the type of the matrix and its sizes.
_HARWELL_BOEING_TYPE = re.compile(r"[RCPIQ][SUHZR][AE](\s+\d+){3}", re.IGNORECASE)
_HARWELL_BOEING = (
    "this is a Harwell-Boeing or Rutherford-Boeing file; download the matrix in Matrix Market format, "
    "or convert it with scipy.io.mmwrite('A.mtx', scipy.io.hb_read(FILE))"
)
_MATLAB = "this is a MATLAB file; read it with scipy.io.loadmat, and save the matrix with scipy.io.mmwrite"


def read_matrix(path: str, *, right_side: bool = False) -> CSC:
    """Raises ValueError, with the file and in text the line, for anything but a finite matrix."""
    file = StoredFile(path)
    if file.archive == "tar":
        file = _member(file, right_side)
    if file.archive == "zip" or file.start.startswith(NPY_START):
        try:
            return as_csc((read_npz if file.archive else read_npy)(file), "the matrix", allow_complex=True)
        except FileFormatError:
            raise
        except (ValueError, TypeError, IndexError) as reason:
            raise file.error(1, reason) from None
    if file.start.startswith(b"MATLAB "):
        raise file.error(1, _MATLAB)
    text = TextFile(file, longest_line=MAX_BYTES) if right_side else TextFile(file)
    head = list(islice(filter(None, (line.strip() for _, line in text.lines())), 3))
    if any(map(_HARWELL_BOEING_TYPE.match, head[1:])):
        raise file.error(1, _HARWELL_BOEING)
    plain = right_side and not any("matrixmarket" in line.lower() for line in head)
    return as_csc(read_table(text) if plain else read_matrix_market(text), path, allow_complex=True)


def _member(file: StoredFile, right_side: bool) -> StoredFile:
    """The collection keeps a matrix in NAME/NAME.mtx, and its right-hand sides in NAME/NAME_b.mtx."""
    ending = "_b" if right_side else ""
    try:
        with tarfile.open(fileobj=io.BytesIO(b"".join(file.blocks())), mode="r:") as archive:
            members = list(islice(archive, MAX_MEMBERS + 1))
            if len(members) > MAX_MEMBERS:
                raise file.error(1, f"the archive has more than the limit of {MAX_MEMBERS:,} files")
            files = {PurePosixPath(member.name): member for member in members if member.isfile()}
            matrices = [path for path in files if path.suffix in (".mtx", ".rb") and path.name[0] != "."]
            named = [path for path in matrices if path.stem == path.parent.name + ending]
            if len(chosen := named or ([] if right_side else matrices)) != 1:
                held = quoted(", ".join(map(str, matrices or files)))
                raise file.error(1, f"expected one NAME/NAME{ending}.mtx in the archive, which holds {held}")
            file.check_size(files[chosen[0]].size)
            stream = archive.extractfile(files[chosen[0]])
            assert stream is not None
            return StoredFile(stream, name=f"{file.name}({chosen[0]})")
    except tarfile.TarError as error:
        raise file.error(1, f"the tar data is damaged or cut short: {error}") from None
