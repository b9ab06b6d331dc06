"""One experiment a module, in the order of the summary."""

from proofs_checks.reproduce.experiments import (
    bits,
    conditioning,
    coreset_size,
    distortion,
    ellipsoids,
    families,
    float_map,
    leverage_sum,
    lewis_passes,
    lp_space,
    lp_tradeoff,
    space,
)

EXPERIMENTS = [
    leverage_sum.EXPERIMENT,
    coreset_size.EXPERIMENT,
    distortion.EXPERIMENT,
    families.EXPERIMENT,
    conditioning.EXPERIMENT,
    ellipsoids.EXPERIMENT,
    lp_tradeoff.EXPERIMENT,
    lewis_passes.EXPERIMENT,
    bits.EXPERIMENT,
    space.EXPERIMENT,
    lp_space.EXPERIMENT,
    float_map.EXPERIMENT,
]
