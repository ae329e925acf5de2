"""How a simplex method ends."""

from enum import IntEnum


class Status(IntEnum):
    """The status numbers of `scipy.optimize.linprog`."""

    OPTIMAL = 0
    LIMIT = 1
    INFEASIBLE = 2
    UNBOUNDED = 3
    NUMERICAL = 4
