"""The direct solvers of `scipy.sparse.linalg`, on a `Factorization`.

Programs and warning filters match on SciPy's messages, so ours contain the phrases that they look for.
"""

from ._functions import factorized, splu, spsolve
from ._superlu import SuperLU
