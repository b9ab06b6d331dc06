"""Proved bounds on the largest eigenvalue of a symmetric pencil."""

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block
from exact.core.products import congruence
from exact.core.whitener import float_whitener, refined_whitener


def largest_eigenvalue(top: Block, bottom: Block) -> tuple[mpq, mpq]:
    """Bounds on max xᵀ·top·x / xᵀ·bottom·x, for nonzero semidefinite `top`, definite `bottom`."""
    transform = refined_whitener(bottom, 2.0**-20).exact_transform()
    top, bottom = congruence(top, transform), congruence(bottom, transform)
    floats = rounding.scaled_floats(top, -rounding.magnitude(top.largest_entry()))
    guess = Block(np.linalg.eigh(floats)[1][:, -1:])
    quotient = congruence(top, guess).entry(0, 0) / congruence(bottom, guess).entry(0, 0)
    lower, margin = rounding.round_down(quotient), mpq(1, 2**20)
    while float_whitener(bottom.times(lower * (1 + margin)) - top) is None:
        margin *= 4
    return lower, lower * (1 + margin)
