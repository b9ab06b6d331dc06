"""Lewis weights, and the samplers and streaming algorithms that rest on them."""

from exact.lewis.sampling import lewis_embedding, lewis_sample
from exact.lewis.weights import lewis_weights

__all__ = ["lewis_embedding", "lewis_sample", "lewis_weights"]
