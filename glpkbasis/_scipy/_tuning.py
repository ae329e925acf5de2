"""The range of `pivot_tol` for SciPy's call forms. `diag_pivot_thresh` chooses within it."""

# SciPy's default is partial pivoting, and its users and tests count on residuals that small. With the 0.1 of
# `factorize` they can be tens of times larger. A larger value than this gains little and costs time.
STRICTEST_PIVOT_TOL = 0.5
# SuperLU's threshold is for the diagonal alone, so programs set it to 0. Ours holds for every pivot.
LOOSEST_PIVOT_TOL = 0.1
