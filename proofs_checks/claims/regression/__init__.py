"""Regression in ℓp, and column subset selection."""

SECTION = "ℓp Regression"
STREAMING_SECTION = "Streaming Algorithms for ℓp Subspace Sketch"
REFERENCE = "the optimum against which the regression results are measured"
