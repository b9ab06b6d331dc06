"""A stored run, and how a later one differs from it.

Only what the input decides is stored, so float noise cannot show. A number that is only enclosed
has changed when two enclosures do not meet, since both would otherwise hold the same value.
"""

import os
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from exact.core.result import scientific, short
from exact.core.rounding import round_down, round_up
from proofs_checks.base.errors import InputError
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.claims.common.reals import Ends
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.inputs.stored import parse_exact
from proofs_checks.report.model import ClaimResult, Report
from proofs_checks.stored.envelope import PathLike, read_stored, write_stored
from proofs_checks.stored.growth import DEFAULT_SLACK, growth
from proofs_checks.stored.replay import changed_settings
from proofs_checks.stored.row_hash import digest

VERSION = 2

# The claims whose value and bound no float has a hand in, beyond the width of an enclosure. The
# others can start from a float's guess at a direction or a weight, so only their verdicts count.
_DECIDED_BY_INPUT = {
    *("leverage", "coreset", "lp.sketch", "lp.bits"),
    *("spectral.sandwich", "spectral.size", "spectral.prefixes", "spectral.sample-size"),
    *("regression.least-squares", "regression.minimax", "regression.l1", "regression.linf"),
}


@dataclass(frozen=True)
class Snapshot:
    # Names such as "pdet" or "coreset.size value".
    numbers: dict[str, Ends]
    verdicts: dict[str, Verdict]
    sha256: str | None
    coreset: list[int] | None
    settings: dict[str, str]
    version: int = VERSION
    # A candidate's size and distortion, and how far they may grow. None leaves that as it is.
    measures: dict[str, Ends] = field(default_factory=dict)
    slack: mpq | None = None


@dataclass(frozen=True)
class Difference:
    """`failures` give exit status 1, and `notes` do not."""

    failures: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def snapshot(report: Report) -> Snapshot:
    """A candidate's report has no figures of ours, and its numbers may be the candidate's noise."""
    run, figures, candidate = report._run, report.exact, report._candidate
    # Whichever matrix of a battery the run stopped at is not the user's input.
    given = {} if candidate and candidate.battery else report.input
    points = {key: given.get(key) for key in ("rows", "columns", "rank")}
    points |= {key: figures.get(key) for key in ("pdet", "basis_gram_det")}
    numbers = {key: (mpq(x), mpq(x)) for key, x in points.items() if x is not None}
    ranges = {"online_leverage_sum": "online_leverage_sum", "distortion": "distortion_enclosure"}
    numbers |= {name: tuple(figures[key]) for name, key in ranges.items() if figures.get(key)}
    for result in report.claims if "pdet" in figures else []:
        numbers |= _sides(result)
    settings = changed_settings(run.parameters) | changed_settings(run.limits)
    settings |= {"shards": str(len(run.cuts) + 1)} if run.cuts else {}
    return Snapshot(
        numbers,
        {result.id: result.verdict for result in report.claims},
        digest(run.matrix) if given else None,
        figures["coreset"] if "pdet" in figures else None,
        settings,
        measures=dict(candidate.measures) if candidate else {},
        slack=candidate.slack if candidate else None,
    )


def _sides(result: ClaimResult) -> dict[str, Ends]:
    steady = {result.id, result.claim.group} & _DECIDED_BY_INPUT
    if not (steady and result.finding.comparisons) or result.verdict == Verdict.VIOLATED:
        return {}
    main = result.finding.comparisons[0]
    sides = {"value": main.value_enclosure, "bound": main.bound_enclosure}
    return {f"{result.id} {side}": ends for side, ends in sides.items() if ends}


def write_baseline(path: PathLike, taken: Snapshot) -> None:
    content = {name: x for name, x in vars(taken).items() if name not in ("measures", "slack")}
    content["numbers"] = _as_text(taken.numbers)
    if taken.measures:
        # The exact distortion of float rows has hundreds of digits, which no reviewer reads.
        outwards = {k: (round_down(x, 40), round_up(y, 40)) for k, (x, y) in taken.measures.items()}
        content |= {"slack": str(_slack(taken)), "measures": _as_text(outwards)}
    write_stored(path, "baseline", VERSION, content)


def _as_text(numbers: dict[str, Ends]) -> dict[str, str | list[str]]:
    return {
        name: str(lower) if lower == upper else [str(lower), str(upper)]
        for name, (lower, upper) in numbers.items()
    }


def _slack(*snapshots: Snapshot) -> mpq:
    return next((each.slack for each in snapshots if each.slack is not None), DEFAULT_SLACK)


def read_baseline(path: PathLike, options: ReadOptions) -> Snapshot:
    if not os.path.lexists(path):
        raise InputError(f"{path}: there is no such baseline; --update-baseline writes it")
    data = read_stored(path, "baseline", VERSION, options)
    data.setdefault("measures", {})
    fits = {
        "numbers": lambda x: isinstance(x, dict),
        "measures": lambda x: isinstance(x, dict),
        "verdicts": lambda x: isinstance(x, dict) and all(v in list(Verdict) for v in x.values()),
        "sha256": lambda x: isinstance(x, str | None),
        "coreset": lambda x: x is None or (type(x) is list and all(type(i) is int for i in x)),
        "settings": lambda x: isinstance(x, dict) and all(type(v) is str for v in x.values()),
    }
    for key, check in fits.items():
        if key not in data or not check(data[key]):  # type: ignore[no-untyped-call]
            raise InputError(f"{path}: the baseline is damaged: {key!r} is missing or malformed")
    numbers, measures = (_as_ends(data[key], path, options) for key in ("numbers", "measures"))
    verdicts = {name: Verdict(verdict) for name, verdict in data["verdicts"].items()}
    slack = parse_exact(data["slack"], f"{path}: slack", options) if "slack" in data else None
    sha256, coreset, settings = data["sha256"], data["coreset"], data["settings"]
    return Snapshot(numbers, verdicts, sha256, coreset, settings, data["version"], measures, slack)


def _as_ends(texts: dict[str, Any], path: PathLike, options: ReadOptions) -> dict[str, Ends]:
    numbers = {}
    for name, stored in texts.items():
        pair = stored if isinstance(stored, list) and len(stored) == 2 else [stored] * 2
        lower, upper = (parse_exact(end, f"{path}: {name[:60]}", options) for end in pair)
        if lower > upper:
            raise InputError(f"{path}: the baseline is damaged: {name[:60]} is an empty range")
        numbers[name] = lower, upper
    return numbers


def compare(old: Snapshot, new: Snapshot) -> Difference:
    found, order = Difference(), list(Verdict)
    if old.sha256 != new.sha256:
        found.failures.append("the input's values have changed")
    for name, was in old.verdicts.items():
        if (now := new.verdicts.get(name)) is None:
            found.failures.append(f"{name}: was {was}, and is no longer decided")
        elif now != was:
            worse = order.index(now) > order.index(was)
            (found.failures if worse else found.notes).append(f"{name}: was {was}, is {now}")
    found.notes.extend(f"{name}: is new" for name in new.verdicts if name not in old.verdicts)
    for name, before in old.numbers.items():
        if (after := new.numbers.get(name)) is None:
            # A claim that lost its numbers has a lost or worse verdict, which is told above.
            found.failures.extend([f"{name}: is no longer computed"] * (" " not in name))
        elif before[1] < after[0] or after[1] < before[0]:
            if _of_first_rows(old, name):
                found.notes.append(f"{name}: was taken on the first rows, and now on others")
            else:
                found.failures.append(f"{name}: {_change(before, after)}")
    if old.coreset is not None and new.coreset is not None and old.coreset != new.coreset:
        was_kept, is_kept = set(old.coreset), set(new.coreset)
        lost, gained = short(sorted(was_kept - is_kept)), short(sorted(is_kept - was_kept))
        found.failures.append(f"coreset: lost the rows {lost}, and gained {gained}")
    grown, notes = growth(old.measures, new.measures, _slack(new, old))
    if old.measures and not found.failures and not old.measures.keys() & new.measures.keys():
        grown.append("the candidate's size was stored for other matrices, and is not compared")
    found.failures.extend(grown)
    found.notes.extend(notes)
    for name in sorted(old.settings.keys() | new.settings.keys()):
        values = [each.settings.get(name, "the default") for each in (old, new)]
        if values[0] != values[1]:
            found.notes.append("{} was {}, and is {}".format(name, *values))
    return found


def _of_first_rows(old: Snapshot, name: str) -> bool:
    """In version 1, the numbers of a claim that was only tested describe the stream's head."""
    return old.version == 1 and old.verdicts.get(name.partition(" ")[0]) == Verdict.TESTED


def _change(before: Ends, after: Ends) -> str:
    def shown(ends: Ends) -> Any:
        return short(ends[0]) if ends[0] == ends[1] else f"≈{scientific(ends[0], 10)}"

    text = f"was {shown(before)}, is {shown(after)}"
    return text + f", a change of {scientific(after[0] - before[0], 3)}" * ("≈" in text)
