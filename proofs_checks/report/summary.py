"""The default report in a terminal: the answer first, and all of it on one screen."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from rich.text import Text

from proofs_checks.claims.common.catalogue import DEFAULT_GROUPS
from proofs_checks.claims.common.finding import Verdict, worst
from proofs_checks.inputs.job import counted
from proofs_checks.report import digits, sentences
from proofs_checks.report.results import Decided, Results
from proofs_checks.report.terminal import (
    closing_line,
    input_lines,
    paragraphs,
    trouble_lines,
    under_verdict,
    wrapped,
)

SCREEN_LINES = 24
# More lines about the input would push the answer out of the first twelve.
_INPUT_LINES = 4
_FEW_CLAIMS = 3


def summary_text(report: Results, verbose: str = "--verbose") -> Text:
    """`verbose` is how the reader asks for the whole table."""
    first, *notes = input_lines(report.input)
    opening, later = wrapped(first), list[Text]()
    for note in (wrapped(note, hanging=4) for note in notes):
        (opening if not later and len(opening + note) <= _INPUT_LINES else later).extend(note)
    if later:
        later.insert(0, Text("More about what was read:"))
    hint = Text(" ".join([*_caveats(report), f"{verbose} shows every claim."]), "dim")
    ending = wrapped(closing_line(report)) + wrapped(hint)
    above = [opening, bound_lines(report), _float_lines(report), trouble_lines(report.claims)]
    above += [_advice(report)]
    below = [later, ending]
    room = SCREEN_LINES - len(paragraphs([*above, *below]).split("\n")) - 1
    return paragraphs([*above, supporting_lines(report, room), *below])


def bound_lines(report: Results) -> list[Text]:
    return [
        line
        for result in sentences.bounds(report)
        for line in under_verdict(result.verdict, sentences.bound_in_words(report, result))
    ]


def supporting_lines(report: Results, room: int = _FEW_CLAIMS) -> list[Text]:
    """Each of the user's conjectures, and then the paper's claims, in about `room` lines."""
    own = _each(sentences.conjectures(report), True)
    return own + _lemma_lines(report, room - len(own))


def _lemma_lines(report: Results, room: int) -> list[Text]:
    """In as much detail as fits in `room` lines. Beside a headline bound, many claims are brief."""
    results = sentences.supporting(report)
    if len(results) <= _FEW_CLAIMS or not sentences.bounds(report):
        for lines in (_each(results, True), _each(results, False), _by_verdict(results)):
            if len(lines) <= room:
                return lines
    lemmas = [result for result in results if result.claim.group in DEFAULT_GROUPS]
    rest = [result for result in results if result not in lemmas]
    lines = _together(counted(len(lemmas), "supporting claim"), lemmas)
    for name, members in groupby(rest, lambda result: result.claim.group):
        group = list(members)
        lines += _together(f"{counted(len(group), 'claim')} of the group {name}", group)
    return lines


def _each(results: Iterable[Decided], with_notes: bool) -> list[Text]:
    lines = []
    for result in results:
        sides = [" ".join(digits.sides(each)) for each in result.finding.comparisons[:1]]
        said = [": ".join([result.id, *sides])]
        if with_notes:
            said = [f"{result.claim.title} ({said[0]})" if result.claim.section else said[0]]
            said += [sentences.remark(result)] * bool(result.note)
        lines += under_verdict(result.verdict, said)
    return lines


def _by_verdict(results: Sequence[Decided]) -> list[Text]:
    named = {verdict: [x.id for x in results if x.verdict == verdict] for verdict in Verdict}
    return [line for v, ids in named.items() if ids for line in under_verdict(v, [", ".join(ids)])]


def _together(subject: str, results: Sequence[Decided]) -> list[Text]:
    """Under the weakest verdict that says something about the input, so none is overstated."""
    if not results:
        return []
    verdicts = {result.verdict for result in results}
    verdict = worst(verdicts - {Verdict.NOT_APPLICABLE} or verdicts)
    detail = f": {sentences.tally(results)}" * (len(verdicts) > 1)
    return under_verdict(verdict, [f"{subject}{detail}."])


def _float_lines(report: Results) -> list[Text]:
    if not report.twins:
        return []
    style = "red" if sentences.breaking(report.twins) else "" if report.twins_agree else "yellow"
    lines = wrapped(Text(sentences.float_verdict(report.twins), style))
    parted = [each for each in report.twins if not each.agree]
    if parted:
        first = min(parted, key=lambda each: (each.first_row is None, each.first_row or 0))
        lines += wrapped(Text(sentences.parting(first)))
    return lines


def _caveats(report: Results) -> Iterator[str]:
    """What the notes would say, for which there may be no room."""
    if any(x.verdict == Verdict.TESTED and x.claim.group != "own" for x in report.claims):
        yield "A tested claim was checked on a sample only."
    if any(result.claim.group == "lower-bound" for result in report.claims):
        yield "A lower bound is decided on its own hard instance, and not for all algorithms."


def _advice(report: Results) -> list[Text]:
    ids = [x.id for x in report.claims if x.verdict == Verdict.VIOLATED and x.claim.section]
    if not ids:
        return []
    statement = f"`twinbound claims {ids[0]}` gives the statement and its proof"
    return wrapped(Text(f"To look into it, {statement}, and --json the whole witness."))
