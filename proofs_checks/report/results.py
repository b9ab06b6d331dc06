"""What a check found, as plain results. The views read these, and `model` joins the two."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from gmpy2 import mpq

from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Comparison, Finding, Verdict
from proofs_checks.comparison.agreement import Agreement
from proofs_checks.report.digits import crossed
from proofs_checks.runs.run import Run


@dataclass(frozen=True, repr=False)
class Decided:
    """One claim's verdict. Value and bound are the less favourable ends of their enclosures."""

    claim: Claim
    finding: Finding

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def verdict(self) -> Verdict:
        return self.finding.verdict

    @property
    def value(self) -> mpq | None:
        return self._main.value

    @property
    def bound(self) -> mpq | None:
        return self._main.bound

    @property
    def ratio(self) -> mpq | None:
        return self._main.ratio

    @property
    def note(self) -> str:
        return self.finding.note

    @property
    def witness(self) -> Mapping[str, Any]:
        return self.finding.witness

    @property
    def _main(self) -> Comparison:
        blank = Comparison("", "", None, None, None)
        return _tied(next(iter(self.finding.comparisons), blank))

    def __repr__(self) -> str:
        return f"<{self.id}: {self.verdict}>"


def _tied(found: Comparison) -> Comparison:
    """In a tie of irrational sides the ends cross, and value ≤ bound would read as false.

    Both become one number, which is in both enclosures and still bounds the true value.
    """
    value, ends = found.value, found.bound_enclosure
    if not (found.holds and crossed(found)) or value is None or ends is None:
        return found
    if abs(value - ends[0]) > abs(value) / 2**40:
        return found
    shared = (min(max(value, ends[0]), ends[1]),) * 2
    return replace(found, value_enclosure=shared, bound_enclosure=shared)


@dataclass(frozen=True)
class Candidate:
    """Someone else's code, or its saved output, that was judged in place of the twins."""

    name: str
    # What kept it from being judged, as words that follow "it"; or nothing.
    fault: str
    # The battery's name, if the matrices came from one.
    battery: str | None
    # The terminal's lines on how it ran, its shrunk failure and the replay.
    story: tuple[str, ...]
    # For a baseline: enclosures of its output's size and distortion, and --slack if it was given.
    measures: Mapping[str, tuple[mpq, mpq]] = field(default_factory=dict)
    slack: mpq | None = None


@dataclass(frozen=True, repr=False)
class Results:
    """All that one check found. `Report` documents the fields."""

    claims: Sequence[Decided]
    twins: list[Agreement]
    input: dict[str, Any]
    exact: dict[str, Any]
    float: dict[str, Any]
    _run: Run = field(compare=False)
    _candidate: Candidate | None = None

    @property
    def ok(self) -> bool:
        """No claim is violated."""
        return all(result.verdict != Verdict.VIOLATED for result in self.claims)

    @property
    def twins_agree(self) -> bool:
        """float64 made the same decisions as exact arithmetic, and its numbers are close."""
        return all(agreement.agree for agreement in self.twins)

    @property
    def strictly_ok(self) -> bool:
        """No claim is violated or undecided, and the twins agree."""
        decided = all(result.verdict != Verdict.UNDECIDED for result in self.claims)
        return self.ok and decided and self.twins_agree
