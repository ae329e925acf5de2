"""GLPK's basis factorization modules, one step at a time.

Each class is a C structure of the same name. Its attributes are the structure's fields, and its methods
are the routines without their prefix: ``scfint_update(fi, ...)`` is ``fi.update(...)``. They return
GLPK's codes, and raise where GLPK would abort.

Rows, columns and vector numbers count from 1, as in GLPK. Arrays have no unused first element, results
are returned rather than written in place, and work arrays are supplied. Attributes named by a capital
letter are dense copies of the matrices.

A driver made with ``exact=True`` gives GLPK 5.0's pivots, factors, solutions and codes in every bit.

>>> fi = SCFINT(1)
>>> fi.factorize([[2, 0], [1, 1]])
0
>>> fi.update(1, 2, [1, 2], [4.0, 4.0])
0
>>> fi.ftran([6, 5]).tolist(), fi.scf.qq_ind.tolist()
([1.0, 1.0], [1, 3, 2])
"""

from ._drivers import BTFINT, FHVINT, LUFINT, SCFINT
from ._factors import BTF, LUF
from ._fhv import FHV
from ._ifu import IFU
from ._scf import SCF
from ._sva import SVA

__all__ = ["BTF", "BTFINT", "FHV", "FHVINT", "IFU", "LUF", "LUFINT", "SCF", "SCFINT", "SVA"]
