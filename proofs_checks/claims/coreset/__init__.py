"""The online ℓ∞ coreset."""

SECTION = "Online Coresets for ℓ∞ Subspace Sketch"
