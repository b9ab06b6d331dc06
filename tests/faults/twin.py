"""No mutant of `exact/` may make the default check give a wrong headline figure and exit 0."""

import importlib
import math
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from fractions import Fraction
from importlib.machinery import SourceFileLoader
from pathlib import Path

import numpy as np

from tests import oracles
from tests.faults.forks import executed_lines, forked
from tests.faults.mutants import ROOT, mutants
from tests.proofs_checks.kernel import truth

OURS = ("exact", "numeric", "proofs_checks")
# A mutant's outcome is the first of these that it has on some file.
OUTCOMES = WRONG, VIOLATED, STOPPED, SLOW, RIGHT = (
    "a wrong figure with exit 0",
    "a claim is violated",
    "stops with an error",
    "over the time limit",
    "the right figures",
)


def _files(folder):
    """Long integer rows of deficient rank; decimals with an exact tie; doubles in odd units."""
    rng = np.random.default_rng(0)
    integers = rng.integers(-40, 41, (300, 3))
    integers[:270, 2], integers[1], integers[290] = 0, 2 * integers[0], [90, -70, 55]
    integers = integers @ np.array([[1, 0, 2, 1], [0, 1, -1, 1], [1, 1, 0, 3]])
    decimals = [["0.5", "0"], ["0", "0.5"], ["0.3", "0.4"], ["-0.25", "1e-3"]]
    decimals += [[f"{x:.2f}" for x in row] for row in rng.normal(size=(40, 2))]
    doubles = rng.normal(size=(40, 3)) * [1, 1e-9, 1e5]
    for name, rows in (("integers.csv", integers.tolist()), ("decimals.csv", decimals)):
        (folder / name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
        yield folder / name, [[Fraction(x) for x in row] for row in rows]
    np.save(folder / "doubles.npy", doubles)
    yield folder / "doubles.npy", doubles.tolist()


def _figures(rows):
    A = truth.rationals(rows)
    basis, kept = A[truth.basis(A)], truth.kept(A[:0].T @ A[:0], A)
    return {
        "rank": len(basis),
        "pdet": oracles.pdet(rows),
        "basis_gram_det": math.prod(truth.pivots(basis @ basis.T)),
        "coreset": kept,
        "online_leverage_sum": truth.capped_sum(truth.online_scores(A)),
        "distortion": oracles.distortion(rows, kept),
    }


def _check(path):
    """The default check, but for the one claim that reads no input."""
    from proofs_checks import check
    from proofs_checks.claims.common.catalogue import DEFAULT_GROUPS, select

    return check(path, [c.id for c in select(DEFAULT_GROUPS) if c.id != "leverage.symbolic"])


class _Late(BaseException):
    pass


def _outcome(path, right, seconds):
    def late(*_):
        raise _Late

    signal.signal(signal.SIGVTALRM, late)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        report = _check(path)
    except _Late:
        return SLOW
    except Exception:
        return STOPPED
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return (RIGHT if _agrees(report, right) else WRONG) if report.ok else VIOLATED


def _agrees(report, right):
    found = report.exact | {"rank": report.input["rank"]}
    (low, high), worst = found["online_leverage_sum"], found["distortion_enclosure"]
    return (
        all(found[name] == right[name] for name in ("rank", "pdet", "basis_gram_det", "coreset"))
        and low <= right["online_leverage_sum"] <= high
        and found["distortion"] in (None, right["distortion"])
        and worst is not None
        and worst[0] <= right["distortion"] <= worst[1]
    )


def _outcomes(mutant, cases, seconds):
    """Imports the project afresh, with the mutant in the place of its file."""
    plain = SourceFileLoader.get_code

    def get_code(loader, name):
        if Path(loader.path) == mutant.path:
            return compile(mutant.source(), loader.path, "exec")
        return plain(loader, name)

    SourceFileLoader.get_code = get_code
    return [_outcome(path, right, seconds) for path, right in cases]


def _rehearsal(cases):
    """The lines that the unchanged check runs, its time, and the libraries that it loads."""
    assert all(_outcome(path, right, 60) == RIGHT for path, right in cases)
    start = time.process_time()
    with executed_lines(ROOT / "exact") as lines:
        for path, _ in cases:
            _check(path)
    return lines, time.process_time() - start, list(sys.modules)


def _load(libraries):
    """Once, and not in every fork."""
    for name in libraries:
        if name.partition(".")[0] in ("scipy", "numpy", "flint", "rich", "pyarrow", "jinja2"):
            try:
                importlib.import_module(name)
            except ImportError:
                continue
    assert not any(name in sys.modules for name in OURS)


def run(count, seed):
    with tempfile.TemporaryDirectory() as folder:
        cases = [(path, _figures(rows)) for path, rows in _files(Path(folder))]
        rehearsed = forked(lambda: _rehearsal(cases), 120)
        if rehearsed is None:
            sys.exit("The unchanged check does not give the right figures.")
        lines, seconds, libraries = rehearsed
        _load(libraries)
        paths = sorted({Path(name) for name, _ in lines})
        pool = [m for path in paths for m in mutants(path) if (str(path), m.line) in lines]
        tally, limit = Counter(), 2 + 2 * seconds
        for mutant in random.Random(seed).sample(pool, min(count, len(pool))):
            found = forked(lambda m=mutant: _outcomes(m, cases, limit), 4 * limit) or [STOPPED]
            tally[outcome := min(found, key=OUTCOMES.index)] += 1
            if outcome == WRONG:
                print(f"WRONG {mutant.path.relative_to(ROOT)}:{mutant.line} {mutant.name()}")
    print(f"exact/: {tally.total()} of the {len(pool)} mutants of lines that the check runs")
    for outcome in OUTCOMES:
        print(f"{tally[outcome]:6} {outcome}")
    return not tally[WRONG]
