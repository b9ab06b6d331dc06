"""Sketches of ‖Ax‖_p."""

SECTION = "One Pass Streaming ℓp Subspace Sketch"
LARGE_SECTION = "The Subspace Sketch Problem with Large Approximation"
