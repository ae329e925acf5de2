"""glpsol's models and solution files, and the verification of the latter."""

from ._check import Differences, Verification, verify
from ._models import read_model
from ._solution_file import solution_text
from ._vertex import solution_of
