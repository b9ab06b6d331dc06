"""The report on one screen. All of it is `Text`, so nothing from a file acts as markup."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, Any

from rich.text import Text

from exact.core.result import short
from proofs_checks.base.safe_text import printable
from proofs_checks.claims.common.finding import Comparison, Verdict
from proofs_checks.comparison.agreement import Agreement
from proofs_checks.report import digits

if TYPE_CHECKING:
    from proofs_checks.report.model import ClaimResult, Report

_STYLES = {
    Verdict.PROVED: "green",
    Verdict.TESTED: "cyan",
    Verdict.NOT_APPLICABLE: "dim",
    Verdict.UNDECIDED: "yellow",
    Verdict.VIOLATED: "bold red",
}


def report_text(report: Report) -> Text:
    parts = [input_lines(report.input), claim_lines(report.claims), _twin_lines(report)]
    counts = Counter(result.verdict for result in report.claims)
    tally = [Text(f"{counts[v]} {v}", _STYLES[v]) for v in Verdict if counts[v]]
    closing = Text(", ").join(tally) + ("; nothing violated." if report.ok else ".")
    return Text("\n\n").join([*(Text("\n").join(lines) for lines in parts if lines), closing])


def input_lines(described: dict[str, Any]) -> list[Text]:
    """What was read: its shape, how its numbers were taken, and what was left out."""
    rank = f", rank {described['rank']}" if "rank" in described else ""
    shape = f"{described['rows']:,} × {described['columns']:,}{rank}"
    first = Text.assemble((printable(described["name"]), "bold"), f": {shape}")
    first += f", {printable(described['numbers'])}"
    return [first, *(Text(f"  {printable(note)}", "yellow") for note in described["notes"])]


def claim_lines(results: list[ClaimResult]) -> list[Text]:
    notes = list(dict.fromkeys(result.note for result in results if result.note))
    rows = [[Text(title, "bold") for title in ("claim", "verdict", "value", "", "bound", "ratio")]]
    for result in results:
        mark = f" ({notes.index(result.note) + 1})" if result.note else ""
        name = Text(result.id, "bold" if result.claim.headline else "")
        verdict = Text.assemble((result.verdict, _STYLES[result.verdict]), mark)
        comparisons = result.finding.comparisons
        rows.append([name, verdict, *_sides(comparisons[0] if comparisons else None)])
        for extra in (each for each in comparisons[1:] if each.shown):
            rows.append([Text(f"  {extra.label}", "dim"), Text(), *_sides(extra)])
    lines = _aligned(rows, left=2)
    lines += [Text(f"({k}) {printable(note)}", "dim") for k, note in enumerate(notes, 1)]
    for result in results:
        if result.verdict == Verdict.VIOLATED:
            evidence = ", ".join(f"{key} = {short(x)}" for key, x in result.witness.items())
            lines.append(Text(f"witness for {result.id}: {printable(evidence)}", "red"))
    return lines


def _sides(comparison: Comparison | None) -> list[Text]:
    if comparison is None:
        return [Text() for _ in range(4)]
    return [*map(Text, digits.sides(comparison)), Text(digits.rounded(comparison.ratio, 3))]


def _twin_lines(report: Report) -> list[Text]:
    if not report.twins:
        return []
    ours, theirs = report.exact, report.float
    total = "online_leverage_sum"
    table = [
        ["rank", str(report.input["rank"]), _float(theirs["rank"])],
        ["leverage sum", digits.span(ours[total]), _float(theirs[total])],
        ["rows kept", str(len(ours["coreset"])), _float(_count(theirs["coreset"]))],
        ["Δ*", digits.span(ours["distortion_enclosure"]), _float(theirs["distortion"])],
    ]
    header = [Text(title, "bold") for title in ("", "exact", "float64")]
    lines = _aligned([header, *([*map(Text, row)] for row in table)], left=3)
    share = f"{ours['exact_rows']:,} of {report.input['rows']:,}"
    lines.append(Text(f"The coreset needed exact arithmetic on {share} rows.", "dim"))
    return lines + _agreement_lines(report.twins)


def _agreement_lines(twins: list[Agreement]) -> list[Text]:
    parted: dict[str, list[Agreement]] = {}
    for each in (each for each in twins if not each.agree):
        place = "" if each.first_row is None else f" at row {each.first_row}"
        parted.setdefault(f"{place} ({each.reason}): {each.detail}", []).append(each)
    if not parted:
        worst = max(each.error_bits or 0 for each in twins)
        verdict = f"The twins agree on every decision. The largest error is {worst} of 53 bits."
        return [Text(verdict, "green"), *_failures_of_float(twins)]
    lines = []
    for cause, alike in parted.items():
        lines.append(Text(f"The twins part{cause}.", "yellow"))
        lines.append(Text(f"  in {', '.join(map(_with_error, alike))}", "dim"))
    judged = [each for each in twins if not each.agree and each.float_verdict == Verdict.PROVED]
    if judged:
        names = ", ".join(each.algorithm for each in judged)
        lines.append(Text(f"Judged exactly, float64 still meets the theorem in {names}."))
    return lines + _failures_of_float(twins)


def _failures_of_float(twins: list[Agreement]) -> list[Text]:
    names = ", ".join(each.algorithm for each in twins if each.float_verdict == Verdict.VIOLATED)
    return [Text(f"Judged exactly, float64 breaks the theorem in {names}.", "red")] * bool(names)


def _with_error(agreement: Agreement) -> str:
    bits = f" ({agreement.error_bits} of 53 bits in error)" if agreement.error_bits else ""
    return agreement.algorithm + bits


def _count(indices: list[int] | None) -> int | None:
    return None if indices is None else len(indices)


def _float(value: float | None) -> str:
    return "–" if value is None else f"{value:.10g}"


def _aligned(rows: list[list[Text]], left: int) -> list[Text]:
    """The first `left` columns flush left, and the others flush right."""
    widths = [max(cell.cell_len for cell in column) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        for place, (cell, width) in enumerate(zip(row, widths, strict=True)):
            cell.align("left" if place < left else "right", width)
        lines.append(Text("  ").join(row))
        lines[-1].rstrip()
    return lines
