"""Writes claims.md from the claims' own docstrings: python docs/write_claims.py"""

import re
import textwrap
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from proofs_checks.base.files import write_atomically
from proofs_checks.claims.common.catalogue import all_claims
from proofs_checks.claims.common.claim import Claim
from proofs_checks.formal.theorems import formal_note
from proofs_checks.report.listings import HEADINGS, PAPER, PAPER_ADDRESS

PAGE = Path(__file__).parent / "reference" / "claims.md"
OPENING = f"""<!-- Written by `python docs/write_claims.py`. Edit the docstrings instead. -->

# The claims and their proofs

Each claim is a result of
{PAPER},
or a step towards one, with its constants made explicit. `twinbound claims ID` prints the same text,
and `twinbound check INPUT --claim ID` decides it. [verdicts.md](verdicts.md) says what the answer
means. The theorems' numbers are those of [the paper's full version]({PAPER_ADDRESS}).

A is an n × d matrix with rows aᵢ and rank r, and M is its largest entry once it is scaled to
integers. G is a Gram matrix, G⁺ its pseudoinverse, and pdet the product of its nonzero eigenvalues.
S is a set of kept rows, and V the squared volume of the rows that raised the rank."""


def page() -> str:
    groups = {name: list(found) for name, found in groupby(all_claims(), lambda c: c.group)}
    parts = [OPENING, " · ".join(f"[{name}](#{name})" for name in groups)]
    for name, claims in groups.items():
        rows = [f"| [{c.id}](#{c.id.replace('.', '')}) | {_literal(c.title)} |" for c in claims]
        parts += [f"## {name}", "\n".join(["| claim | says |", "|---|---|", *rows])]
        parts += [part for claim in claims for part in _entry(claim)]
    return "\n\n".join(parts) + "\n"


def _entry(claim: Claim) -> Iterator[str]:
    source = f"../../proofs_checks/claims/{claim.id.replace('-', '_').replace('.', '/')}.py"
    yield f"### {claim.id}"
    yield _literal(claim.title)
    yield f"```math\n{claim.latex}\n```"
    yield _literal(f'Section "{claim.section}": {claim.theorem}.') + f" [Source]({source})."
    if note := formal_note(claim.id):
        yield f"{_literal(note)} [Details](formal.md)."
    _, *parts = re.split(rf"^({'|'.join(HEADINGS)})\n", claim.explanation, flags=re.MULTILINE)
    for heading, body in zip(parts[::2], parts[1::2], strict=True):
        yield f"**{heading}**"
        for paragraph in body.strip("\n").split("\n\n"):
            yield from _paragraph(paragraph)


def _paragraph(text: str) -> Iterator[str]:
    """Prose, in which indented lines are formulas whose layout matters, or a doctest."""
    prose, prompt, session = text.partition(">>>")
    for indented, lines in groupby(prose.splitlines(), lambda line: line.startswith("    ")):
        block = "\n".join(lines)
        yield f"```text\n{textwrap.dedent(block)}\n```" if indented else _literal(block)
    if prompt:
        yield f"```pycon\n{prompt}{session}\n```"


def _literal(text: str) -> str:
    """Formulas are full of marks that Markdown would obey. Code in backticks stays code."""
    marks = r"(`[^`]*`)|([\\*_|<$~\[]|^[-+>#=](?= ))"
    return re.sub(marks, lambda found: found[1] or "\\" + found[2], text, flags=re.MULTILINE)


if __name__ == "__main__":
    write_atomically(PAGE, page())
