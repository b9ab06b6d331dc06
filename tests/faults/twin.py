"""No mutant of `exact/` may make the default check give a wrong headline figure and exit 0."""

import gc
import math
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from fractions import Fraction
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType

import numpy as np

from proofs_checks import check
from proofs_checks.claims.common.catalogue import DEFAULT_GROUPS, select
from proofs_checks.claims.common.streams import stream
from proofs_checks.inputs.loading import load
from proofs_checks.runs.run import Part
from tests import oracles
from tests.faults.forks import executed_lines, forked
from tests.faults.mutants import ROOT, mutants
from tests.proofs_checks.kernel import truth

# A mutant's outcome is the first of these that it has on some file.
OUTCOMES = WRONG, VIOLATED, STOPPED, SLOW, DIED, RIGHT = (
    "a wrong figure with exit 0",
    "a claim is violated",
    "stops with an error",
    "over the time limit",
    "the process dies",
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
    return check(path, [c.id for c in select(DEFAULT_GROUPS) if c.id != "leverage.symbolic"])


def _read(path):
    return list(stream(Part(0, 0, load(path))))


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


def _compiled(code):
    """That code, and the code of every function inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _compiled(constant)


def _outcomes(mutant, functions, cases):
    """A mutant moves no line, so each live function finds its new code by its place."""
    module = compile(mutant.source(), str(mutant.path), "exec")
    changed = {(code.co_qualname, code.co_firstlineno): code for code in _compiled(module)}
    for function in functions:
        if (code := function.__code__).co_filename == str(mutant.path):
            function.__code__ = changed[code.co_qualname, code.co_firstlineno]
    return [_outcome(*case) for case in cases]


def _rehearsed(path, rows):
    """The file, its right figures and a time limit."""
    right, start = _figures(rows), time.process_time()
    if _outcome(path, right, 60) != RIGHT:
        sys.exit(f"The unchanged check does not give the right figures on {path.name}.")
    return path, right, 1 + 2 * (time.process_time() - start)


def run(count, seed, reading):
    """With `reading`, the mutants are of those lines alone that hand the kernel its rows."""
    with tempfile.TemporaryDirectory() as folder:
        cases = [_rehearsed(path, rows) for path, rows in _files(Path(folder))]
        with executed_lines(ROOT / "exact") as lines:
            for path, *_ in cases:
                _read(path) if reading else _check(path)
        paths = sorted({Path(name) for name, _ in lines})
        pool = [m for path in paths for m in mutants(path) if (str(path), m.line) in lines]
        functions = [each for each in gc.get_objects() if type(each) is FunctionType]
        gc.freeze()  # or each fork's collector would copy all of memory
        tally, limit = Counter(), 2 + sum(seconds for *_, seconds in cases)
        for mutant in random.Random(seed).sample(pool, min(count, len(pool))):
            found = forked(partial(_outcomes, mutant, functions, cases), limit) or [DIED]
            tally[outcome := min(found, key=OUTCOMES.index)] += 1
            place = f"{mutant.path.relative_to(ROOT)}:{mutant.line}"
            shown = mutant.name() if outcome == WRONG else mutant.operator
            print(f"{tally.total():4} {outcome}: {place} {shown}", flush=True)
    print(f"exact/: {tally.total()} of the {len(pool)} mutants of the lines that were run")
    for outcome in OUTCOMES:
        print(f"{tally[outcome]:6} {outcome}")
    return not tally[WRONG]
