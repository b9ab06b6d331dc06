"""What a check found."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gmpy2 import mpq

from proofs_checks.base.safe_text import for_standard_output
from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Comparison, Finding, Verdict
from proofs_checks.comparison.agreement import Agreement
from proofs_checks.report.digits import crossed
from proofs_checks.runs.run import Run


@dataclass(frozen=True, repr=False)
class ClaimResult:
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

    def _repr_html_(self) -> str:
        from proofs_checks.report.html import claim_view

        return claim_view(self)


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
class Report:
    """What `check` found. It prints as the command's report, and draws itself in a notebook.

    Every verdict in it was decided by exact or rigorously enclosed arithmetic. `report[id]` is the
    result of one claim.

    Attributes:
        claims: The result of each claim, with its `id`, `verdict`, `value`, `bound`, `ratio`,
            `note` and `witness`.
        twins: For each algorithm that ran, whether float64 agreed with exact arithmetic.
        input: What was read: the name, shape and rank, and notes on anything left out.
        exact: The exact headline figures, under the keys of the JSON.
        float: The same figures as float64 gives them.

    Example:
        >>> from twinbound import check
        >>> report = check([[2, 0], [0, 2], ["1.5", 1]])
        >>> print(report.ok, report["coreset.distortion"].value, report.exact["coreset"])
        True 5/4 [0, 1]
    """

    claims: list[ClaimResult]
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

    def __getitem__(self, claim_id: str) -> ClaimResult:
        return {result.id: result for result in self.claims}[claim_id]

    def to_text(self, *, verbose: bool = False) -> str:
        """What the command prints: the summary, or with `verbose` the table of every claim."""
        from proofs_checks.report.summary import summary_text
        from proofs_checks.report.terminal import table_text

        return (table_text(self) if verbose else summary_text(self, "to_text(verbose=True)")).plain

    def to_json(self) -> dict[str, Any]:
        """What `check --json` prints, as plain data."""
        from proofs_checks.report.as_json import report_data

        return report_data(self)

    def to_html(self, *, command: str | None = None) -> str:
        """The page of `check --html`. To reproduce it, it gives `command` or a Python call."""
        from proofs_checks.report.html import report_page

        return report_page(self, command)

    def to_latex(self, *, command: str | None = None) -> str:
        """The table of `check --latex`."""
        from proofs_checks.report.latex import report_table

        return report_table(self, command)

    def _repr_html_(self) -> str:
        from proofs_checks.report.html import report_view

        return report_view(self)

    def __repr__(self) -> str:
        return for_standard_output(self.to_text())
