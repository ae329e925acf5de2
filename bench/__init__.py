"""Benchmarks of glpkbasis against its peers. docs/performance.md gives the method."""
