"""The claims as a table for a paper. It needs amsmath and amssymb, and is all ASCII."""

import re

from proofs_checks.base.safe_text import printable
from proofs_checks.base.versions import versions
from proofs_checks.report import digits, sentences, wording
from proofs_checks.report.latex_text import escaped
from proofs_checks.report.results import Decided, Results

# A float cannot break across pages. A claim takes two or three lines, and some of them wrap.
_LINES_IN_A_TABLE = 30
_HEADING = r"""\begin{table}[htbp]
\centering\footnotesize
\caption{%s}
\smallskip
\begin{tabular*}{\linewidth}{@{\extracolsep{\fill}}llrclr@{}}
\hline \noalign{\smallskip}
Claim & Verdict & Value & & Bound & Ratio \\ \noalign{\smallskip}
\hline \noalign{\smallskip}"""
_ENDING = r"""\hline
\end{tabular*}
\end{table}"""


def report_table(report: Results, command: str | None = None) -> str:
    made_with = ", ".join(f"{name} {version}" for name, version in versions().items())
    remarks = [command or wording.python_call(report), made_with, "Needs amsmath and amssymb."]
    lines = [
        "% " + printable(text).encode("ascii", "backslashreplace").decode() for text in remarks
    ]
    tables: list[list[str]] = [[]]
    for rows in map(_rows, report.claims):
        if len(tables[-1]) + len(rows) > _LINES_IN_A_TABLE:
            tables.append([])
        tables[-1] += rows
    for place, rows in enumerate(tables):
        caption = "The claims, continued." if place else _caption(report)
        lines += [_HEADING % caption, *rows, _ENDING]
    return "\n".join(lines) + "\n"


def _caption(report: Results) -> str:
    """The notes say which rows and columns were left out, and whether the entries were rounded."""
    whose = f" for {_typewritten(report._candidate.name)}" if report._candidate else ""
    notes = "; ".join(report.input.get("notes", []))
    said = [
        f"{_subject(report)}, checked by twinbound{whose} on",
        _typewritten(report.input["name"]) + (f" ({escaped(notes)})." if notes else "."),
        escaped(wording.answer(report)),
        "Value and bound are the rounded sides of the comparison in brackets.",
    ]
    return " ".join(said)


def _subject(report: Results) -> str:
    """Only the paper's own claims have a section in it."""
    from_paper = [result for result in report.claims if result.claim.section]
    if not from_paper:
        return "Claims"
    others = " and other claims" * (len(from_paper) < len(report.claims))
    return f"Bounds of Woodruff and Yasuda (FOCS 2022){others}"


def _typewritten(name: str) -> str:
    return r"\texttt{" + escaped(name).replace("/", r"/\hspace{0pt}") + "}"


def _rows(result: Decided) -> list[str]:
    cells = [_typewritten(result.id), str(result.verdict), "", "", "", ""]
    claim = result.claim
    below = [f"${claim.latex}$" if claim.latex else _typewritten(claim.statement)]
    if result.finding.comparisons:
        first = result.finding.comparisons[0]
        below[0] += rf" \quad \mbox{{\scriptsize[{escaped(first.label)}]}}"
        value, relation, bound = digits.sides(first)
        ratio = digits.rounded(result.ratio, 3)
        cells[2:] = _number(value), escaped(relation), _number(bound), _number(ratio)
    below += [rf"\emph{{{escaped(sentences.remark(result))}}}"] if result.note else []
    # Without a width of its own, such a line leaves the columns alone.
    wide = r"\rlap{\quad\parbox[t]{\dimexpr\linewidth-1em}{\raggedright\strut %s\strut}} \\"
    rows = [" & ".join(cells) + r" \\", *(wide % text for text in below)]
    return [*rows[:-1], rows[-1] + r" \noalign{\smallskip}"]


def _number(text: str) -> str:
    if text == "–":
        return "--"
    return "$" + re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", text) + "$"
