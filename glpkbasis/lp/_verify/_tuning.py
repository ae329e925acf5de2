"""The tolerances and tuning constants of `verify`."""

# So many columns enter by an update. Without any, the settings of one method would compute the same.
UPDATES = 10

# A share of a value's terms. Solvers keep 1e-7 on a scaled problem, which unscaling can magnify.
FEASIBILITY = 1e-5

# The share by which a value of ordinary size may differ: the file has 15 digits, and conditioning costs some.
RELATIVE = 1e-6
# The most for any value that can be told from zero: half of the 0.1% that must be caught.
MOST_RELATIVE = 5e-4
# The share of its terms by which an equation may be off after a solve with updated factors. These also leak
# that share of the largest value into unrelated ones.
SOLVE_NOISE = 1e-12
# A zero has no terms of its own. It comes out below the first size from a well-conditioned basis, and below
# the second, the solver's own tolerance, from others. Both shrink if all values are below 1.
ROUNDED_ZERO = 1e-10
TOLERATED_ZERO = 1e-7
# Enough random vectors to estimate a response within a small factor.
SAMPLES = 8
