"""Natural rules that give no ℓ∞ coreset, and a stream that shows it.

Woodruff and Yasuda, "Techniques for Online ℓ∞ Subspace Sketch", paragraph "Strawman Solutions".
`by_rank` adds the repair that the paper considers: also keep each row that raises the rank.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.result import Result
from numeric.core.rows import Floats, MatrixLike, finite, real, stream
from numeric.geometry._angles import Spread
from numeric.geometry._kept import State, rows_for
from numeric.geometry._sketch import Sketch, whole_number


@dataclass(frozen=True, repr=False, eq=False)
class Selection(Result):
    """The rows that a rule holds at the end. Nothing is promised of them."""

    indices: list[int]
    rows: Floats


class AngleStrawman(Sketch):
    """The streaming form of `angle_strawman`, which has no guarantee.

    It holds the kept rows. `update(rows)` takes more rows, and `result()` gives what
    `angle_strawman` would give for all rows so far.

    Args:
        d: The number of columns.
        cosine: The threshold, over 0 and at most 1. None means 1/(2d).
        by_rank: Whether to keep each row that raises the rank, too.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.AngleStrawman(2, by_rank=True).update([[1, 0], [100, 1]]).result().indices
        [0, 1]
    """

    _SETTINGS = ("cosine", "by_rank", "tolerance")

    def __init__(
        self, d: int, cosine: Any = None, by_rank: bool = False, *, tolerance: float = TOLERANCE
    ) -> None:
        super().__init__(d)
        self.cosine = 1 / (2 * self.d) if cosine is None else real(cosine)
        if not 0 < self.cosine <= 1:
            raise ValueError(f"cosine must be over 0 and at most 1, not {cosine}")
        self.by_rank, self.tolerance = bool(by_rank), tolerance
        self._spread, self._span = Spread(self.d, self.cosine**2), Factor(self.d, tolerance)

    def result(self) -> Selection:
        return Selection(list(self._spread.indices), self._spread.rows.copy())

    def _take(self, block: Floats) -> None:
        for start, run, new in self._span.walk(block) if self.by_rank else [(0, block, False)]:
            take = self._spread.add if new else self._spread.offer
            take(run, self.rows_seen + start)

    def _held(self) -> State:
        return self._spread.to_state()

    def _restore(self, state: State) -> None:
        self._spread.restore(state)
        self._span.add(self._spread.rows)


class DirectionStrawman(Sketch):
    """The streaming form of `direction_strawman`, which has no guarantee.

    It holds the leading rows. `update(rows)` takes more rows, and `result()` gives what
    `direction_strawman` would give for all rows so far.

    Args:
        d: The number of columns.
        count: The number of directions. None means 4d.
        by_rank: Whether to keep each row that raises the rank, too.
        seed: The seed of the draws, which both twins share.
        tolerance: The rank tolerance, as in `rank`.

    Example:
        >>> import numeric
        >>> numeric.DirectionStrawman(1).update([[1], [-5]]).update([[7]]).result().indices
        [2]
    """

    _SETTINGS = ("count", "by_rank", "seed", "tolerance")

    def __init__(
        self,
        d: int,
        count: int | None = None,
        by_rank: bool = False,
        seed: int = 0,
        *,
        tolerance: float = TOLERANCE,
    ) -> None:
        super().__init__(d)
        self.count = 4 * self.d if count is None else whole_number("count", count, 1)
        self.by_rank, self.seed = bool(by_rank), whole_number("seed", seed, 0)
        self.tolerance = tolerance
        self._directions = np.random.default_rng(seed).standard_normal((self.d, self.count))
        self._span = Factor(self.d, tolerance)
        self._indices: list[int] = []
        self._spanning: list[int] = []
        self._rows: Floats = np.empty((0, self.d))

    def result(self) -> Selection:
        return Selection(list(self._indices), self._rows.copy())

    def _take(self, block: Floats) -> None:
        if self.by_rank:
            self._spanning += [self.rows_seen + i for i, _, new in self._span.walk(block) if new]
        # The held rows stand first and compete again, so the earliest row wins a tie.
        indices = np.append(self._indices, self.rows_seen + np.arange(len(block))).astype(np.int64)
        rows = np.concatenate([self._rows, block])
        heights = np.abs(self._directions.T @ rows.T)
        leaders = heights.argmax(axis=1)
        finite(heights[np.arange(self.count), leaders], "a height")
        stay = np.union1d(leaders, np.flatnonzero(np.isin(indices, self._spanning)))
        self._indices, self._rows = indices[stay].tolist(), rows[stay]

    def _held(self) -> State:
        held = {"indices": list(self._indices), "rows": self._rows.tolist()}
        return held | {"spanning": list(self._spanning), "span": self._span.to_state()}

    def _restore(self, state: State) -> None:
        self._indices, self._spanning = list(state["indices"]), list(state["spanning"])
        self._rows = rows_for(self._indices, state["rows"], self.d)
        self._span = Factor.from_state(state["span"], self.d)


def angle_strawman(
    A: MatrixLike, cosine: Any = None, by_rank: bool = False, *, tolerance: float = TOLERANCE
) -> Selection:
    """The rows whose |cosine| with every row kept before is under a threshold.

    This natural rule has no guarantee: `strawman_stream` defeats it.

    Args:
        A: The matrix, or its rows one after another.
        cosine: The threshold, over 0 and at most 1. None means 1/(2d).
        by_rank: Whether to keep each row that raises the rank, too.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `Selection`, with the kept `indices` and `rows`.

    Example:
        >>> import numeric
        >>> numeric.angle_strawman([[1, 0], [100, 1], [0, 1]]).indices
        [0, 2]
    """
    columns, parts = stream(A)
    return AngleStrawman(columns, cosine, by_rank, tolerance=tolerance)._read(parts).result()


def direction_strawman(
    A: MatrixLike,
    count: int | None = None,
    by_rank: bool = False,
    seed: int = 0,
    *,
    tolerance: float = TOLERANCE,
) -> Selection:
    """The first highest row along each of some Gaussian directions.

    This natural rule has no guarantee: `strawman_stream` defeats it.

    Args:
        A: The matrix, or its rows one after another.
        count: The number of directions. None means 4d.
        by_rank: Whether to keep each row that raises the rank, too.
        seed: The seed of the draws, which both twins share.
        tolerance: The rank tolerance, as in `rank`.

    Returns:
        A `Selection`, with the kept `indices` and `rows`.

    Example:
        >>> import numeric
        >>> numeric.direction_strawman([[1], [-5], [3]]).indices
        [1]
    """
    columns, parts = stream(A)
    sketch = DirectionStrawman(columns, count, by_rank, seed, tolerance=tolerance)
    return sketch._read(parts).result()


def strawman_stream(growth: int = 2**14) -> Floats:
    """Four points in the plane, in which a tiny second coordinate appears and then grows.

    Both simple rules miss that coordinate. With `by_rank` they miss its growth, and their
    distortion is at least `growth`.

    Args:
        growth: The factor by which the coordinate grows, from 2 up.

    Returns:
        The four rows.

    Example:
        >>> import numeric
        >>> [float(row[1]) for row in numeric.strawman_stream(growth=4)]
        [0.0, 0.0, 0.0625, 0.25]
    """
    step = 1 / whole_number("growth", growth, 2)
    return np.array([[1, 0], [-1, 0], [0.5, step**2], [0.5, step]])
