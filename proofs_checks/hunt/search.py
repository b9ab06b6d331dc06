"""Climbing from fresh matrices towards a higher ratio, and shrinking what fails on the way."""

import math
import time
from collections import Counter
from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from random import Random

from gmpy2 import mpq

from proofs_checks.hunt.draws import fresh
from proofs_checks.hunt.judges import Status, Trial
from proofs_checks.hunt.moves import moved
from proofs_checks.hunt.shrink import shrink
from proofs_checks.hunt.space import Region
from proofs_checks.stored.rows import Rows, complexity

_OPENING = 100  # fresh matrices of all shapes, before any climb
_STARTS = 12  # fresh matrices, of which the best is climbed
_PATIENCE = 25  # moves without a gain, after which a climb ends
_GAIN = 1e-3
_TRIES_SHORTER, _TRIES_ALIKE = 1000, 400  # after a find, for fewer rows and for smaller entries
_SEARCH_SHARE = 0.85  # of the time; the rest is kept for shrinking
_SHRINK_CALLS = 600
_RATIO_KEPT = 1 - mpq(1, 10**4)  # by a tight case while it shrinks
_FINDS = (Status.FAILS, Status.CRASHES)


@dataclass(frozen=True)
class Specimen:
    rows: Rows
    trial: Trial


@dataclass
class Search:
    """The matrices tried depend on `draw` alone; the clock only decides how many there are."""

    judge: Callable[[Rows], Trial]
    region: Region
    admits: Callable[[Rows], bool]
    draw: Random
    seconds: float
    tries: float
    wild: bool
    # The distinct matrices judged, by their status.
    tally: Counter[Status] = field(default_factory=Counter)
    highest: Specimen | None = None
    failure: Specimen | None = None
    last: Trial | None = None
    _judged: dict[int, tuple[Status, float]] = field(default_factory=dict)
    _spent: int = 0
    _start: float = field(default_factory=time.monotonic)

    def explore(self, *, until_attained: bool = False) -> None:
        """Search until the budget ends, or no simpler failure turns up."""
        improved = self._climb(self.region, math.inf, until_attained)
        while improved and not until_attained:
            assert self.failure is not None
            n, d = len(self.failure.rows), len(self.failure.rows[0])
            rows, columns = self.region.rows, self.region.columns
            shorter = replace(self.region, rows=range(rows.start, n))
            alike = replace(self.region, rows=range(n, n + 1), columns=range(columns.start, d + 1))
            improved = n > rows.start and self._climb(shorter, _TRIES_SHORTER)
            improved = improved or self._climb(alike, _TRIES_ALIKE)

    def _climb(self, region: Region, tries: float, until_attained: bool = False) -> bool:
        """Whether a failure turned up that is simpler than the one in hand."""
        before, limit = self.failure, min(self.tries, self._spent + tries)
        proposals = _proposals(self.draw, region, self.wild)
        rows = next(proposals)
        # At least one try, so that no budget is too small to give an answer.
        while self._spent == 0 or (self._spent < limit and self._left(_SEARCH_SHARE) > 0):
            score = self._score(rows)
            if self.failure is not before or (until_attained and score >= 1):
                break
            rows = proposals.send(score)
        return self.failure is not before

    def shrunk_highest(self) -> Specimen | None:
        if self.highest is None:
            return None
        floor = self.highest.trial.ratio
        assert floor is not None
        floor *= 1 if floor >= 1 else _RATIO_KEPT
        return self._shrunk(
            self.highest, lambda trial: trial.status == Status.HOLDS and (trial.ratio or 0) >= floor
        )

    def _score(self, rows: Rows) -> float:
        self._spent += 1
        if (known := self._judged.get(_key(rows))) is not None:
            return known[1]
        if (trial := self._trial(rows)) is None:
            return -math.inf
        if trial.status in _FINDS:
            self._take_failure(Specimen(rows, trial))
        if trial.status != Status.HOLDS:
            return -math.inf
        if trial.score > (self.highest.trial.score if self.highest else -math.inf):
            self.highest = Specimen(rows, trial)
        return trial.score

    def _trial(self, rows: Rows) -> Trial | None:
        if rows not in self.region or not self.admits(rows):
            return None
        self.last = trial = self.judge(rows)
        self.tally[trial.status] += _key(rows) not in self._judged
        score = trial.score if trial.status == Status.HOLDS else -math.inf
        self._judged[_key(rows)] = trial.status, score
        return trial

    def _take_failure(self, found: Specimen) -> None:
        def alike(trial: Trial) -> bool:
            return (trial.status, type(trial.error)) == (
                found.trial.status,
                type(found.trial.error),
            )

        before, small = self.failure, self._shrunk(found, alike)
        self.failure = min(before or small, small, key=_preference)

    def _shrunk(self, specimen: Specimen, wanted: Callable[[Trial], bool]) -> Specimen:
        kept = [specimen]

        def still(rows: Rows) -> bool:
            self._spent += 1
            known = self._judged.get(_key(rows))
            if known is not None and known[0] != specimen.trial.status:
                return False
            if (trial := self._trial(rows)) is None:
                return False
            # Shrinking a tight case can break the bound, and that must not go unreported.
            if self.failure is None and trial.status in _FINDS:
                self.failure = Specimen(rows, trial)
            if taken := wanted(trial):
                kept.append(Specimen(rows, trial))
            return taken

        shrink(specimen.rows, still, calls=_SHRINK_CALLS, seconds=self._left(1))
        return kept[-1]

    def _left(self, share: float) -> float:
        return self._start + share * self.seconds - time.monotonic()


def _key(rows: Rows) -> int:
    """Through the text, since the hashes of −1 and −2 are equal."""
    return hash(repr(rows))


def _preference(specimen: Specimen) -> tuple[int, ...]:
    return specimen.trial.status != Status.FAILS, *complexity(specimen.rows)


def _proposals(draw: Random, region: Region, wild: bool) -> Generator[Rows, float, None]:
    """Is sent the score of each matrix that it yields.

    A climb keeps its shape, or it would slide to a tiny matrix that attains the bound trivially.
    """
    summits: dict[tuple[int, int], tuple[float, Rows]] = {}

    def note(height: float, rows: Rows) -> None:
        shape = len(rows), len(rows[0])
        if height > summits.get(shape, (-math.inf, rows))[0]:
            summits[shape] = height, rows

    # Breadth comes first, since a slow claim may get no more tries than these.
    for _ in range(_OPENING):
        rows = region.fitted(fresh(draw, *region.shape(draw), wild=wild))
        note((yield rows), rows)
    while True:
        starts = []
        shape = region.shape(draw)
        for _ in range(_STARTS):
            rows = region.fitted(fresh(draw, *shape, wild=wild))
            starts.append(((yield rows), rows))
        height, best = max(starts, key=lambda start: start[0])
        if summits and draw.random() < 0.5:
            rivals = draw.choices(list(summits.values()), k=1 + len(summits) // 2)
            height, best = max(rivals, key=lambda rival: rival[0])
        stale = 0 if height > -math.inf else _PATIENCE
        while stale < _PATIENCE:
            rows = region.fitted(moved(draw, best))
            score = yield rows
            stale = 0 if score > height * (1 + _GAIN) else stale + 1
            if score >= height:
                height, best = score, rows
        note(height, best)
