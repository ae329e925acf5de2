"""glpsol's solution files, and their verification."""

from ._check import Differences, Verification, verify
from ._solution_file import solution_text
from ._vertex import solution_of
