"""The tolerances and tuning constants of sparse arithmetic and scaling."""

# Sorting the terms of a sum costs about this many times more, per term, than a pass over a dense vector.
SORT_COST = 16

# The most entries of a dense array that `numpy.asarray` makes of a CSC: 800 MB of float64. Other libraries
# call it unasked, so a large matrix must not exhaust the memory that way.
MOST_IMPLICIT_ENTRIES = 10**8

# Data that was computed has rounding errors of up to this relative size where zeros were meant.
NOISE = 1e-14
# Balancing stops when no factor moves by more than this many binary orders, or after so many passes.
SETTLED = 0.25
MOST_PASSES = 30
