"""Add rows to a Gram matrix, each with a coefficient that its online score decides.

Floats guess a window's coefficients, and the certified filter confirms the guesses in order.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.gram import Gram
from exact.core.online.window import WINDOW_ROWS, Window, leading, weighted_gram

_GUESSES = 4
_MARGIN = 2.0**-40


class Rule(Protocol):
    """Integer codes stand for coefficients. The scores that share a code form an interval."""

    # The code of the coefficient 1, which a row outside the span gets.
    one: int

    def code(self, score: mpq, position: int) -> int:
        """The definition."""

    def codes(self, scores: Floats, positions: Array) -> Array:
        """Each is the code of some score within 2⁻⁴¹ of the given one, relatively."""

    def coefficient(self, code: int) -> mpq: ...

    def floats(self, codes: Array) -> Floats:
        """The coefficients, exact unless they underflow."""


@dataclass(frozen=True)
class Stretch:
    """Nonzero rows of a block, their codes, and bounds on their scores (∞ outside the span)."""

    positions: Array
    codes: Array
    lower: Floats
    upper: Floats


def reweigh(gram: Gram, block: Block, rule: Rule) -> Iterator[Stretch]:
    """Add `block` to `gram`. Zero rows are passed over."""
    nonzero = np.flatnonzero(block.nonzero_rows())
    for start, run, new in gram.walk(block[nonzero]):
        positions = nonzero[start : start + len(run)]
        if new:
            infinite = np.full(len(run), np.inf)
            yield Stretch(positions, np.full(len(run), rule.one), infinite, infinite)
            continue
        while len(run):
            stretch = _leading_stretch(gram, run[:WINDOW_ROWS], positions[:WINDOW_ROWS], rule)
            count = len(stretch.codes)
            distinct, which = np.unique(stretch.codes, return_inverse=True)
            coefficients = [rule.coefficient(code) for code in distinct.tolist()]
            gram.add_matrix(weighted_gram(run[:count], coefficients, which))
            run, positions = run[count:], positions[count:]
            yield stretch


def _leading_stretch(gram: Gram, rows: Block, positions: Array, rule: Rule) -> Stretch:
    window = Window(gram, rows)
    codes = rule.codes(window.upper, positions)
    for _ in range(_GUESSES):
        codes, before = rule.codes(window.estimates(rule.floats(codes)), positions), codes
        if (codes == before).all():
            break
    lower, upper = window.bounds(rule.floats(codes))
    positions = positions[: len(lower)]
    least = rule.codes(lower * (1 - _MARGIN), positions)
    decided = least == rule.codes(upper * (1 + _MARGIN), positions)
    # The first row whose guess was wrong still has true bounds. Those after it do not.
    count = min(leading(decided), leading(least == codes[: len(lower)]) + 1)
    if count == 0:
        gram.exact_rows += 1
        count, least[0] = 1, rule.code(gram.exact_scores(rows[:1])[0], int(positions[0]))
    return Stretch(positions[:count], least[:count], lower[:count], upper[:count])
