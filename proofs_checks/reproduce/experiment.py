"""An experiment: the points that it measures, and what it draws and says from the records."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import Any

from gmpy2 import mpq
from matplotlib.figure import Figure

from proofs_checks.claims.common.reals import Real

# Both are plain JSON objects. A record is a line of the CSV file.
Point = dict[str, Any]
Record = dict[str, Any]

_DIGITS = 9


@dataclass(frozen=True)
class Experiment:
    """`points` is told whether the run is quick. `measure` gets a point and the seed.

    A point is the unit of resuming, so it takes seconds at most and depends on no other. Each
    record repeats its point's fields. A `verdict` of "violated" in it fails the run.
    Points that run a user's code are not `resumable`, since the code may have changed.
    """

    name: str
    title: str
    points: Callable[[bool], list[Point]]
    measure: Callable[[Point, int], list[Record]]
    draw: Callable[[list[Record]], Figure]
    findings: Callable[[list[Record]], list[str]]
    resumable: bool = True


def below(number: Any) -> float:
    """A `Real` or an exact scalar, rounded down to a decimal that a float prints as it is."""
    return _decimal(Real.of(number).ends(64)[0], ROUND_FLOOR)


def above(number: Any) -> float:
    return _decimal(Real.of(number).ends(64)[1], ROUND_CEILING)


def _decimal(x: mpq, rounding: str) -> float:
    return float(Context(_DIGITS, rounding).divide(int(x.numerator), int(x.denominator)))


def where(records: list[Record], **fields: Any) -> list[Record]:
    return [each for each in records if all(each[key] == x for key, x in fields.items())]


def column(records: list[Record], key: str) -> list[Any]:
    return [each[key] for each in records]


def distinct(records: list[Record], key: str) -> list[Any]:
    return list(dict.fromkeys(column(records, key)))
