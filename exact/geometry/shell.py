"""A thin spherical shell that holds every point.

Woodruff and Yasuda, Theorem "Minimum Width Spherical Shell in Polynomial Space": lift the offset
y = aᵢ − a₁ to b = (−2y, ‖y‖²), so that ⟨b, (c, 1)⟩ = ‖y − c‖² − ‖c‖², and take the ℓ∞ coreset.
The paper's second coreset, for the outer radius, is not needed.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exact.core import pairs, rounding
from exact.core.block import Block, Floats
from exact.core.gram import solve
from exact.core.pairs import Estimate, Pair
from exact.core.products import congruence, gram_of, product
from exact.core.result import Result
from exact.core.rows import MatrixLike, stream
from exact.core.span import Span
from exact.core.vectors import entries, padded, projected, squared_lengths
from exact.enclosure import Enclosure
from exact.geometry._anchored import AnchoredSketch
from exact.geometry._centre import best_centre
from exact.geometry._vectors import TINY


@dataclass(frozen=True, repr=False)
class Shell(Result):
    """Every point has inner_squared ≤ ‖a − centre‖² ≤ outer_squared.

    No shell with its centre in the points' affine hull is thinner than `least_width`. If they lie
    in a hyperplane and on no sphere, `normal` is orthogonal to it: the width tends to 0 as the
    centre leaves along it, so no centre is best. `indices` are the first and the kept points.
    """

    centre: list[mpq]
    inner_squared: mpq
    outer_squared: mpq
    least_width: mpq
    normal: list[mpq] | None
    indices: list[int]

    def width(self) -> Enclosure:
        """The outer radius less the inner."""
        radii, gap = (
            (self.inner_squared, self.outer_squared),
            self.outer_squared - self.inner_squared,
        )
        if gap == 0:
            return Enclosure(gap, gap)
        return Enclosure(
            gap / sum(map(rounding.sqrt_up, radii)), gap / sum(map(rounding.sqrt_down, radii))
        )


class ShellSketch(AnchoredSketch):
    """The streaming form of `spherical_shell`, with its guarantee.

    It holds the first point, and the coreset of the lifted offsets from it. `update(rows)` takes
    more rows, and `result()` gives what `spherical_shell` would give for all rows so far.

    Args:
        d: The number of columns.

    Example:
        >>> import exact
        >>> found = exact.ShellSketch(1).update([[1]]).update([[5]]).result()
        >>> round(float(found.centre[0]), 6)
        3.0
    """

    def __init__(self, d: int) -> None:
        super().__init__(d, extra_columns=1)

    def result(self) -> Shell:
        if self.rows_seen == 0:
            raise ValueError("a shell needs at least one point")
        gram, span = self._kept.gram.matrix.reduced(), Span(self.d)
        span.extend(gram[:-1, :-1])
        used = [*span.pivots, self.d]
        core, least, normal = gram[np.ix_(used, used)], mpq(0), None
        if self._kept.gram.rank == span.rank:
            # ‖y‖² is linear in y, so the points lie on a sphere.
            solved = solve(core[:-1, :-1], core[:-1, -1:]).times(-1)
            centre = projected(padded(solved, span), span)
        else:
            centre, least = best_centre(core, span, len(self._kept.indices))
            normal = entries(span.null[:, :1]) or None
        through_anchor = gram_of(centre).entry(0, 0)
        spread = congruence(gram, Block.stack([centre, Block.identity(1)], 1)).entry(0, 0)
        reach = rounding.round_up(rounding.sqrt_up(spread)) if spread else spread
        inner, outer = max(through_anchor - reach, mpq(0)), through_anchor + reach
        return Shell(entries(centre.T + self._anchor), inner, outer, least, normal, self._indices())

    def _image(self, offsets: Block) -> Block:
        return offsets.times(-2).beside(squared_lengths(offsets))

    def _estimate(self, offsets: Floats, error: float) -> tuple[Floats, Floats]:
        peak = max(offsets.max(), -offsets.min()) + error
        squares = self.d * (2 * peak * error + rounding.gamma(self.d + 1) * peak**2 + TINY)
        lifted = np.column_stack([-2 * offsets, np.einsum("ij,ij->i", offsets, offsets)])
        return lifted, np.append(np.full(self.d, 2 * error), squares)

    def _paired_product(self, offsets: Iterator[Pair], matrix: Floats) -> Iterator[Estimate]:
        lifted = (pairs.beside(y, pairs.squared_lengths(y)) for y in offsets)
        with np.errstate(over="ignore"):
            return pairs.products(lifted, matrix * np.append(np.full(self.d, -2), 1)[:, None])

    def _coefficients(self, matrix: Block) -> tuple[Block, Block]:
        return (matrix[:-1] + product(self._anchor.T, matrix[-1:])).times(-2), matrix[-1:]


def spherical_shell(A: MatrixLike) -> Shell:
    """In one pass, a thin spherical shell that holds every point.

    Its width is at most 5√|S| times that of any shell centred in the points' affine hull, where S
    is the ℓ∞ coreset of the points lifted to a paraboloid (Theorem 1.13).

    Args:
        A: The matrix, or its rows one after another.

    Returns:
        A `Shell`, with its `centre`, `inner_squared` and `outer_squared`, the `least_width` that no
        such shell beats, and the kept `indices`. `normal` is None unless the points lie in a
        hyperplane and on no sphere. Its `width()` encloses the difference of the radii.

    Example:
        >>> import exact
        >>> found = exact.spherical_shell([[3, 4], [5, 0], [-4, 3], [0, -5]])
        >>> round(float(found.outer_squared), 6)
        25.0
    """
    columns, parts = stream(A)
    return ShellSketch(columns).update(parts).result()
