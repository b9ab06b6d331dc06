"""Claims and the twins' agreement in whole sentences, for the terminal, the page and a notebook."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from exact.core.result import short
from proofs_checks.claims.common.finding import Comparison, Verdict
from proofs_checks.comparison.agreement import Agreement
from proofs_checks.inputs.job import counted
from proofs_checks.report import digits
from proofs_checks.report.results import Decided, Results

# The two headline claims, with the paper's own form of each bound.
BOUNDS = {"leverage.sum": "O(d log n)", "coreset.distortion": "O(√(d log n))"}
TROUBLE = (Verdict.VIOLATED, Verdict.UNDECIDED)
_ALLOWED = {"≤": "may be at most", "≥": "must be at least", "=": "must be"}
# The keys of a witness that are no plain noun once their underscores are spaces.
_NOUNS = {
    "row_height_squared": "row's squared height",
    "kept_norm_squared": "kept rows' squared norm",
    "norm_squared": "squared norm",
    "volume_squared": "squared volume",
    "ceiling_squared": "squared ceiling",
    "inner_squared": "squared inner radius",
    "outer_squared": "squared outer radius",
    "kept": "kept rows",
    "largest": "largest size",
    "p": "exponent p",
    "x": "solution x",
    **{key: f"{key} end" for key in ("lower", "upper")},
    **{key: f"{key} score" for key in ("offline", "online")},
    **{key: f"{key} value" for key in ("attained", "expected", "given", "proved")},
    **{key: f"{key} value" for key in ("reported", "returned", "stated")},
}


def bounds(report: Results) -> list[Decided]:
    """The headline claims of this report that hold. A candidate is held to other statements."""
    held = {x.id: x for x in report.claims if x.verdict not in TROUBLE and x.finding.comparisons}
    return [] if report._candidate else [held[name] for name in BOUNDS if name in held]


def troubles(results: Sequence[Decided]) -> list[Decided]:
    """The violated claims, and then the undecided ones."""
    return [result for verdict in TROUBLE for result in results if result.verdict == verdict]


def conjectures(report: Results) -> list[Decided]:
    """The user's own claims that are not in trouble. No view folds them away."""
    return [x for x in report.claims if x.claim.group == "own" and x.verdict not in TROUBLE]


def supporting(report: Results) -> list[Decided]:
    """The paper's claims that are neither a headline bound nor in trouble."""
    told = {result.id for result in bounds(report) + conjectures(report) + troubles(report.claims)}
    return [result for result in report.claims if result.id not in told]


def bound_in_words(report: Results, result: Decided) -> list[str]:
    first, *further = result.finding.comparisons
    value, bound = digits.rounded(result.value), digits.rounded(result.bound)
    if result.id == "leverage.sum":
        said = [
            f"The online leverage scores sum to {value}. Their bound on this matrix is {bound}."
        ]
    else:
        kept, ends = report.exact.get("coreset"), first.value_enclosure
        size = "" if kept is None else f"keeps {counted(len(kept), 'row')}, and "
        most = "at most " * bool(ends and ends[0] != ends[1])
        said = [f"The coreset {size}has a distortion of {most}{value}. Its bound is {bound}."]
    if further:
        paper = f"the paper's {BOUNDS[result.id]} is {digits.rounded(further[0].bound)}"
        said.append(f"With explicit constants, {paper} ({result.claim.theorem.split(' (')[0]}).")
    return said + [whole(result.note)] * bool(result.note)


def remark(result: Decided) -> str:
    """A claim's note as a sentence. That of a violation says what failed, and on which row."""
    if result.verdict != Verdict.VIOLATED:
        return whole(result.note)
    row, found = result.witness.get("row"), result.finding.comparisons
    named = row is None or re.search(rf"\brow {row}\b", result.note, re.IGNORECASE)
    if found and result.note == f"fails: {found[0].label}":
        place = "" if row is None else f" at row {row}"
        return f"The comparison “{found[0].label}” fails{place}: {sides_in_words(found[0])}."
    return whole(result.note) + ("" if named else f" Row {row} shows it.")


def sides_in_words(comparison: Comparison) -> str:
    value, _, bound = digits.sides(comparison)
    return f"the value is {value}, and it {_ALLOWED[comparison.relation]} {bound}"


def noun(key: str) -> str:
    """What a witness has under this key."""
    return _NOUNS.get(key, key.replace("_", " "))


def witness_in_words(result: Decided) -> str:
    parts = (
        f"the {noun(key)} {'are' if re.search('[^siu]s$', noun(key)) else 'is'} {short(value)}"
        for key, value in result.witness.items()
    )
    return f"In the witness for {result.id}, {series(parts)}."


def series(parts: Iterable[str]) -> str:
    *others, last = parts
    return f"{', '.join(others)} and {last}" if others else last


def whole(clause: str) -> str:
    """With a capital and a full stop. A symbol or a name at the start keeps its case."""
    if re.match(r"(a|[a-z]{2,})[ ,:]", clause):
        clause = clause[0].upper() + clause[1:]
    return clause + "." * (clause[-1:] not in ".?!")


def shown(result: Decided) -> list[Comparison]:
    """The first comparison, and the further bounds where they differ from those before them."""
    distinct: dict[tuple[str, str, str], Comparison] = {}
    for place, each in enumerate(result.finding.comparisons):
        # A bound that happens to equal the instance's own is still news.
        if place and each.shown:
            distinct.setdefault(digits.sides(each), each)
    return [*result.finding.comparisons[:1], *distinct.values()]


def tally(results: Sequence[Decided]) -> str:
    counts = Counter(result.verdict for result in results)
    return ", ".join(f"{counts[v]} {spoken(v)}" for v in Verdict if counts[v])


def float_verdict(twins: list[Agreement]) -> str:
    """Whether float64 agrees, in one short sentence."""
    if names := breaking(twins):
        return f"float64 breaks the theorem in {_some(names)}, when its output is judged exactly."
    parted = [each for each in twins if not each.agree]
    if not parted:
        bits = max(each.error_bits or 0 for each in twins)
        error = f"Its largest error is {bits} of 53 bits"
        return f"float64 makes the same decisions as exact arithmetic. {error}."
    names = list(dict.fromkeys(each.algorithm for each in parted))
    judged = {each.float_verdict for each in parted} - {None}
    harmless = " Its output still meets the theorem." * (judged == {Verdict.PROVED})
    return f"float64 differs from exact arithmetic in {_some(names)}.{harmless}"


def parting(agreement: Agreement) -> str:
    place = "" if agreement.first_row is None else f" at row {agreement.first_row}"
    return f"The twins part{place} ({agreement.reason}): {agreement.detail}."


def breaking(twins: list[Agreement]) -> list[str]:
    """The algorithms whose float output violates a claim."""
    return list(dict.fromkeys(x.algorithm for x in twins if x.float_verdict == Verdict.VIOLATED))


def closing(report: Results) -> str:
    counts = tally(report.claims)
    if not report.ok:
        return f"{counts}."
    if breaking(report.twins):
        return f"{counts} in exact arithmetic, but float64's output is wrong on this matrix."
    return f"{counts}; nothing violated."


def spoken(verdict: Verdict) -> str:
    return verdict.replace("-", " ")


def _some(names: list[str]) -> str:
    many = f"{names[0]} and {len(names) - 1} more algorithms"
    return " and ".join(names) if len(names) < 3 else many
