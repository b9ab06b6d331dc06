"""Claims and algorithms as the commands list and explain them."""

import textwrap

from rich.text import Text

from proofs_checks.claims.common.claim import Claim
from proofs_checks.formal.theorems import formal_note, theorems_of

PAPER = (
    'Woodruff and Yasuda, "High-Dimensional Geometric Streaming in Polynomial Space" (FOCS 2022)'
)
PAPER_ADDRESS = "https://arxiv.org/abs/2204.03790"
HEADINGS = ("Problem", "Algorithm", "Guarantee", "Proof", "Reference", "Rests on", "Example")


def two_columns(entries: dict[str, str]) -> Text:
    width = max(map(len, entries)) + 2
    lines = (Text.assemble((name.ljust(width), "bold"), text) for name, text in entries.items())
    return Text("\n").join(lines)


def claim_list(claims: list[Claim]) -> Text:
    return two_columns({c.id: c.title + " [Coq]" * bool(theorems_of(c.id)) for c in claims})


def claim_text(claim: Claim) -> Text:
    lines = [Text(f"{claim.id}: {claim.title}", "bold"), Text(f"\n    {claim.statement}\n")]
    place = f'Reference\n{PAPER},\nsection "{claim.section}":\n{claim.theorem}.\n'
    place += f"The number is that of the full version, {PAPER_ADDRESS}.\n\n"
    place += f"Rests on\nThe verdict rests on this claim's own file, and on {claim.rests_on}.\n\n"
    if note := formal_note(claim.id):
        place += f"{textwrap.fill(note, 96, break_on_hyphens=False)}\n\n"
    for line in (place + claim.explanation).splitlines():
        lines.append(Text(line, "bold" if line in HEADINGS else ""))
    return Text("\n").join(lines)


def claim_data(claim: Claim) -> dict[str, str | list[str]]:
    names = ("id", "group", "title", "section", "theorem", "statement", "latex", "explanation")
    described = {name: getattr(claim, name) for name in (*names, "rests_on")}
    return described | {"formal": theorems_of(claim.id)}
