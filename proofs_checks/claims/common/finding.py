"""From inequalities to a verdict."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from gmpy2 import mpq

from proofs_checks.claims.common.reals import Ends, Real, TooWide
from proofs_checks.runs.run import Run


class Verdict(StrEnum):
    """From best to worst."""

    PROVED = "proved"
    TESTED = "tested"
    NOT_APPLICABLE = "not-applicable"
    UNDECIDED = "undecided"
    VIOLATED = "violated"


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=list(Verdict).index)


@dataclass(frozen=True)
class Inequality:
    """value ≤ bound, value ≥ bound or value = bound; each side a `Real` or an exact scalar.

    `holds` is for a claim that has decided it in another exact way, such as by integer powers.
    If it fails, `witness` is shown, and the sentence `cause` if there is one. `shown` puts it on a
    line of its own in the terminal.
    """

    label: str
    value: Any
    relation: str
    bound: Any
    holds: bool | None = None
    witness: Mapping[str, Any] = field(default_factory=dict)
    shown: bool = False
    cause: str = ""


@dataclass(frozen=True)
class Comparison:
    """A decided inequality. `holds` is None if the two enclosures still overlap."""

    label: str
    relation: str
    value_enclosure: Ends | None
    bound_enclosure: Ends | None
    holds: bool | None
    shown: bool = False

    @property
    def value(self) -> mpq | None:
        """The end of the value's enclosure that is less favourable to the claim."""
        return self.value_enclosure and self.value_enclosure[self.relation != "≥"]

    @property
    def bound(self) -> mpq | None:
        return self.bound_enclosure and self.bound_enclosure[self.relation == "≥"]

    @property
    def ratio(self) -> mpq | None:
        if self.value is None or self.bound is None:
            return None
        return self.value / self.bound if self.bound else (None if self.value else mpq(1))


@dataclass(frozen=True)
class Finding:
    """A verdict. The first comparison is the one that the report's table shows."""

    verdict: Verdict
    comparisons: tuple[Comparison, ...] = ()
    note: str = ""
    witness: Mapping[str, Any] = field(default_factory=dict)
    # A parameter, and not the input, is outside the theorem.
    out_of_range: bool = False


def conclude(
    run: Run,
    *inequalities: Inequality,
    sample: str = "",
    note: str = "",
    witness: Mapping[str, Any] | None = None,
) -> Finding:
    """`proved` if all the inequalities hold, or `tested` if they cover only the `sample` named."""
    comparisons = [decide(each, run.limits.precision) for each in inequalities]
    for place, (stated, found) in enumerate(zip(inequalities, comparisons, strict=True)):
        if found.holds is False:
            ordered = (replace(found, shown=False), *comparisons[:place], *comparisons[place + 1 :])
            sides = {"value": found.value_enclosure, "bound": found.bound_enclosure}
            evidence = {**(witness or {}), **stated.witness} or sides
            cause = stated.cause or f"fails: {found.label}"
            return Finding(Verdict.VIOLATED, ordered, cause, evidence)
    verdict = Verdict.TESTED if sample else Verdict.PROVED
    remarks = [sample, note]
    if open_labels := [found.label for found in comparisons if found.holds is None]:
        verdict = Verdict.UNDECIDED
        limit = f"{run.limits.precision} bits do not decide {open_labels[0]}; raise --precision"
        remarks = [note or limit]
    return Finding(verdict, tuple(comparisons), "; ".join(filter(None, remarks)), witness or {})


def all_hold(label: str, count: int, failures: list[dict[str, Any]]) -> Inequality:
    """That all of `count` cases hold. Each failure is a witness, and the first is shown."""
    witness = failures[0] if failures else {}
    return Inequality(label, count - len(failures), "=", count, witness=witness)


def violated(note: str, **witness: Any) -> Finding:
    """For a failure that is no inequality. The witness must let anyone recheck it."""
    return Finding(Verdict.VIOLATED, (), note, witness)


def wrong_output(sentence: str) -> str:
    """The note of a violation that lies in what an algorithm returned."""
    return f"{sentence} The algorithm's output is wrong, not the paper."


def not_applicable(hypothesis: str) -> Finding:
    return Finding(Verdict.NOT_APPLICABLE, (), hypothesis)


def out_of_range(allowed: str) -> Finding:
    """Not applicable beside other claims, and an error if no claim of the check is in range."""
    return Finding(Verdict.NOT_APPLICABLE, (), allowed, out_of_range=True)


def undecided(limit_and_flag: str) -> Finding:
    return Finding(Verdict.UNDECIDED, (), limit_and_flag)


def decide(stated: Inequality, precision: int) -> Comparison:
    """Compare the two sides at rising precision."""
    value = bound = holds = None
    bits = 64
    while True:
        try:
            value, bound = Real.of(stated.value).ends(bits), Real.of(stated.bound).ends(bits)
            holds = _holds(value, stated.relation, bound) if stated.holds is None else stated.holds
        except TooWide:
            holds = stated.holds
        if holds is not None or bits >= precision:
            return Comparison(stated.label, stated.relation, value, bound, holds, stated.shown)
        bits = min(4 * bits, precision)


def _holds(value: Ends, relation: str, bound: Ends) -> bool | None:
    below, above = value[1] <= bound[0], value[0] >= bound[1]
    too_high, too_low = value[0] > bound[1], value[1] < bound[0]
    proved, refuted = {
        "≤": (below, too_high),
        "≥": (above, too_low),
        "=": (below and above, too_high or too_low),
    }[relation]
    return True if proved else False if refuted else None
