"""Online spectral approximation: weighted rows whose Gram matrix is within 1 ± ε of AᵀA."""

from exact.spectral.barriers import SpectralCoreset, spectral_coreset
from exact.spectral.sampling import LeverageSampler, leverage_sample
from exact.spectral.weighted import WeightedRows

__all__ = [
    "LeverageSampler",
    "SpectralCoreset",
    "WeightedRows",
    "leverage_sample",
    "spectral_coreset",
]
