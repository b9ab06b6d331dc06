"""The coreset by screening: a row that scores under 1 against some of the kept rows is dropped.

That is sound, since the Gram matrix of the kept rows only grows, and so scores only fall.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any

import numpy as np

from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.online import greedy
from exact.core.state import State, block_from
from numeric.core.factor import Factor
from proofs_checks.inputs.matrix import Matrix, nearest_floats
from proofs_checks.runs.in_parts.relay import relay
from proofs_checks.runs.in_parts.twins import Twin
from proofs_checks.runs.run import Run, input_fact

# A part with more suspects than this is screened again once more rows are kept.
_MOST_SUSPECTS = 4096
# Rounding differs a little with the shape of a product, so the screen leaves near ties alone.
_FLOAT_BAR = 1 - 2.0**-20


@dataclass(frozen=True)
class _Screening(Twin):
    """The state is that of the twin's `LinfCoreset`, with the indices of the whole stream."""

    def advance(self, state: State, rows: Matrix, start: int) -> State:
        return self._updated(state, rows, np.arange(start, start + rows.rows))

    def summarise(self, state: State, rows: Matrix, start: int) -> list[tuple[Array, Block]] | None:
        may_be_kept = _exact_screen(state) if self.is_exact else _float_screen(state)
        suspects, count = [], 0
        for first, block in rows.positioned():
            if len(places := may_be_kept(block)):
                suspects.append((start + first + places, block[places]))
            if (count := count + len(places)) > _MOST_SUSPECTS:
                return None
        return suspects

    def absorb(self, state: State, summaries: list[list[tuple[Array, Block]]]) -> list[State]:
        if suspects := [each for summary in summaries for each in summary]:
            indices = np.concatenate([places for places, _ in suspects])
            rows = Block.stack([block for _, block in suspects], state["d"])
            state = self._updated(state, Matrix.holding(rows), indices)
        return [state]

    def _updated(self, state: State, rows: Matrix, indices: Array) -> State:
        sketch = self.module.LinfCoreset.from_state(state | {"rows_seen": 0})
        after: State = sketch.update(self.rows(rows)).to_state()
        new = indices[after["indices"][len(state["indices"]) :]].tolist()
        return after | {"indices": state["indices"] + new}


def _exact_screen(state: State) -> Callable[[Block], Array]:
    gram = Gram.of([block_from(state["rows"], state["d"])], state["d"])
    return partial(greedy.may_be_kept, gram)


def _float_screen(state: State) -> Callable[[Block], Array]:
    factor = Factor.from_state(state["factor"], state["d"])

    def screen(block: Block) -> Array:
        rows = nearest_floats(block)
        return np.flatnonzero(factor.outside(rows) | ~(factor.scores(rows) < _FLOAT_BAR))

    return screen


@input_fact
def union(run: Run, edges: tuple[int, ...]) -> Any:
    """The union of the coresets of the streams between two `edges`."""
    kind, rule = run.twin.LinfCoreset, _Screening(Twin.of(run).is_exact)
    ends = [each[-1] for each in relay(run, rule, kind(run.matrix.columns).to_state(), edges)]
    sketches = [
        kind.from_state(state | {"rows_seen": stop - start})
        for state, start, stop in zip(ends, edges, edges[1:], strict=False)
    ]
    return reduce(lambda left, right: left.merge(right), sketches).result()


@input_fact
def survivors(run: Run) -> tuple[list[int], Run]:
    """The rows that the rule keeps of the unbroken stream, and a run on those alone.

    A dropped row leaves no trace, so any form of the rule does on them what it does on all rows.
    """
    indices = union(run, (0, run.matrix.rows)).indices or [0]
    kept = Matrix.holding(run.matrix.take(indices))
    return indices, Run(kept, run.parameters, run.limits, run.twin)


def on_survivors(whole: Callable[[Run], Any]) -> Callable[[Run], Any]:
    def call(run: Run) -> Any:
        indices, short = survivors(run)
        found = whole(short)
        if hasattr(found, "indices"):
            return replace(found, indices=[indices[position] for position in found.indices])
        return found

    return call
