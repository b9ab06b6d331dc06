"""What the ℓ∞ coreset gives in geometry."""

SECTION = "Applications to Streaming Algorithms for Geometric Problems in High Dimensions"
RESTRICTED_SECTION = "Near-Optimal Bounds for Restricted Instances"
OVERVIEW_SECTION = "High-Dimensional Computational Geometry in Polynomial Space"

# What the claims rest on.
KERNEL_COVER = "the kernel for the rows' scores, and the exact linear algebra of `exact.core`"
KERNEL_DISTORTION = "the kernel for Δ*, and the exact products of `exact.core`"
CERTIFICATE = "the exact products of `exact.core`, which check a primal and a dual solution"
COSINES = "the exact inner products of `exact.core`"
