"""Sketches of ‖Ax‖_p."""

from exact.lp.exponentials import ExponentialSketch, exponential_sketch
from exact.lp.large_distortion import lp_for_all_sketch, lp_for_each_sketch, moment_sketch
from exact.lp.merge_reduce import MergeAndReduce, merge_and_reduce
from exact.lp.multi_pass import lewis_stream_sketch
from exact.lp.online_coreset import LpCoreset, lp_coreset
from exact.lp.quadratic import LpSketch, lp_sketch, lp_sketch_weights
from exact.lp.sensitivities import online_lp_sensitivities
from exact.lp.tensor import tensor_coreset
from exact.lp.tradeoff import LpTradeoffSketch, lp_tradeoff_sketch

__all__ = [
    "ExponentialSketch",
    "LpCoreset",
    "LpSketch",
    "LpTradeoffSketch",
    "MergeAndReduce",
    "exponential_sketch",
    "lewis_stream_sketch",
    "lp_coreset",
    "lp_for_all_sketch",
    "lp_for_each_sketch",
    "lp_sketch",
    "lp_sketch_weights",
    "lp_tradeoff_sketch",
    "merge_and_reduce",
    "moment_sketch",
    "online_lp_sensitivities",
    "tensor_coreset",
]
