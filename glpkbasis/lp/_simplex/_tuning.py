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
# Nothing else is taken to be left when so many candidates have been put off.
MOST_PUT_OFF = 30
# The pivot is computed twice, in its row and in its column. A larger relative gap discredits the factors.
PIVOT_GAP, LAST_RESORT_GAP = 1e-7, 1e-3
# Updated values and reduced costs drift. They are computed anew after this many steps, or on a large
# problem after a step for every so many rows, which keeps the cost of doing so small.
REFRESH_STEPS, ROWS_PER_STEP = 100, 20
# After this many steps of length zero in a row, the problem is perturbed.
STALLED_STEPS = 200
# A phase is going round in circles when so many refreshes see one basis, or after so many steps per variable.
HOPELESS_VISITS, HOPELESS_STEPS = 6, 200
# It is also lost once its factors have been in doubt so many times, beyond once in four steps.
HOPELESS_DOUBTS = 30

# Costs are perturbed by this many dual tolerances, times 1 + |cost|: enough to break the ties of the
# ratio test, and little enough to leave the optimal basis or one close to it.
COST_PERTURBATION = 5.0

# Bounds are widened by this many primal tolerances, for the same reasons as costs in the dual method.
BOUND_PERTURBATION = 50.0

# Taking back one method's perturbation may leave work for the other. Two or three turns are the rule.
MOST_TURNS = 8

# A column measured from a bound this far off loses most of its digits. Such bounds seldom hold anything back,
# so the problem is first solved without them.
FAR_BOUND = 1e6

# What a sum that should be zero may be, as a share of the sizes of its terms: if the data were rounded, some
# hundred of their last bits, since a basis magnifies them; if not, what refined solves leave.
DATA_ROUNDING, SOLVE_ROUNDING = 2e-14, 1e-26
# A number with no more significant bits than these is unlikely to have been rounded.
SHORT_BITS = 32
# A bound is taken for a decimal with no more digits than these, and more bits after the point than these.
# It may then give way by so many units of its last bit, which are below a hundredth of its last digit.
DECIMAL_DIGITS, FRACTION_BITS, DECIMAL_UNITS = 13, 8, 2
# A violation below this share of each term in its sum cannot stand in for one of them.
TERM_SHARE = 1e-4
# An entry of the evidence is taken for zero below these shares of its reach, which are tried in turn.
NOISE_LEVELS = (DATA_ROUNDING, SOLVE_ROUNDING, 1e-9)
# An entry below this share of its reach has lost most of its digits to cancellation.
FIRM_MARGIN = 1e-9
# Terms this many times the objective let the rounding of the data move it by the default tolerance.
MOST_CANCELLATION = 1e-7 / DATA_ROUNDING
# The rows may be violated by this many times the noise in the data.
NOISE_GROWTH = 1e3
# The duality gap may be this share of the dual tolerance, times the objective. An objective that cancels
# counts as the second share of its terms, but as no more than 1.
GAP_SHARE, GAP_FLOOR = 1e-2, 1e-3
# The rounding errors of smaller products underflow.
LEAST_TERM = 1e-270

# A zoom gains seven digits, but may uncover errors of its own. One or two are the rule.
MOST_ZOOMS = 6
# The first so many forgive violations that rounded data explain. Several can add up in one row.
LENIENT_ZOOMS = 2
# Bounds or costs that show no error are magnified this much, so that the next steps bring in none.
LEAST_ZOOM = 1e4
# Magnified costs are cut off here, where their rounding errors are still below the tolerance.
FARTHEST = 1e8

# Up to this many rows, rational arithmetic takes milliseconds and so gives a second opinion on a delicate
# verdict: one whose violations would matter after passing through so many of its most unequal sums.
EXACT_ROWS, MAGNIFICATIONS = 25, 2
# Rational arithmetic stops after this many operations, which is a few seconds, and reads the clock after each
# so many.
EXACT_WORK, EXACT_POLL = 1_000_000, 2_000
# An operation counts once more for each so many bits of its result, and, for its divisions, by the square of
# its length in the second unit.
LINEAR_BITS, QUADRATIC_BITS = 512, 4096
