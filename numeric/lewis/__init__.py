"""Lewis weights, and the samplers and streaming algorithms that rest on them."""

from numeric.lewis.averaged import lewis_averaged_quadratics
from numeric.lewis.density import change_of_density
from numeric.lewis.quadratic import lewis_quadratic, lewis_tensor_quadratic
from numeric.lewis.sampling import lewis_embedding, lewis_sample
from numeric.lewis.weights import lewis_weights

__all__ = [
    "change_of_density",
    "lewis_averaged_quadratics",
    "lewis_embedding",
    "lewis_quadratic",
    "lewis_sample",
    "lewis_tensor_quadratic",
    "lewis_weights",
]
