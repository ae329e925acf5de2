"""The tolerances and tuning constants of the extended simplex method."""

# A sum is known to this share of the sizes of its terms, which come from solves with the pseudo-basis.
ROUNDING = 1e-13
# Huge bounds or penalties may be the majority. So the typical entry is at most SPREAD times the smallest one
# that is large enough, as given, not to be taken for the rounding error of a zero.
SPREAD = 100.0
DELIBERATE = 1e-6
# To bring its largest entry to 1, a row falls by at most this many binary orders. Its others could underflow.
REACH = 32.0

# How far a value or an estimate may be below zero, in units of a typical entry of b or c.
TOLERANCE = 1e-9
# Undoing the scaling can magnify that. Then these are tried in turn.
TIGHTER = (1e-11, 1e-13)
# Removing the shifts of one round leaves errors near the tolerance, so a second round is mostly the last.
MOST_ROUNDS = 20

# An entry of the tableau this far below the largest of its column or row is rounding noise.
TABLEAU_NOISE = 1e-11
# A pivot this far below the largest makes the pseudo-basis ill conditioned, so it is the last resort.
RISKY_PIVOT = 1e-6
# Columns of the tableau are dense, so only this many are held at a time.
BATCH = 64

# In a tie, a pivot this much smaller than the best is passed over for stability.
WEAK_PIVOT = 1e-3

# Progress is judged over as many steps as there are rows, and at least this many.
LEAST_WINDOW = 20
# A window that adds less than this share to the gain so far has stalled.
STALL = 0.01
# Wide steps can zigzag toward a limit for ever, so they get this many windows at most.
WIDE_WINDOWS = 10
# Single columns cannot cycle. After this many windows with no gain at all, rounding has taken over.
BARREN_WINDOWS = 200
