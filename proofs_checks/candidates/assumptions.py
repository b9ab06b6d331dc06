"""What a candidate may assume of its input. The battery and the shrinker keep to it."""

from collections.abc import Collection
from typing import Literal

import numpy as np

from exact.core.block import Block
from exact.core.span import Span

ASSUMPTIONS = ("full-rank", "no-zero-rows", "tall")
# What the rows are: vectors, points that an ellipsoid may be centred on, or [A b] of a fit.
Reading = Literal["vectors", "points", "fit"]


def conforming(rows: Block, assumed: Collection[str], reading: Reading) -> Block | None:
    """`rows` without the rows and columns that break the assumptions; None if that is not enough.

    For a fit they are about A alone. Points have full rank if no hyperplane holds them all.
    """
    response = int(reading == "fit" and rows.columns > 1)
    if "no-zero-rows" in assumed:
        rows = rows[rows[:, : rows.columns - response].nonzero_rows()]
    if "full-rank" in assumed and len(rows):
        lift = int(reading == "points")
        design = rows[:, : rows.columns - response]
        design = Block(np.ones((len(rows), 1), np.int64)).beside(design) if lift else design
        span = Span(design.columns)
        span.extend(design)
        if span.rank < min(len(design), design.columns):
            independent = [column - lift for column in span.pivots[lift:]]
            if not independent:
                return None
            rows = rows[:, independent + [rows.columns - 1] * response]
    least = rows.columns - response + 1 if "tall" in assumed else 1
    return rows if len(rows) >= least else None
