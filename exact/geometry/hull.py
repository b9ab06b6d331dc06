"""The symmetric convex hull conv(±A), and its support function, the directional height.

Woodruff and Yasuda, Theorem "Streaming Convex Hulls in Polynomial Space": for the ℓ∞ coreset S,
conv(±A_S) ⊆ conv(±A) ⊆ √|S|·conv(±A_S).
"""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream, vector
from exact.core.vectors import entries
from exact.enclosure import Enclosure
from exact.geometry._gauge import escape, gauge
from exact.geometry._sketch import CoresetSketch
from exact.geometry._vectors import heights_of, length_up


@dataclass(frozen=True, repr=False)
class Membership(Result):
    """The point lies in t·conv(±A_S) just when t ≥ `gauge`; None means for no t.

    It is Σ weights[j]·A[indices[j]], and the weights' magnitudes sum to `gauge`. Its height
    along `direction` is `gauge`, and no kept row's is over 1. Without a gauge, its height is
    positive and every row's is 0. A point `in_hull` (t = 1) is in conv(±A), and a point that
    is not `in_fold` (t = √|S|) is not.
    """

    in_hull: bool
    in_fold: bool
    gauge: mpq | None
    indices: list[int]
    weights: list[mpq]
    direction: list[mpq]


@dataclass(frozen=True, repr=False)
class Hull(Result):
    """The kept rows. Their symmetric hull, enlarged by √factor_squared, holds every row."""

    indices: list[int]
    rows: list[list[mpq]]
    factor_squared: int

    def height(self, x: Any) -> Enclosure:
        """Bounds on max|⟨aᵢ, x⟩| over all rows. `lower` is that of the kept ones."""
        heights = heights_of(self.rows, x)
        return Enclosure(max(map(abs, heights), default=mpq(0)), length_up(heights))

    def membership(self, point: Any) -> Membership:
        columns = len(self.rows[0]) if self.rows else len(point)
        rows, target = Block.of_fractions(self.rows, columns), vector(point, columns, "the point")
        gram = Gram.of([rows], columns)
        if (direction := escape(gram, target)) is not None:
            return Membership(False, False, None, [], [], direction)
        found = gauge(rows, gram, target)
        return Membership(
            found.value <= 1,
            found.value**2 <= self.factor_squared,
            found.value,
            [self.indices[position] for position in found.weights],
            list(found.weights.values()),
            entries(found.direction),
        )


class HullSketch(CoresetSketch):
    """The streaming form of `hull_coreset`, with its guarantee.

    It holds the ℓ∞ coreset. `update(rows)` takes more rows, and `result()` gives what
    `hull_coreset` would give for all rows so far. `merge(other)` appends the sketch of the rows
    that follow.

    Args:
        d: The number of columns.

    Example:
        >>> import exact
        >>> exact.HullSketch(1).update([[2], [1]]).update([[3]]).result().indices
        [0, 2]
    """

    def result(self) -> Hull:
        indices = list(self._kept.indices)
        return Hull(indices, self._kept.rows().fractions(), len(indices))


def hull_coreset(A: MatrixLike) -> Hull:
    """In one pass, a few rows S whose symmetric hull stands for that of all rows.

    conv(±A_S) ⊆ conv(±A) ⊆ √|S|·conv(±A_S), and S is the ℓ∞ coreset (Theorem 1.9).

    Args:
        A: The matrix, or its rows one after another.

    Returns:
        A `Hull`, with the kept `indices` and `rows`, and `factor_squared` = |S|. Its `height(x)`
        encloses max|⟨aᵢ, x⟩|, and its `membership(point)` places a point.

    Example:
        >>> import exact
        >>> hull = exact.hull_coreset([[3, 0], [0, 3], [2, 2]])
        >>> hull.indices, hull.membership([1, 1]).in_hull
        ([0, 1], True)
    """
    columns, parts = stream(A)
    return HullSketch(columns).update(parts).result()
