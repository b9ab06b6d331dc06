"""The report of a check that was stopped: what was decided, and the rest as undecided."""

from dataclasses import dataclass
from typing import Any, cast

from rich.text import Text

from proofs_checks.base.safe_text import printable
from proofs_checks.checking.check import Known, choose
from proofs_checks.claims.common.finding import Verdict, undecided
from proofs_checks.cli.console import show, show_json
from proofs_checks.cli.endings import notice
from proofs_checks.report.model import ClaimResult, Report
from proofs_checks.report.summary import bound_lines, supporting_lines
from proofs_checks.report.terminal import claim_lines, input_lines, paragraphs, trouble_lines

_EXACT = "pdet basis_gram_det online_leverage_sum coreset distortion distortion_enclosure"
_FLOAT = "rank online_leverage_sum coreset distortion"
_UNREAD: dict[str, Any] = {"rows": None, "columns": None, "column_names": [], "numbers": None}


@dataclass(frozen=True)
class SoFar:
    """It is sent to the process that watches the work, so it holds plain data only."""

    source: str
    claim_ids: list[str]
    as_json: bool
    strict: bool
    # A line for each file that a stopped check does not write or compare.
    left_out: list[str]
    known: Known
    verbose: bool

    def __call__(self, reason: str) -> int:
        found, open_one = self.known.findings, undecided(f"the check stopped early: {reason}")
        claims = choose(self.claim_ids, importing=False)
        results = [ClaimResult(claim, found.get(claim.id, open_one)) for claim in claims]
        described = self.known.input or {"name": self.source, "notes": [], **_UNREAD}
        exact = dict.fromkeys(_EXACT.split()) | self.known.exact
        figures = {"rank": None} | described, exact, dict.fromkeys(_FLOAT.split())
        report = Report(results, [], *figures, cast(Any, None))
        if self.as_json:
            show_json(report.to_json() | {"twins_agree": None, "stopped": reason})
        else:
            show(self._text(report, reason))
        for line in self.left_out:
            notice(line)
        return 1 if self.strict or not report.ok else 2 if self.left_out else 0

    def _text(self, report: Report, reason: str) -> Text:
        unread = [Text(f"{printable(self.source)}: not yet read to its end")]
        opening = input_lines(self.known.input) if self.known.input else unread
        decided = sum(result.verdict != Verdict.UNDECIDED for result in report.claims)
        violated = sum(result.verdict == Verdict.VIOLATED for result in report.claims)
        closing = Text(f"The check stopped early: {reason}.\n", "yellow") + Text(
            f"It decided {decided} of {len(report.claims)} claims, and found {violated or 'none'} "
            "violated. The twins were not compared."
        )
        parts = [bound_lines(report), trouble_lines(report.claims), supporting_lines(report)]
        parts = [claim_lines(report.claims)] if self.verbose else parts
        return paragraphs([opening, *parts, [closing]])
