"""Online spectral approximation."""

SECTION = "Sharper Online Numerical Linear Algebra"
SAMPLING_SECTION = "Online Spectral Approximation via Leverage Score Sampling"
