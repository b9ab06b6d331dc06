"""A candidate's size and distortion, which may grow past its baseline's by a slack."""

from collections.abc import Mapping

from gmpy2 import mpq

from exact.core.result import scientific

DEFAULT_SLACK = mpq(1, 10)
Measures = Mapping[str, tuple[mpq, mpq]]


def growth(old: Measures, new: Measures, slack: mpq) -> tuple[list[str], list[str]]:
    """The failures and the notes. A name is a measure, and for a battery " on " and a matrix."""
    failures, notes = [], []
    shared = [name for name in old if name in new]
    for measure in dict.fromkeys(name.partition(" ")[0] for name in shared):
        names = [name for name in shared if name.partition(" ")[0] == measure]
        limits = {name: old[name][1] * (1 + slack) for name in names}
        if over := [name for name in names if new[name][0] > limits[name]]:
            name = max(over, key=lambda name: new[name][0] / (limits[name] or 1))
            was, now = scientific(old[name][1], 6), scientific(new[name][0], 6)
            others = f" (and so on {len(over) - 1} more)" * (len(over) > 1)
            past = f"which is past the slack of {scientific(100 * slack, 6)}%"
            failures.append(f"the candidate's {name}: was {was}, is {now}, {past}{others}")
        elif any(new[name][1] > limits[name] for name in names):
            notes.append(f"the candidate's {measure} is only enclosed, and may be past the slack")
    if missing := len(old) - len(shared):
        notes.append(f"{missing} of the {len(old)} stored sizes and distortions were not measured")
    if new and not old:
        notes.append("the baseline holds no size or distortion; --update-baseline adds them")
    return failures, notes
