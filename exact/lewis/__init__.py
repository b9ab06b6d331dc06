"""Lewis weights, and the samplers and streaming algorithms that rest on them."""

from exact.lewis.averaged import lewis_averaged_quadratics
from exact.lewis.density import change_of_density
from exact.lewis.quadratic import lewis_quadratic, lewis_tensor_quadratic
from exact.lewis.sampling import lewis_embedding, lewis_sample
from exact.lewis.weights import lewis_weights

__all__ = [
    "change_of_density",
    "lewis_averaged_quadratics",
    "lewis_embedding",
    "lewis_quadratic",
    "lewis_sample",
    "lewis_tensor_quadratic",
    "lewis_weights",
]
