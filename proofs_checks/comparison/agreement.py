"""Whether the float twin's outputs agree with the exact twin's, and where they do not."""

import math
import numbers
import re
from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.result import short
from exact.core.scalars import rational
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.finding import Verdict, worst
from proofs_checks.runs.partings import first_difference
from proofs_checks.runs.run import Algorithm, Parting, Run, fact

FLOAT_BITS = 53
# Numbers agree while this many leading bits do: about five decimal digits.
AGREEING_BITS = 16
# The fields whose entries are rows of the input.
_ROW_LISTS = ("indices", "coreset")


@dataclass(frozen=True)
class Agreement:
    """One algorithm in both twins, on the first `rows` rows.

    `error_bits` is how many of float64's 53 bits are wrong. `float_verdict` is what
    the claims say of the float twin's output, judged exactly.
    """

    algorithm: str
    rows: int
    agree: bool
    first_row: int | None = None
    reason: str = ""
    detail: str = ""
    error_bits: int | None = None
    float_verdict: Verdict | None = None


@fact
def float_output(run: Run, algorithm: Algorithm[Any]) -> Any:
    """The float twin's output, or the error that stopped it."""
    try:
        with np.errstate(all="ignore"):
            return run.float_twin().output(algorithm)
    except (ArithmeticError, ValueError) as error:
        return error


def compare(run: Run, algorithm: Algorithm[Any]) -> Agreement:
    ours, theirs = run.output(algorithm), float_output(run, algorithm)
    agreed = Agreement(algorithm.name, run.matrix.rows, agree=True)
    if isinstance(theirs, Exception):
        return _parted(agreed, _located(run, algorithm, _failure(theirs)))
    pairs = {name: (_field(ours, name), _field(theirs, name)) for name in algorithm.compared}
    decisions = {name: pair for name, pair in pairs.items() if _is_decision(pair[0])}
    # Where a work limit left out a number in either twin, there is nothing to compare.
    measured = [
        pair
        for name, pair in pairs.items()
        if name not in decisions and all(x is not None for x in pair)
    ]
    errors = [_error_bits(*pair) for pair in measured]
    if None in errors:
        return _parted(agreed, Parting(None, "overflow", "float64 gives an infinity or a NaN"))
    agreed = replace(agreed, error_bits=max(filter(None, errors), default=0) if errors else None)
    differing = {name: pair for name, pair in decisions.items() if not np.array_equal(*pair)}
    if algorithm.judged_by:
        judged = run.replacing({algorithm: theirs}) if differing or measured else run
        verdicts = [claim.decide(judged).verdict for claim in select(algorithm.judged_by)]
        agreed = replace(agreed, float_verdict=worst(verdicts))
    if not differing and (agreed.error_bits or 0) <= FLOAT_BITS - AGREEING_BITS:
        return agreed
    try:
        explained = algorithm.explain(run, ours, theirs) if algorithm.explain else None
    except ArithmeticError as error:  # an explanation runs the float twin again, in other steps
        explained = _failure(error)
    return _parted(agreed, explained or _unexplained(differing))


def _parted(agreement: Agreement, parting: Parting) -> Agreement:
    where = {"first_row": parting.row, "reason": parting.reason, "detail": parting.detail}
    return replace(agreement, agree=False, **where)  # type: ignore[arg-type]


def _failure(error: Exception) -> Parting:
    place = re.match(r"row (\d+), (.*)", str(error))
    reason = "overflow" if isinstance(error, OverflowError) else "breakdown"
    detail = place[2] if place else str(error) or "a number is past float64's range"
    return Parting(int(place[1]) if place else None, reason, detail)


def _located(run: Run, algorithm: Algorithm[Any], failure: Parting) -> Parting:
    """An overflow in a block's update names no row. For an online algorithm, bisection finds it."""
    online = algorithm.sketch is not None or algorithm.explain is not None
    if failure.row is not None or failure.reason != "overflow" or not online:
        return failure

    def overflows(row: int) -> bool:
        return isinstance(float_output(run.head(row + 1), algorithm), OverflowError)

    return replace(failure, row=bisect_left(range(run.matrix.rows), True, key=overflows))


def _unexplained(differing: dict[str, tuple[Any, Any]]) -> Parting:
    if not differing:
        return Parting(None, "rounding", f"fewer than {AGREEING_BITS} bits are right")
    name, (mine, other) = next(iter(differing.items()))
    if name in _ROW_LISTS and (row := first_difference(mine, list(other))) is not None:
        return Parting(row, "decision", f"only {'exact' if row in mine else 'float64'} picks it")
    about = f"{name.replace('_', ' ')}: " if name else ""
    return Parting(None, "decision", f"{about}exact gives {short(mine)}, float64 {short(other)}")


def _field(output: Any, name: str) -> Any:
    if ":" in name:
        ends = tuple(getattr(output, end) for end in name.split(":"))
        return None if None in ends else _Between(*ends)
    return getattr(output, name) if name else output


@dataclass(frozen=True)
class _Between:
    lower: Any
    upper: Any


def _is_decision(value: Any) -> bool:
    items = value if isinstance(value, list) else [value]
    return all(isinstance(item, numbers.Integral | str) for item in items)


def _error_bits(ours: Any, theirs: Any) -> int | None:
    """The largest error, in bits above the last place of the largest entry; None if not finite."""
    if isinstance(ours, _Between):
        # Only the distance to the enclosure is known to be an error.
        estimate = theirs.lower / 2 + theirs.upper / 2
        if not math.isfinite(estimate):
            return None
        ours, theirs = min(max(mpq(float(estimate)), ours.lower), ours.upper), estimate
    truths, floats = np.array(ours, object).ravel(), np.array(theirs, np.float64).ravel()
    if not np.isfinite(floats).all():
        return None
    if len(truths) != len(floats):
        return FLOAT_BITS
    pairs = [(rational(truth), mpq(float(x))) for truth, x in zip(truths, floats, strict=True)]
    error = max((abs(truth - x) for truth, x in pairs), default=0)
    size = max((abs(truth) for truth, _ in pairs), default=0)
    if error == 0 or error >= size:
        return FLOAT_BITS if error else 0
    relative = max(rounding.round_up(error / size), mpq(1, 2**FLOAT_BITS))
    return FLOAT_BITS + math.ceil(math.log2(relative))
