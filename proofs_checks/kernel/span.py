"""The span of independent rows, and the test of whether other rows lie in it."""

import numpy as np

from proofs_checks.kernel.floats import Array, Refusal
from proofs_checks.kernel.matrices import Exact, shortest


class Span:
    """`pivots` is a hint: columns on which `rows` are invertible."""

    def __init__(self, rows: Exact, pivots: list[int]) -> None:
        self.rows, self.pivots, self.rank = rows, pivots, len(rows)
        if len(pivots) != self.rank or not set(pivots) <= set(range(rows.width)):
            raise Refusal("the pivots are not one column for each row of the basis")
        self.square = rows.columns(pivots)
        if self.square.flint().rank() < self.rank:
            raise Refusal("the basis is not independent on its pivots")
        # For each k from `_first` on, the columns from k − `_first` on are a basis of the
        # directions that the first k rows kill.
        self._first, self._directions = rows.width, rows[:0].T

    def outside(self, rows: Exact, leading: Array | None = None) -> Array:
        """The positions of the rows outside the span.

        With `leading`, which must not fall, row i is held to the first leading[i] basis rows.
        """
        leading = np.full(len(rows), self.rank) if leading is None else leading
        if len(rows) == 0 or leading[0] == rows.width:
            return np.zeros(0, np.intp)
        # A solve serves one row or one direction. The rows before the cut get their own.
        new_directions = np.where(leading < self._first, rows.width - leading, 0)
        cut = int(np.argmin(np.append(new_directions, 0) + np.arange(len(rows) + 1)))
        early = self._by_coordinates(rows[:cut], leading[:cut]) if cut else ()
        late = self._by_directions(rows[cut:], leading[cut:]) if cut < len(rows) else ()
        return np.flatnonzero(np.append(early, late))

    def fit(self, rows: Exact) -> tuple[Exact, Exact]:
        """The combinations of the basis that match `rows` on the pivots, and what they leave."""
        weights = self.square.T.solve(rows.columns(self.pivots).T).T
        return weights, rows + -(weights @ self.rows)

    def _by_coordinates(self, rows: Exact, leading: Array) -> Array:
        weights, left_over = self.fit(rows)
        too_late = weights.nonzero() & (np.arange(self.rank) >= leading[:, None])
        return np.asarray(too_late.any(axis=1) | left_over.nonzero().any(axis=1))

    def _by_directions(self, rows: Exact, leading: Array) -> Array:
        if leading[0] < self._first:
            self._first, self._directions = int(leading[0]), self._staircase(int(leading[0]))
        directions = self._directions.T[leading[0] - self._first :].T
        # Sparse directions, such as those of empty columns, need few of the coordinates.
        used = np.flatnonzero(directions.nonzero().any(axis=1)).tolist()
        rows, directions = rows.columns(used), directions[used]
        if len(rows) > 4 * len(used) and not (rows.gram() @ directions).nonzero().any():
            return np.zeros(len(rows), bool)
        binding = np.arange(leading[0], self.rows.width) >= leading[:, None]
        return np.asarray(((rows @ directions).nonzero() & binding).any(axis=1))

    def _staircase(self, first: int) -> Exact:
        """Each later basis row sets aside one direction that it does not kill."""
        found, width = self.rows[:first].flint().nullspace()[0], self.rows.width
        vectors = [[int(found[i, k]) for i in range(width)] for k in range(width - first)]
        null = shortest(np.array(vectors, object))[0]
        for step, row in enumerate(self.rows[first:].integers()[0]):
            heights = null[step:] @ row
            live = np.flatnonzero(heights)
            chosen, others = step + live[0], step + live[1:]
            scaled = null[others] * heights[live[0]]
            null[others] = shortest(scaled - np.outer(heights[live[1:]], null[chosen]))[0]
            null[[step, chosen]] = null[[chosen, step]]
        return Exact.of(null).T
