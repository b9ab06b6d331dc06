"""The parts of a report in a terminal. All are `Text`, so nothing from a file acts as markup."""

from collections.abc import Iterator, Sequence
from typing import Any

from rich.console import Console
from rich.text import Text

from proofs_checks.base.safe_text import printable
from proofs_checks.claims.common.finding import Comparison, Verdict
from proofs_checks.comparison.agreement import Agreement
from proofs_checks.report import digits, sentences
from proofs_checks.report.results import Decided, Results

WIDTH = 100
_MARGIN, _NAMED_CLAIMS = 11, 4
_STYLES = {
    Verdict.PROVED: "green",
    Verdict.TESTED: "cyan",
    Verdict.NOT_APPLICABLE: "dim",
    Verdict.UNDECIDED: "yellow",
    Verdict.VIOLATED: "bold red",
}


def table_text(report: Results) -> Text:
    """The report of --verbose."""
    parts = [input_lines(report.input), claim_lines(report.claims), _twin_lines(report)]
    return paragraphs([*parts, [closing_line(report)]])


def paragraphs(parts: list[list[Text]]) -> Text:
    return Text("\n\n").join(Text("\n").join(lines) for lines in parts if lines)


def wrapped(text: Text, hanging: int = 0) -> list[Text]:
    """Lines that fit the screen. All but the first are indented by `hanging` columns."""
    console = Console(width=WIDTH)
    first, *rest = text.wrap(console, WIDTH)
    if rest:
        start = len(text) - len(text.plain[len(first) :].lstrip())
        rest = list(text[start:].wrap(console, WIDTH - hanging))
    lines = [first, *(Text(" " * hanging) + line for line in rest)]
    for line in lines:
        line.rstrip()
    return lines


def under_verdict(verdict: Verdict, said: list[str]) -> list[Text]:
    """Sentences, each on lines of its own, with the verdict in the margin."""
    word = Text(verdict.ljust(_MARGIN - 1), _STYLES[verdict])
    margins = [Text.assemble(word, " "), *[Text(" " * _MARGIN)] * (len(said) - 1)]
    pairs = zip(margins, map(printable, said), strict=True)
    return [line for margin, text in pairs for line in wrapped(margin + text, _MARGIN)]


def closing_line(report: Results) -> Text:
    failed = not report.ok or sentences.breaking(report.twins)
    style = "bold red" if failed else "bold green" if report.strictly_ok else "bold"
    return Text(sentences.closing(report), style)


def input_lines(described: dict[str, Any]) -> list[Text]:
    """What was read: its shape, how its numbers were taken, and what was left out."""
    rank = f", rank {described['rank']}" if "rank" in described else ""
    shape = f"{described['rows']:,} × {described['columns']:,}{rank}"
    first = Text.assemble((printable(described["name"]), "bold"), f": {shape}")
    first += f", {printable(described['numbers'])}"
    return [first, *(Text(f"  {printable(note)}", "yellow") for note in described["notes"])]


def claim_lines(results: Sequence[Decided]) -> list[Text]:
    """The table of claims with its footnotes, and then a sentence for each that is in trouble."""
    noted = [x for x in results if x.note and x.verdict not in sentences.TROUBLE]
    notes = list(dict.fromkeys(result.note for result in noted))
    rows = [[Text(title, "bold") for title in ("claim", "verdict", "value", "", "bound", "ratio")]]
    for result in results:
        mark = f" ({notes.index(result.note) + 1})" if result in noted else ""
        name = Text(result.id, "bold" if result.claim.headline else "")
        verdict = Text.assemble((result.verdict, _STYLES[result.verdict]), mark)
        shown = sentences.shown(result)
        rows.append([name, verdict, *_sides(shown[0] if shown else None)])
        rows += [[Text(f"  {x.label}", "dim"), Text(), *_sides(x)] for x in shown[1:]]
    lines = _aligned(rows, left=2)
    lines += [Text(f"({k}) {printable(note)}", "dim") for k, note in enumerate(notes, 1)]
    told = trouble_lines(results)
    return [*lines, Text(), *told] if told else lines


def trouble_lines(results: Sequence[Decided]) -> list[Text]:
    """Each violated or undecided claim. Those that have one cause share one sentence."""
    causes: dict[tuple[Verdict, str], list[Decided]] = {}
    for result in sentences.troubles(results):
        causes.setdefault((result.verdict, sentences.remark(result)), []).append(result)
    lines = []
    for (verdict, sentence), alike in causes.items():
        names, first = [result.id for result in alike], alike[0]
        if verdict == Verdict.UNDECIDED and len(names) > _NAMED_CLAIMS:
            names[_NAMED_CLAIMS - 1 :] = [f"and {len(names) - _NAMED_CLAIMS + 1} more"]
        said = [f"{', '.join(names)}: {sentence}"]
        lines += under_verdict(verdict, [*said, *_evidence(first)])
    return lines


def _evidence(result: Decided) -> Iterator[str]:
    # The note of a conjecture already gives both of its sides.
    if result.verdict != Verdict.VIOLATED or result.claim.group == "own":
        return
    for failed in result.finding.comparisons[:1]:
        # Without a sentence of its own, the comparison has been told already.
        if (
            failed.relation != "="
            and failed.holds is False
            and not result.note.startswith("fails:")
        ):
            yield sentences.whole(sentences.sides_in_words(failed))
    if result.witness.keys() - {"value", "bound"}:
        yield sentences.witness_in_words(result)


def _sides(comparison: Comparison | None) -> list[Text]:
    if comparison is None:
        return [Text() for _ in range(4)]
    return [*map(Text, digits.sides(comparison)), Text(digits.rounded(comparison.ratio, 3))]


def _twin_lines(report: Results) -> list[Text]:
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
        parted.setdefault(sentences.parting(each), []).append(each)
    if not parted:
        worst = max(each.error_bits or 0 for each in twins)
        verdict = f"The twins agree on every decision. The largest error is {worst} of 53 bits."
        return [Text(verdict, "green"), *_failures_of_float(twins)]
    lines = []
    for cause, alike in parted.items():
        lines.append(Text(cause, "yellow"))
        lines.append(Text(f"  in {', '.join(map(_with_error, alike))}", "dim"))
    judged = [each for each in twins if not each.agree and each.float_verdict == Verdict.PROVED]
    if judged:
        names = ", ".join(each.algorithm for each in judged)
        lines.append(Text(f"Judged exactly, float64 still meets the theorem in {names}."))
    return lines + _failures_of_float(twins)


def _failures_of_float(twins: list[Agreement]) -> list[Text]:
    names = ", ".join(sentences.breaking(twins))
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
