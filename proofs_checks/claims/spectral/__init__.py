"""Online spectral approximation."""

SECTION = "Sharper Online Numerical Linear Algebra"
SAMPLING_SECTION = "Online Spectral Approximation via Leverage Score Sampling"
BARRIER_THEOREM = "Theorem 1.6 (Online Coreset for Spectral Approximation)"
SAMPLING_THEOREM = (
    "Theorem 1.7 (Online Coreset for Spectral Approximation via Leverage Score Sampling)"
)

# What the claims rest on.
SEMIDEFINITE = "the exact Gram matrices and the semidefiniteness test of `exact.core`"
DETERMINANTS = "the exact Gram matrices and determinants of `exact.core`, and Arb's logarithms"
