"""The reader of MPS files."""

from ._reader import read_mps
