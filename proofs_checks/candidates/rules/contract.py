"""A team's own limits on a coreset, which stand in for the paper's bounds."""

from dataclasses import replace
from typing import Any

from proofs_checks.candidates.settings import Settings
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import Ends, Real
from proofs_checks.runs.run import Run

_ONLY_ENCLOSED = "Δ* is only enclosed; raise --lp-work for its value"


def size_of(output: Any) -> int:
    """The rows of a coreset, of weighted rows, or of a sketch."""
    return len(getattr(output, "indices", output))


def distortion_of(run: Run) -> tuple[Ends | None, Finding]:
    """Δ* as the claim coreset.distortion proves it, and that claim's finding.

    There is no Δ* if the indices are bad or the kept rows do not span, and the finding says so.
    """
    finding = select(["coreset.distortion"])[0].decide(run)
    found = (each.value_enclosure for each in finding.comparisons if each.label.startswith("Δ* ≤"))
    return next(found, None), finding


def max_size(run: Run, output: Any, settings: Settings) -> Finding:
    size, most = size_of(output), settings.exact("max_size")
    return conclude(run, Inequality("rows ≤ --max-size", size, "≤", most, witness={"size": size}))


def max_distortion(run: Run, _: Any, settings: Settings) -> Finding:
    ends, finding = distortion_of(run)
    if ends is None:
        return finding
    most = settings.exact("max_distortion")
    witness = {key: x for key, x in finding.witness.items() if key in ("row", "direction")}
    within = Inequality("Δ* ≤ --max-distortion", Real.between(*ends), "≤", most)
    return conclude(run, within, note=_ONLY_ENCLOSED * (ends[0] < ends[1]), witness=witness)


def finite_distortion(run: Run, _: Any, __: Settings) -> Finding:
    """Without this, a limit on the size alone would be met by keeping nothing."""
    without_programs = Run(run.matrix, run.parameters, replace(run.limits, lp_work=0))
    ends, finding = distortion_of(without_programs.replacing(run.replaced))
    return finding if ends is None else conclude(run)
