"""The tolerances and tuning constants of the simplex methods."""

# A matrix whose entries all lie within this many binary orders of 1 keeps the modeller's units.
WELL_SCALED = 4.0
# Typical bounds and costs are brought within these binary orders: far above the tolerances, yet with
# rounding errors far below them.
TYPICAL_ORDERS = (0.0, 12.0)
# No factor is further from 1, so that products of factors do not overflow.
MOST_ORDERS = 250

# Entries of the scaled tableau below the first size do not stop a step, and pivots below the second are
# put off. When nothing else is left, both give way to the third.
ZERO, SMALL_PIVOT, LAST_RESORT = 1e-9, 1e-6, 1e-12
# The pivot is computed twice, in its row and in its column. A larger relative gap discredits the factors.
PIVOT_GAP, LAST_RESORT_GAP = 1e-7, 1e-3
# Updated values and reduced costs drift. They are computed anew after this many steps, or on a large
# problem after a step for every so many rows, which keeps the cost of doing so small.
REFRESH_STEPS, ROWS_PER_STEP = 100, 20
# After this many steps of length zero in a row, the problem is perturbed.
STALLED_STEPS = 50
# A phase is going round in circles when so many refreshes see one basis, or after so many steps per variable.
HOPELESS_VISITS, HOPELESS_STEPS = 6, 200

# Costs are perturbed by this many dual tolerances, times 1 + |cost|: enough to break the ties of the
# ratio test, and little enough to leave the optimal basis or one close to it.
COST_PERTURBATION = 5.0
# The box of a free variable in phase 1. It is wide, so that such variables become basic early.
FREE_BOX = 1000.0

# Bounds are widened by this many primal tolerances, for the same reasons as costs in the dual method.
BOUND_PERTURBATION = 50.0

# Taking back one method's perturbation may leave work for the other. Two or three turns are the rule.
MOST_TURNS = 8

# A column measured from a bound this far off loses most of its digits. Such bounds seldom hold anything back,
# so the problem is first solved without them.
FAR_BOUND = 1e6

# Rounding leaves small entries where there should be zeros, and one of them can spoil a certificate.
# These shares of the largest entry are tried as the line between the two.
NOISE_LEVELS = (1e-14, 1e-11, 1e-20, 1e-9)

# A sum is known only to this share of the sizes of its terms: they come from solves with a basis, which
# lose some of the 16 digits.
SUM_ACCURACY = 1e-11
