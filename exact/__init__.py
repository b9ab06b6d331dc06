"""The algorithms of the paper, on integers and rationals. `numeric` has the same names."""

from exact.batched import batched_linf_coreset
from exact.condition import online_condition_number
from exact.coreset import LinfCoreset, LinfQuadraticForm, linf_coreset, linf_quadratic_form
from exact.leverage import offline_leverage, online_leverage, online_ridge_leverage
from exact.leverage_sum import OnlineLeverageSum, online_leverage_sum
from exact.lewis import lewis_embedding, lewis_sample, lewis_weights
from exact.linalg import gram, gram_pdet, in_span, pinv_form, rank
from exact.lp import LpForm, LpSketch, lp_sketch, lp_sketch_weights
from exact.regression import l1_fit, least_squares, lp_fit, minimax_fit
from exact.spectral import (
    LeverageSampler,
    SpectralCoreset,
    WeightedRows,
    leverage_sample,
    spectral_coreset,
)
from exact.worst_direction import distortion

__all__ = [
    "LeverageSampler",
    "LinfCoreset",
    "LinfQuadraticForm",
    "LpForm",
    "LpSketch",
    "OnlineLeverageSum",
    "SpectralCoreset",
    "WeightedRows",
    "batched_linf_coreset",
    "distortion",
    "gram",
    "gram_pdet",
    "in_span",
    "l1_fit",
    "least_squares",
    "leverage_sample",
    "lewis_embedding",
    "lewis_sample",
    "lewis_weights",
    "linf_coreset",
    "linf_quadratic_form",
    "lp_fit",
    "lp_sketch",
    "lp_sketch_weights",
    "minimax_fit",
    "offline_leverage",
    "online_condition_number",
    "online_leverage",
    "online_leverage_sum",
    "online_ridge_leverage",
    "pinv_form",
    "rank",
    "spectral_coreset",
]
