"""The sum of the online leverage scores, which as a fraction has millions of digits.

Woodruff and Yasuda, Theorem "Sum of Online Leverage Scores".
"""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass, replace

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.lazy_gram import NARROW
from exact.core.online.tally import Tally
from exact.core.result import Result
from exact.core.rounding import scaled_floats
from exact.core.rows import MatrixLike, block_rows, blocks, checked_columns, stream
from exact.core.state import State, block_from, gram_from


@dataclass(frozen=True, repr=False)
class LeverageSum(Result):
    """It is proved that lower ≤ Στᵢ ≤ upper. `exact_rows` rows needed exact arithmetic."""

    lower: mpq
    upper: mpq
    exact_rows: int


class OnlineLeverageSum:
    """The streaming form of `online_leverage_sum`. It holds a Gram matrix and one block of rows.

    How the rows are cut into batches does not change the result. There is no `merge`, since a
    row's score depends on all the rows before it.

    Args:
        d: The number of columns.
        relative_width: The result has upper − lower ≤ relative_width · lower. It is under 1, and 0
            asks for the exact fraction, which on real data has millions of digits.

    Returns:
        `result()` gives a `LeverageSum`, with `lower`, `upper` and `exact_rows`.

    Example:
        >>> import exact
        >>> running = exact.OnlineLeverageSum(2, relative_width=0)
        >>> print(running.update([[3, 4], [3, 4]]).update([3, 4]).result().lower)
        5/2
    """

    def __init__(self, d: int, *, relative_width: float = 1e-6) -> None:
        if not 0 <= relative_width < 1:
            raise ValueError(f"relative_width must be in [0, 1), not {relative_width}")
        self.d = checked_columns(d)
        self._tally = Tally(Gram(self.d), float(relative_width))
        # Rows are counted in blocks of one size, so that the caller's cuts change no rounding.
        self._waiting: list[Block] = []
        self._waiting_rows = 0

    def update(self, rows: MatrixLike) -> OnlineLeverageSum:
        """Take in one more row, or a matrix of them."""
        size = _rows_counted_at_once(self.d)
        for block in blocks(rows, self.d):
            room = size - self._waiting_rows
            if len(block) >= room:
                self._count(self._tally, [*self._waiting, block[:room]])
                self._waiting, self._waiting_rows, block = [], 0, block[room:]
            self._waiting.append(block.copy())
            self._waiting_rows += len(block)
        return self

    def result(self) -> LeverageSum:
        """The sum over the rows so far."""
        gram = copy.copy(self._tally.gram)
        gram.span = copy.copy(gram.span)
        tally = replace(self._tally, gram=gram)
        self._count(tally, self._waiting)
        return LeverageSum(*tally.total(), gram.exact_rows)

    def to_state(self) -> State:
        tally = self._tally
        return {
            "d": self.d,
            "gram": tally.gram.matrix.fractions(),
            "exact_rows": tally.gram.exact_rows,
            "waiting": Block.stack(self._waiting, self.d).fractions(),
        } | {name: getattr(tally, name) for name in _TALLY_FIELDS}

    @classmethod
    def from_state(cls, state: State) -> OnlineLeverageSum:
        restored = cls(state["d"], relative_width=state["relative_width"])
        gram = gram_from(state["gram"], restored.d)
        gram.exact_rows = state["exact_rows"]
        restored._tally = Tally(gram, **{name: state[name] for name in _TALLY_FIELDS})
        return restored.update(block_from(state["waiting"], restored.d))

    def _count(self, tally: Tally, parts: list[Block]) -> None:
        tally.gram.forget_history()
        for block in blocks(_in_one_form(Block.stack(parts, self.d)), self.d):
            tally.add(block)


_TALLY_FIELDS = ("relative_width", "rows", "new_rows", "lower", "upper", "anchor", "pending")


def _rows_counted_at_once(columns: int) -> int:
    """The exact Gram matrix is brought up to date between them, which is dear if it is wide."""
    return block_rows(columns) if columns <= NARROW else 4096


def _in_one_form(block: Block) -> Block:
    """The same numbers are held, and so rounded, alike, however they were handed in."""
    block = block.narrowed()
    if block.holds_floats:
        return block
    block = block.reduced()
    if block.denominator.bit_count() == 1 and (block.denominator > 1 or block.holds_objects):
        floats = Block(scaled_floats(block, 0))
        if floats.peak < math.inf and not (floats - block).nonzero_rows().any():
            return floats
    return block


def online_leverage_sum(A: MatrixLike, *, relative_width: float = 1e-6) -> LeverageSum:
    """A proved enclosure of the sum of the scores that `online_leverage` gives.

    For an n × d matrix of integers of size at most M and of rank r, the sum is at most
    r + r·log₂(n·M²). That is the paper's O(d log n).

    Args:
        A: The matrix, such as nested lists, an array or an iterator of rows. It is read once.
        relative_width: The result has upper − lower ≤ relative_width · lower. It is under 1, and 0
            asks for the exact fraction, which on real data has millions of digits.

    Returns:
        A `LeverageSum`. The sum lies between the fractions `lower` and `upper`. `exact_rows` counts
        the rows whose scores were computed as fractions, and not bounded in floats.

    Example:
        >>> import exact
        >>> total = exact.online_leverage_sum([[3, 4]] * 1000)
        >>> print(f"{float(total.lower):.4f} {float(total.upper):.4f}")
        8.4845 8.4845
    """
    columns, parts = stream(A)
    return OnlineLeverageSum(columns, relative_width=relative_width).update(parts).result()
