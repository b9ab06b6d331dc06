"""Carries the state of a streaming algorithm through the parts, with most of them in parallel.

Only the first unfinished part knows the true state, and it runs the algorithm itself. Each later
part is summarised against that state, in a way that holds for every later state too. A part that
has no short summary waits for the next round, so each round finishes at least one part.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Protocol

import numpy as np

from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Part, Run, input_fact


class Rule(Protocol):
    """A streaming algorithm. `start` counts rows from the beginning of the stream."""

    def advance(self, state: Any, rows: Matrix, start: int) -> Any:
        """The state after these rows."""

    def summarise(self, state: Any, rows: Matrix, start: int) -> Any:
        """What `absorb` needs of these rows, or None if that would not be short."""

    def absorb(self, state: Any, summaries: list[Any]) -> list[Any]:
        """States after consecutive summarised pieces. The last is the state after all of them."""


@dataclass
class _Stream:
    first_row: int
    # The first row and the end of each piece that is left. A piece lies in one part.
    pieces: list[tuple[int, int]]
    states: list[Any]


_Job = tuple[Callable[[Any, Matrix, int], Any], Any, int]


@input_fact
def part_edges(run: Run) -> tuple[int, ...]:
    """The first row of each part, and then the number of rows."""
    return (*run.each_part(_start), run.matrix.rows)


def _start(part: Part) -> int:
    return part.start


def relay(run: Run, rule: Rule, empty: Any, edges: tuple[int, ...]) -> list[list[Any]]:
    """The states of each stream between two `edges`, from `empty` to the one after its last row."""
    streams = []
    for start, stop in pairwise(edges):
        cuts = sorted({start, stop, *(cut for cut in part_edges(run) if start < cut < stop)})
        streams.append(_Stream(start, list(pairwise(cuts)), [empty]))
    found: dict[tuple[int, int], Any] = {}
    while unfinished := [stream for stream in streams if stream.pieces]:
        jobs: dict[tuple[int, int], _Job] = {}
        for stream in unfinished:
            about = stream.states[-1], stream.first_row
            jobs[stream.pieces[0]] = (rule.advance, *about)
            # Against the empty state no summary would be short.
            for piece in stream.pieces[1:] if len(stream.states) > 1 else ():
                if found.get(piece) is None:
                    jobs[piece] = (rule.summarise, *about)
        for results in run.each_part(_do, jobs):
            found |= results
        for stream in unfinished:
            stream.states.append(found.pop(stream.pieces.pop(0)))
            summaries = []
            while stream.pieces and found.get(stream.pieces[0]) is not None:
                summaries.append(found.pop(stream.pieces.pop(0)))
            stream.states += rule.absorb(stream.states[-1], summaries) if summaries else []
    return [stream.states for stream in streams]


def _do(part: Part, jobs: dict[tuple[int, int], _Job]) -> dict[tuple[int, int], Any]:
    results = {}
    for (start, stop), (step, state, first_row) in jobs.items():
        if part.start <= start < part.start + part.matrix.rows:
            rows = part.matrix.between(start - part.start, stop - part.start)
            with np.errstate(all="ignore"):
                results[start, stop] = step(state, rows, start - first_row)
    return results
