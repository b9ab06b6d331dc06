"""Makes each field of a result false, one at a time, and lists what no claim calls `violated`.

Each group has a file `test_fields.py` under tests/proofs_checks/claims, with a list `CASES`.
test_every_result.py, beside those folders, holds the lists to be complete.
"""

from dataclasses import dataclass, field, fields, is_dataclass, replace
from numbers import Integral
from typing import Any

from gmpy2 import mpq

from proofs_checks.claims.common.catalogue import select
from proofs_checks.inputs.loading import load
from proofs_checks.runs.catalogue import algorithm_named
from proofs_checks.runs.run import Run

HAIR = mpq(1, 2**20)


@dataclass(frozen=True)
class Case:
    """One algorithm of `twinbound run` on one input, at the default settings.

    `claims` are the ids or groups that may notice. A field is named by its path: "rows", or
    "outer.inner" in a nested result, or "" if the result is a plain number or list.

    Every change that `slight_changes` makes to a field must be noticed. Where such a change leaves
    the field true, as it may a bound, `wrong` gives the field its own changes: functions from the
    true value to a false one. `diagnostics` are the fields that promise nothing, with the reason.
    """

    algorithm: str
    claims: str
    A: Any
    wrong: dict[str, list] = field(default_factory=dict)
    diagnostics: dict[str, str] = field(default_factory=dict)

    def __str__(self):
        return self.algorithm

    def output(self):
        return Run(load(self.A)).output(algorithm_named(self.algorithm))

    def unnoticed(self):
        """The false fields that pass. A claim that raises an error fails the test by itself."""
        sound, algorithm = Run(load(self.A)), algorithm_named(self.algorithm)
        claims = select(self.claims.split())
        verdicts = {claim.decide(sound).verdict for claim in claims}
        assert verdicts <= {"proved", "tested"}, "the true result must pass"
        result = sound.output(algorithm)
        values = dict(leaves(result))
        assert {*self.wrong, *self.diagnostics} <= set(values), "no such field"

        missed = []
        for path in sorted(values.keys() - self.diagnostics.keys()):
            true = values[path]
            given = [change(true) for change in self.wrong.get(path, [])]
            changes = given or slight_changes(true)
            assert changes, f"{path} is {true!r} here, so `wrong` must say how to falsify it"
            for place, false in enumerate(changes):
                assert false != true, f"change {place} leaves {path} as it is"
                # As from a faulty twin. `replacing` would mark it as a stranger's, who owes less.
                faulty = replace(sound, made=[])
                faulty.adopt(algorithm, with_leaf(result, path, false))
                if not any(claim.decide(faulty).verdict == "violated" for claim in claims):
                    missed.append(f"{path} (change {place})")
        return missed


def slight_changes(value):
    """A number moves up and down by a hair. A list loses its last entry, or has that changed."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, Integral):
        return [value + 1, value - 1]
    if isinstance(value, mpq):
        step = (abs(value) or 1) * HAIR
        return [value + step, value - step]
    if isinstance(value, list) and value:
        return [value[:-1], *([*value[:-1], last] for last in slight_changes(value[-1]))]
    return []


def times(factor):
    """A change for `wrong`: the number, or every number in the list, times the factor."""

    def change(value):
        return [change(each) for each in value] if isinstance(value, list) else value * factor

    return change


def to(false):
    """A change for `wrong`: this value, whatever the true one is."""
    return lambda _: false


def leaves(result, path=""):
    if not is_dataclass(result):
        yield path, result
        return
    for each in fields(result):
        if not each.name.startswith("_"):
            yield from leaves(getattr(result, each.name), f"{path}.{each.name}".lstrip("."))


def with_leaf(result, path, value):
    if not path:
        return value
    name, _, rest = path.partition(".")
    return replace(result, **{name: with_leaf(getattr(result, name), rest, value)})
