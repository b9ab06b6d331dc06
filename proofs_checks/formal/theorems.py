"""Which statements of Statements.v stand behind each claim."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Formal:
    theorems: tuple[str, ...]
    # The part of the claim's guarantee that they do not cover, if there is one.
    left_out: str = ""


def _of(theorems: str, left_out: str = "") -> Formal:
    return Formal(tuple(theorems.split()), left_out)


BY_CLAIM = {
    "leverage.sum": _of(
        "sum_of_scores sum_of_scores_instance pdet_integers", "the older bound with κ"
    ),
    "leverage.dominance": _of("online_dominates"),
    "leverage.integer-gram": _of("integer_volume"),
    "leverage.offline-sum": _of("offline_sum"),
    "leverage.pdet-in-span": _of("pdet_in_span"),
    "leverage.pdet-new-row": _of("pdet_new_row"),
    "leverage.pdet-product": _of("pdet_product"),
    "leverage.supremum": _of("score_is_supremum outside_span_unbounded"),
    "leverage.symbolic": _of("pdet_in_span pdet_new_row volume_of_heights"),
    "leverage.volume": _of("volume_of_heights"),
    "coreset.distortion": _of("coreset_distortion weights_bound_distortion"),
    "coreset.merge": _of("coreset_merge"),
    "coreset.quadratic-form": _of("coreset_sandwich", "the count of bits"),
    "coreset.sandwich": _of("coreset_sandwich cover_test"),
    "coreset.size": _of("coreset_size coreset_size_instance pdet_integers"),
    "spectral.prefixes": _of("spectral_sandwich"),
    "spectral.sandwich": _of("spectral_sandwich"),
    "spectral.size": _of("spectral_size"),
    "geometry.ellipsoid": _of("ellipsoid_sandwich coreset_distortion"),
    "geometry.ellipsoid-polar": _of("polar_ellipsoid_sandwich"),
    "geometry.greedy-ellipsoid": _of("greedy_ellipsoid"),
    "geometry.height": _of("coreset_sandwich coreset_size"),
    "geometry.hull": _of("hull_sandwich", "the step from the factor √|S| down to Δ*"),
    "geometry.linear-program": _of("linear_program linear_program_bounded outside_span_unbounded"),
    "geometry.linear-program-scaled": _of("linear_program_scaled"),
    "geometry.robust-width": _of("robust_width_sandwich coreset_size"),
    "geometry.shell": _of("shell_width"),
    "geometry.shell-centre": _of(
        "shell_lower_bound", "the search for a centre that comes within 5√|S| of that lower bound"
    ),
    "geometry.width": _of("width_sandwich coreset_size"),
}


def theorems_of(claim_id: str) -> list[str]:
    return list(BY_CLAIM[claim_id].theorems) if claim_id in BY_CLAIM else []


def formal_note(claim_id: str) -> str:
    """What a reader may conclude from the claim's theorems, or nothing if it has none."""
    if (formal := BY_CLAIM.get(claim_id)) is None:
        return ""
    exception = f" That leaves out {formal.left_out}." if formal.left_out else ""
    return (
        f"The theorem is machine-checked in Coq for all matrices, as {', '.join(formal.theorems)}."
        f"{exception} The Python code is not machine-checked."
    )
