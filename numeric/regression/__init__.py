"""Regression in ℓp: the offline optima, and the paper's approximations of them."""

from numeric.regression.optima import l1_fit, least_squares, lp_fit, minimax_fit

__all__ = ["l1_fit", "least_squares", "lp_fit", "minimax_fit"]
