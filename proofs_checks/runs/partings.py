"""Why the float twin left the exact one: rounded input, a misjudged rank, a tie."""

from typing import Any

import numpy as np

from exact.core.gram import Gram
from exact.core.result import scientific
from numeric.core.factor import Factor
from proofs_checks.inputs.matrix import nearest_floats
from proofs_checks.runs.run import Parting, Run


def first_difference(ours: list[int], theirs: list[int]) -> int | None:
    """The least index that is in one list only."""
    return min(set(ours) ^ set(theirs), default=None)


def of_ranks(run: Run, _exact: Any, _float: Any) -> Parting | None:
    """The first row that only one twin finds outside the span of the rows before it."""
    columns = run.matrix.columns
    gram, factor = Gram(columns), Factor(columns)
    for start, block in run.matrix.positioned():
        ours = gram.span.extend(block)
        theirs = [position for position, _, new in factor.walk(nearest_floats(block)) if new]
        if (position := first_difference(ours, theirs)) is not None:
            return _misjudged(run, start + position, exactly_outside=position in ours)
    return None


def of_coresets(run: Run, ours: Any, theirs: Any) -> Parting | None:
    """Scores the first row that only one twin keeps, against the rows that both kept before."""
    if (row := first_difference(ours.indices, theirs.indices)) is None:
        return None
    shard_start = max((cut for cut in run.cuts if cut <= row), default=0)
    rows = run.matrix.take([*(i for i in ours.indices if shard_start <= i < row), row])
    gram, floats = Gram.of([rows[:-1]], rows.columns), nearest_floats(rows)
    outside = bool(gram.span.outside(rows[-1:])[0])
    factor = Factor.of([floats[:-1]], rows.columns)
    if outside or factor.outside(floats[-1:])[0]:
        return _misjudged(run, row, exactly_outside=outside)
    [score] = gram.exact_scores(rows[-1:])
    verb = "keeps" if row in theirs.indices else "drops"
    gap = f"1 {'+' if score > 1 else '−'} {scientific(abs(score - 1), 3)}"
    size = "exactly 1" if score == 1 else gap if abs(score - 1) < 0.01 else scientific(score, 3)
    detail = f"its score is {size}, and float64 {verb} it"
    if factor.rank != gram.rank:
        return Parting(row, "rank", f"{detail}, seeing rank {factor.rank} for {gram.rank}")
    return Parting(row, "tie" if score == 1 else "rounding", detail)


def _misjudged(run: Run, index: int, *, exactly_outside: bool) -> Parting:
    row = run.matrix.take([index])
    if np.count_nonzero(nearest_floats(row)) < np.count_nonzero(row.values):
        return Parting(index, "underflow", "it has an entry that float64 rounds to 0")
    truth, belief = ("outside", "inside") if exactly_outside else ("inside", "outside")
    return Parting(index, "rank", f"it is {truth} the span so far, and float64 puts it {belief}")
