"""Sketches of ‖Ax‖_p."""

from exact.lp.quadratic import LpForm, LpSketch, lp_sketch, lp_sketch_weights

__all__ = ["LpForm", "LpSketch", "lp_sketch", "lp_sketch_weights"]
