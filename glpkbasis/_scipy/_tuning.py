"""The `pivot_tol` of SciPy's call forms."""

# That of `factorize`. It is also the least: SuperLU's threshold is for the diagonal alone, so programs set it
# to 0, but ours holds for every pivot.
USUAL_PIVOT_TOL = 0.1
# SciPy's default is partial pivoting, whose residuals can be tens of times smaller.
STRICT_PIVOT_TOL = 1.0
# Up to this order it is the default, since it costs little. Beyond, it delays pivots in large fronts, which
# made a mesh of order 22,500 four times slower.
STRICT_ORDER = 1000
