"""A team's own limits on a coreset, which stand in for the paper's bounds."""

from dataclasses import replace
from typing import Any

from proofs_checks.candidates.settings import Settings
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.coreset._worst import worst_case
from proofs_checks.runs.run import Run

_ONLY_ENCLOSED = "Δ* is only enclosed; raise --lp-work for its value"


def size_of(output: Any) -> int:
    """The rows of a coreset, of weighted rows, or of a sketch."""
    return len(getattr(output, "indices", output))


def max_size(run: Run, output: Any, settings: Settings) -> Finding:
    size, most = size_of(output), settings.exact("max_size")
    cause = "The output has more rows than --max-size allows."
    few = Inequality("rows ≤ --max-size", size, "≤", most, witness={"size": size}, cause=cause)
    return conclude(run, few)


def max_distortion(run: Run, _: Any, settings: Settings) -> Finding:
    """Against the Δ* that the kernel proves, as in the claim coreset.distortion."""
    worst = worst_case(run)
    if worst.fault:
        return worst.fault
    assert worst.ends is not None
    value, most = Real.between(*worst.ends), settings.exact("max_distortion")
    cause = "In the witness's direction, its row stands too high above all the kept rows."
    within = Inequality("Δ* ≤ --max-distortion", value, "≤", most, cause=cause)
    return conclude(run, within, note=_ONLY_ENCLOSED * (worst.value is None), witness=worst.witness)


def finite_distortion(run: Run, _: Any, __: Settings) -> Finding:
    """Without this, a limit on the size alone would be met by keeping nothing."""
    without_programs = Run(run.matrix, run.parameters, replace(run.limits, lp_work=0))
    return worst_case(without_programs.replacing(run.replaced)).fault or conclude(run)
