"""Sketches of ‖Ax‖_p."""

from numeric.lp.exponentials import ExponentialSketch, exponential_sketch
from numeric.lp.large_distortion import lp_for_all_sketch, lp_for_each_sketch, moment_sketch
from numeric.lp.merge_reduce import MergeAndReduce, merge_and_reduce
from numeric.lp.multi_pass import lewis_stream_sketch
from numeric.lp.online_coreset import LpCoreset, lp_coreset
from numeric.lp.quadratic import LpSketch, lp_sketch, lp_sketch_weights
from numeric.lp.sensitivities import online_lp_sensitivities
from numeric.lp.tensor import tensor_coreset
from numeric.lp.tradeoff import LpTradeoffSketch, lp_tradeoff_sketch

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
