"""The algorithms of the paper, in float64. `exact` has the same names."""

from numeric.batched import batched_linf_coreset
from numeric.condition import online_condition_number
from numeric.coreset import LinfCoreset, LinfQuadraticForm, linf_coreset, linf_quadratic_form
from numeric.leverage import offline_leverage, online_leverage, online_ridge_leverage
from numeric.leverage_sum import OnlineLeverageSum, online_leverage_sum
from numeric.lewis import lewis_embedding, lewis_sample, lewis_weights
from numeric.linalg import gram, gram_pdet, in_span, pinv_form, rank
from numeric.lp import LpForm, LpSketch, lp_sketch, lp_sketch_weights
from numeric.regression import l1_fit, least_squares, lp_fit, minimax_fit
from numeric.spectral import (
    LeverageSampler,
    SpectralCoreset,
    WeightedRows,
    leverage_sample,
    spectral_coreset,
)
from numeric.worst_direction import distortion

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
