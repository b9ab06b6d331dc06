"""Lewis weights, the change of density, and what rests on them."""

WEIGHTS = "Lewis Weights"
DENSITY = "An Elementary Proof of the Lewis–Tomczak-Jaegermann Change of Density"
STREAMING = "Streaming Computation of Lewis Weights"

BY_ENCLOSURES = "the certified scores of `exact.core.lewis`, taken afresh for the weights given"
