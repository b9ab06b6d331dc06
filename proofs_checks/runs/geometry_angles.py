"""The restricted sketch, and the simple rules that give no coreset."""

from collections.abc import Callable
from typing import Any

from exact.geometry.restricted import RestrictedCoreset
from proofs_checks.runs.run import Algorithm, Run

# Each takes a twin, rows and a seed.
RULES: dict[str, Callable[[Any, Any, int], Any]] = {
    "coreset": lambda twin, A, _: twin.linf_coreset(A),
    "angles": lambda twin, A, _: twin.angle_strawman(A),
    "angles and rank": lambda twin, A, _: twin.angle_strawman(A, by_rank=True),
    "directions": lambda twin, A, seed: twin.direction_strawman(A, seed=seed),
    "directions and rank": lambda twin, A, seed: twin.direction_strawman(A, None, True, seed),
}


def _strawmen(run: Run) -> dict[str, Any]:
    """Δ* is the text "infinite" if the rows do not span, and two bounds if --lp-work runs out."""
    table = {"stream": run.twin.strawman_stream()}
    for place, A in (("stream", table["stream"]), ("input", run.rows)):
        for name, rule in RULES.items():
            indices = rule(run.twin, A, run.parameters.seed).indices
            found = run.twin.distortion(A, indices, lp_work=run.limits.lp_work)
            key, known = (
                f"{place}_{name.replace(' ', '_')}",
                found.value or [found.lower, found.upper],
            )
            table[f"{key}_kept"] = len(indices)
            table[f"{key}_distortion"] = known if found.spans else "infinite"
    return table


RESTRICTED: Algorithm[RestrictedCoreset] = Algorithm(
    "restricted-coreset",
    "at most 2d − 1 rows that answer every query which is itself a row",
    lambda run: run.twin.restricted_coreset(run.rows),
    compared=("indices", "factor_squared"),
    judged_by=("geometry.restricted", "geometry.welch"),
    sketch=lambda run: run.twin.RestrictedSketch(run.matrix.columns),
)


def _strawman(rule: str, summary: str, sketch: Callable[[Run], Any]) -> Algorithm[Any]:
    return Algorithm(
        f"strawman-{rule.replace(' ', '-')}",
        summary,
        lambda run: RULES[rule](run.twin, run.rows, run.parameters.seed),
        compared=("indices",),
        sketch=sketch,
    )


ANGLE_STRAWMAN = _strawman(
    "angles",
    "no coreset: rows that are far in angle from those kept",
    lambda run: run.twin.AngleStrawman(run.matrix.columns),
)
DIRECTION_STRAWMAN = _strawman(
    "directions",
    "no coreset: the highest rows along random directions",
    lambda run: run.twin.DirectionStrawman(run.matrix.columns, seed=run.parameters.seed),
)

ALGORITHMS: list[Algorithm[Any]] = [
    *(RESTRICTED, ANGLE_STRAWMAN, DIRECTION_STRAWMAN),
    Algorithm(
        "strawmen",
        "those rules beside the coreset, on the input and on the stream that defeats them",
        _strawmen,
        compared=(),
    ),
]
