"""File readers: text files, however they are packed, and Matrix Market."""

from ._matrix_market import array_lines, read_matrix
from ._text_file import MAX_BYTES, BadLine, FileFormatError, Source, TextFile, number, quoted, with_latin1
