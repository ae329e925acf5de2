"""File readers: text files, however they are packed, and the files of matrices."""

from ._matrix_files import read_matrix
from ._matrix_market import array_lines
from ._stored_file import MAX_BYTES, FileFormatError, Source
from ._text_file import BadLine, TextFile, number, quoted, with_latin1
