"""The true distortion, as the largest of the parts' distortions.

The worst row of the first parts sets a bar for the others, which then need few linear programs.
"""

from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from exact.core.block import Block
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.in_parts.relay import part_edges
from proofs_checks.runs.in_parts.twins import Twin
from proofs_checks.runs.run import Part, Run


def distortion(run: Run, indices: list[int]) -> Any:
    """The parts share `lp_work`. Those that it leaves open get as much again, in this process."""
    twin, edges, kept = Twin.of(run), part_edges(run), sorted(set(indices))
    rows = run.matrix.take(kept)
    found: list[Any] = []
    share = run.limits.lp_work / (len(edges) - 1)

    def known() -> _Known:
        best = _best(found).row if found else None
        extra = [] if best is None or best in kept else [best]
        return _Known(twin, kept, extra, Block.stack([rows, run.matrix.take(extra)], rows.columns))

    parts = range(len(edges) - 1)
    for chosen in filter(None, (parts[:1], parts[1:9], parts[9:])):
        found += filter(None, run.each_part(_of_part, chosen, known(), share))
        if outside := [each for each in found if not each.spans]:
            return outside[0]
        # Against a large union every row is nearly the worst, and all parts would fail alike.
        if run.cuts and found[0].value is None:
            share = 0
    best = _best(found)
    # A part that could only tie matters too, since the first of the worst rows is reported.
    doubtful = [
        k for k, each in enumerate(found) if each.value is None and each.upper >= best.lower
    ]
    if not doubtful:
        return replace(best, value=best.lower, upper=best.lower)
    if share > 0:
        pieces = [(edges[k], run.matrix.between(edges[k], edges[k + 1])) for k in doubtful]
        return known().search(pieces, run.limits.lp_work)
    return replace(best, value=None, upper=max(found[k].upper for k in doubtful))


def _best(found: list[Any]) -> Any:
    return min(found, key=lambda each: (-each.lower, each.row))


class _Known:
    """The kept rows, and the worst row so far if that is not one of them."""

    def __init__(self, twin: Twin, kept: list[int], worst: list[int], rows: Block) -> None:
        self._twin, self._kept, self._worst, self._rows = twin, kept, worst, rows

    def search(self, pieces: list[tuple[int, Matrix]], lp_work: float) -> Any:
        """The twin's result on these rows and the pieces, with the index of the whole matrix."""
        count, early = len(self._kept), max(len(self._kept) - 1, 0)
        listed = [(self._kept[:early], Matrix.holding(self._rows[:early]))]
        others: list[tuple[Any, Matrix]] = [(range(i, i + m.rows), m) for i, m in pieces]
        if self._worst and not any(self._worst[0] in places for places, _ in others):
            others.append((self._worst, Matrix.holding(self._rows[count:])))
        listed += sorted(others, key=lambda pair: pair[0][0])
        # The twin judges by the last kept row how many rows its work must last for.
        listed.append((self._kept[early:], Matrix.holding(self._rows[early:count])))
        indices = np.concatenate([np.array(places, np.int64) for places, _ in listed])
        matrices = [matrix for _, matrix in listed if matrix.rows]
        joined = Matrix(len(indices), self._rows.columns, lambda: chain.from_iterable(matrices))
        chosen = [*range(early), len(indices) - 1][:count]
        with np.errstate(all="ignore"):
            found = self._twin.module.distortion(self._twin.rows(joined), chosen, lp_work=lp_work)
        return replace(found, row=int(indices[found.row]))


def _of_part(part: Part, chosen: range, known: _Known, lp_work: float) -> Any:
    return known.search([(part.start, part.matrix)], lp_work) if part.index in chosen else None
