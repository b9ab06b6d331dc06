"""A record of every sample that one pass of merge-and-reduce drew, for a checker to audit.

It is as long as the stream, so it is kept only on request, and is no part of the sketch.
"""

from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from exact.lewis.sampling import LewisSample
from exact.lp.scaled import ScaledRows


@dataclass(frozen=True)
class Reduction:
    """The full `tier` held the rows at `indices`, times `scales`, and `sample` was drawn there."""

    tier: int
    seed: int
    indices: list[int]
    scales: list[mpq]
    sample: LewisSample


@dataclass
class Ledger:
    """Row i entered with the scale 2^entry_logs[i], and at the end all were scaled by 2^last_log.

    `forms` are the matrices that were held beside the rows during the pass.
    """

    entry_logs: list[float] = field(default_factory=list)
    reductions: list[Reduction] = field(default_factory=list)
    last_log: float = 0.0
    forms: Any = ()
    result: ScaledRows | None = None
