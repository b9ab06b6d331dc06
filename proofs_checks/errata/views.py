"""The errata for a terminal, as JSON, and as the manual's page. Each view runs the examples."""

import re
import textwrap
from dataclasses import dataclass
from typing import Any

from rich.text import Text

from exact.core.result import scientific
from proofs_checks.claims.common.finding import Comparison
from proofs_checks.claims.common.reals import Ends
from proofs_checks.errata.entry import Erratum
from proofs_checks.report.listings import PAPER, PAPER_ADDRESS
from proofs_checks.report.plain import SCHEMA, plain

_PREFACE = (
    f"Slips in {PAPER}. None of them affects the big-O bounds of the ℓ∞ coreset or the one-pass "
    "ℓp sketch. Only what is wrong as printed is counted. Numbers are those of the full version, "
    f"{PAPER_ADDRESS}."
)
_REMARKS = "These are not errors. Each notes something that the text leaves to the reader."
_LABEL_WIDTH, _LINE_WIDTH = 11, 100


@dataclass(frozen=True)
class Checked:
    """An erratum, and what came of its counterexample."""

    erratum: Erratum
    outcome: Comparison | None

    @staticmethod
    def of(erratum: Erratum) -> "Checked":
        example = erratum.counterexample
        return Checked(erratum, example.run() if example else None)

    @property
    def stands(self) -> bool:
        return self.outcome is None or self.outcome.holds is False


def as_text(checked: list[Checked]) -> Text:
    errata, remarks = _apart(checked)
    lines = []
    if errata:
        ran = [each for each in errata if each.outcome]
        confirmed = sum(each.stands for each in ran)
        count = f"{len(errata)} {'erratum' if len(errata) == 1 else 'errata'}"
        lines += [Text(textwrap.fill(_PREFACE, _LINE_WIDTH)), *map(_entry, errata)]
        lines.append(Text(f"\n{count}; counterexamples confirmed: {confirmed} of {len(ran)}."))
    if remarks:
        lines += [Text("\n" * bool(errata) + "Remarks", "bold"), Text(_REMARKS)]
        lines += map(_entry, remarks)
    return Text("\n").join(lines)


def as_data(checked: list[Checked]) -> dict[str, Any]:
    errata, remarks = ([_data(each) for each in part] for part in _apart(checked))
    return {"schema": SCHEMA, "errata": errata, "remarks": remarks}


def as_page(checked: list[Checked]) -> str:
    errata, remarks = _apart(checked)
    blocks = [
        "# Errata",
        "<!-- Made by `python -m proofs_checks.errata > docs/reference/errata.md`. -->",
        _PREFACE,
        "`twinbound errata [ID] [--json]` prints them and runs each counterexample in exact "
        "arithmetic. It exits with 1 if one fails to refute the text. An entry's claim decides "
        "the statement that does hold. The [remarks](#remarks) at the end are no errors, and the "
        'JSON has them under `"remarks"`.',
        *(_section("##", each) for each in errata),
        "## Remarks",
        _REMARKS,
        *(_section("###", each) for each in remarks),
    ]
    return "\n\n".join(blocks) + "\n"


def _apart(checked: list[Checked]) -> tuple[list[Checked], list[Checked]]:
    """The errata, and the remarks."""
    remarks = [each for each in checked if each.erratum.remark]
    return [each for each in checked if not each.erratum.remark], remarks


def _entry(checked: Checked) -> Text:
    lines = [Text(f"\n{checked.erratum.id}", "bold" if checked.stands else "bold red")]
    for label, text in _parts(checked).items():
        body = textwrap.wrap(text, _LINE_WIDTH - _LABEL_WIDTH)
        head = (f"  {label}".ljust(_LABEL_WIDTH), "dim")
        lines.append(Text.assemble(head, ("\n" + " " * _LABEL_WIDTH).join(body)))
    return Text("\n").join(lines)


def _section(level: str, checked: Checked) -> str:
    items = [f"- **{label.title()}:** {_escaped(text)}" for label, text in _parts(checked).items()]
    return f"{level} {checked.erratum.id}\n\n" + "\n".join(items)


def _parts(checked: Checked) -> dict[str, str]:
    erratum, outcome = checked.erratum, checked.outcome
    parts = {
        "place": f'Section "{erratum.section}": {erratum.place}.',
        "printed": erratum.printed,
        "holds": erratum.holds,
    }
    if erratum.counterexample and outcome:
        sides = _number(outcome.value_enclosure), _number(outcome.bound_enclosure)
        ending = "which is false" if checked.stands else "which does NOT refute the text"
        parts["example"] = (
            f"Take {erratum.counterexample.case}. Then “{outcome.label}” reads "
            f"{sides[0]} {outcome.relation} {sides[1]}, {ending}."
        )
    return parts | ({"claim": erratum.claim} if erratum.claim else {})


def _data(checked: Checked) -> dict[str, Any]:
    erratum, outcome = checked.erratum, checked.outcome
    names = ("id", "section", "place", "printed", "holds", "claim")
    data = {name: getattr(erratum, name) for name in names} | {"counterexample": None}
    if erratum.counterexample and outcome:
        data["counterexample"] = {
            "case": erratum.counterexample.case,
            "implied": outcome.label,
            "left": plain(outcome.value_enclosure),
            "relation": outcome.relation,
            "right": plain(outcome.bound_enclosure),
            "confirmed": checked.stands,
        }
    return data


def _number(ends: Ends | None) -> str:
    if ends is None:
        return "?"
    return str(ends[0]) if ends[0] == ends[1] else f"{scientific(ends[0], 5)}…"


def _escaped(text: str) -> str:
    return re.sub(r"([_*<])", r"\\\1", text)
