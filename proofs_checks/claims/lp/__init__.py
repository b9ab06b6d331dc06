"""Sketches of ‖Ax‖_p."""

SECTION = "One Pass Streaming ℓp Subspace Sketch"
LARGE_SECTION = "The Subspace Sketch Problem with Large Approximation"

BY_WEIGHTS = "`exact.core`, with which the claim checks every row's weight and builds Q again"
