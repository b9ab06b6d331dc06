"""Regression in ℓp, and column subset selection."""

SECTION = "ℓp Regression"
STREAMING_SECTION = "Streaming Algorithms for ℓp Subspace Sketch"
REFERENCE = "the optimum against which Corollary 1.19 and Theorem 6.3 are measured"
STREAMING_THEOREM = "Corollary 1.19 (Online Coresets for ℓp Regression)"

# What the claims rest on.
DUALITY = "the exact products of `exact.core`, which check a fit and its dual vector"
NORMS = "the exact products of `exact.core`, and its proved bounds on ℓp norms"
