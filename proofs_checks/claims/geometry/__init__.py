"""What the ℓ∞ coreset gives in geometry."""

SECTION = "Applications to Streaming Algorithms for Geometric Problems in High Dimensions"
RESTRICTED_SECTION = "Near-Optimal Bounds for Restricted Instances"
OVERVIEW_SECTION = "High-Dimensional Computational Geometry in Polynomial Space"
