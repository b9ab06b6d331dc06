"""A centre for the shell, and a width below which no centre goes.

G is the Gram matrix of the kept lifted points, and v = (c, 1). A shell about c that is thinner
than t has vᵀGv < 5|S|·(t²‖c‖² + t⁴). The largest t for which no v does so is a lower bound, and
the v that comes closest is the centre. Floats propose both, and the bound is then proved.
"""

import math

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block, Floats
from exact.core.products import congruence, gram_of, product
from exact.core.span import Span
from exact.core.vectors import padded, projected
from exact.core.whitener import float_whitener, refined_whitener

# If v's last entry is under this share of its reach, the best centre is at or near infinity.
_FAR = 2.0**-16


def best_centre(core: Block, span: Span, size: int) -> tuple[Block, mpq]:
    """`core` is G on the pivots of the offsets' `span` and the last column, and is definite."""
    transform = refined_whitener(core, 2.0**-30).exact_transform()
    centres, last = projected(padded(transform[:-1], span), span), transform[-1:]
    lengths, ones = gram_of(centres).times(5 * size), gram_of(last).times(5 * size)
    # In units of 2^shift for t², the larger of the two terms has entries near 1.
    shift = -max(_magnitude(lengths), _magnitude(ones) // 2)
    first, second = rounding.scaled_floats(lengths, shift), rounding.scaled_floats(ones, 2 * shift)
    squared, direction = _crossing(first, second)

    whitened, margin = congruence(core, transform), mpq(1, 2**24)
    while True:
        least = rounding.round_down(rounding.sqrt_down(mpq(squared) * mpq(2) ** shift), 48)
        least /= 1 + margin
        if float_whitener(whitened - lengths.times(least**2) - ones.times(least**4)) is not None:
            break
        margin *= 16

    pull = rounding.scaled_floats(last, -_magnitude(last))[0]
    pull /= np.linalg.norm(pull)
    if abs(direction @ pull) < _FAR:
        direction = direction + 2 * _FAR * pull
    column = Block(direction[:, None])
    return product(centres, column).times(1 / product(last, column).entry(0, 0)), least


def _crossing(first: Floats, second: Floats) -> tuple[float, Floats]:
    """The s at which s·first + s²·second has top eigenvalue 1, and its eigenvector."""
    s = 1.0
    for _ in range(64):
        direction = np.linalg.eigh(first + s * second)[1][:, -1]
        linear, square = direction @ first @ direction, direction @ second @ direction
        s, before = 2 / (linear + math.sqrt(linear**2 + 4 * square)), s
        if abs(s - before) <= 2.0**-48 * s:
            break
    return float(s), direction


def _magnitude(block: Block) -> int:
    return rounding.magnitude(block.largest_entry())
