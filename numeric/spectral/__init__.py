"""Online spectral approximation: weighted rows whose Gram matrix is within 1 ± ε of AᵀA."""

from numeric.spectral.barriers import SpectralCoreset, spectral_coreset
from numeric.spectral.sampling import LeverageSampler, leverage_sample
from numeric.spectral.weighted import WeightedRows

__all__ = [
    "LeverageSampler",
    "SpectralCoreset",
    "WeightedRows",
    "leverage_sample",
    "spectral_coreset",
]
