"""The one-pass deterministic ℓp sketch, for p > 2.

Woodruff and Yasuda, Algorithm "Streaming ℓp Subspace Sketch". A stream's length is unknown, so
the score of row i is held above 1/(i + 1)² in place of 1/n. Zero rows get the weight 0.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.kept import check_mergeable
from exact.core.online.reweighting import reweigh
from exact.core.products import congruence
from exact.core.result import Result
from exact.core.rows import MatrixLike, blocks, checked_columns, stream, vector
from exact.core.state import State, gram_from
from exact.lp._levels import Levels, checked_p, mass_power


@dataclass(frozen=True, repr=False)
class LpForm(Result):
    """Q = Σ wᵢ²aᵢaᵢᵀ, with ‖Ax‖_p ≤ √(xᵀQx) ≤ distortion·‖Ax‖_p for all x.

    `level_counts[k]` rows have the weight 2⁻ᵏ. `distortion` is T^(1/2−1/p) rounded up, where
    T = Σ wᵢ^(2p/(p−2)).
    """

    matrix: list[list[mpq]]
    distortion: mpq
    level_counts: list[int]

    def query_squared(self, x: Any) -> mpq:
        """xᵀQx."""
        form = Block.of_fractions(self.matrix, len(self.matrix))
        return congruence(form, vector(x, form.columns, "x").T).entry(0, 0)


class LpSketch:
    """The streaming form of `lp_sketch`, with its guarantee.

    It holds Q, and a count of the rows at each weight.

    Args:
        d: The number of columns.
        p: A number above 2, up to 1000.

    Returns:
        An empty sketch. `update(rows)` feeds it, `merge(other)` appends a sketch of later rows, and
        `result()` is what `lp_sketch` gives.

    Example:
        >>> from exact import LpSketch
        >>> LpSketch(1, 4).update([[4], [1]]).result().level_counts
        [1, 1]
    """

    def __init__(self, d: int, p: Any) -> None:
        self.d, self.p = checked_columns(d), checked_p(p)
        self.rows_seen = 0
        self._gram = Gram(self.d)
        self._counts: Counter[int] = Counter()

    def update(self, rows: MatrixLike) -> LpSketch:
        for block in blocks(rows, self.d):
            self._take(block)
        return self

    def merge(self, other: LpSketch) -> LpSketch:
        """Become a sketch of both streams. Q and T add."""
        check_mergeable(self, other, "d", "p")
        self._gram.add_matrix(other._gram.matrix)
        self._counts = self._counts + other._counts
        self.rows_seen += other.rows_seen
        return self

    def result(self) -> LpForm:
        distortion = self._mass_power(mpq(1, 2) - 1 / self.p)
        return LpForm(self._gram.matrix.fractions(), distortion, self._level_counts())

    def to_state(self) -> State:
        return {
            "d": self.d,
            "p": self.p,
            "rows_seen": self.rows_seen,
            "gram": self._gram.matrix.fractions(),
            "level_counts": self._level_counts(),
        }

    @classmethod
    def from_state(cls, state: State) -> LpSketch:
        restored = cls(state["d"], state["p"])
        restored.rows_seen = state["rows_seen"]
        restored._gram = gram_from(state["gram"], restored.d)
        restored._counts = +Counter(dict(enumerate(state["level_counts"])))
        return restored

    def _take(self, block: Block) -> Array:
        """Each row's level, or −1 for a zero row."""
        levels = np.full(len(block), -1)
        for stretch in reweigh(self._gram, block, Levels(self.p, self.rows_seen)):
            levels[stretch.positions] = stretch.codes
        self._counts.update(levels[levels >= 0].tolist())
        self.rows_seen += len(block)
        return levels

    def _mass_power(self, exponent: mpq) -> mpq:
        return mass_power(self._counts, self.p, exponent)

    def _level_counts(self) -> list[int]:
        return [self._counts[level] for level in range(max(self._counts, default=-1) + 1)]


def lp_sketch(A: MatrixLike, p: Any) -> LpForm:
    """A d × d form Q whose root follows ‖Ax‖_p, in one pass and without chance.

    ‖Ax‖_p ≤ √(xᵀQx) ≤ distortion·‖Ax‖_p for all x, and the distortion is O((d log n)^(1/2−1/p)).

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 2, up to 1000.

    Returns:
        The `matrix` Q, the `distortion`, and `level_counts`, whose entry k counts the rows of
        weight 2⁻ᵏ. `query_squared(x)` gives xᵀQx.

    Example:
        >>> from exact import lp_sketch
        >>> round(float(lp_sketch([[3, 4]], 4).query_squared([1, 1])), 6)
        49.0
    """
    columns, parts = stream(A)
    return LpSketch(columns, p).update(parts).result()


def lp_sketch_weights(A: MatrixLike, p: Any) -> list[mpq]:
    """The weight that `lp_sketch` gives each row, which the sketch does not store.

    Q is the sum of w²·aaᵀ, and the weights certify its bounds.

    Args:
        A: The matrix, or its rows in batches.
        p: A number above 2, up to 1000.

    Returns:
        A power of 2 for each row, and 0 for a zero row.

    Example:
        >>> from exact import lp_sketch_weights
        >>> [float(w) for w in lp_sketch_weights([[4], [1], [0]], 4)]
        [1.0, 0.5, 0.0]
    """
    columns, parts = stream(A)
    sketch = LpSketch(columns, p)
    levels = [level for block in parts for level in sketch._take(block).tolist()]
    weights = {level: mpq(1, 2**level) if level >= 0 else mpq(0) for level in set(levels)}
    return [weights[level] for level in levels]
