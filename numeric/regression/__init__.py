"""Regression in ℓp: the offline optima, and the paper's approximations of them."""

from numeric.regression.columns import select_columns
from numeric.regression.optima import l1_fit, least_squares, lp_fit, minimax_fit
from numeric.regression.sampled import sketch_and_solve
from numeric.regression.streaming import StreamingRegression, streaming_regression

__all__ = [
    "StreamingRegression",
    "l1_fit",
    "least_squares",
    "lp_fit",
    "minimax_fit",
    "select_columns",
    "sketch_and_solve",
    "streaming_regression",
]
