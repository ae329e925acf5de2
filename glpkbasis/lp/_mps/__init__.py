"""The reader of MPS files."""

from ._model import RELAXED
from ._reader import read_mps
