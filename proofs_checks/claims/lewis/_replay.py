"""Whether the weights that a multi-pass algorithm gives are those that its stored forms define."""

import math
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block, Floats
from exact.core.gram import Gram
from exact.core.lewis import logarithms
from exact.core.semidefinite import is_semidefinite
from proofs_checks.claims.common.finding import Finding, violated

# Each array holds logarithms of lower bounds in its first row, and of upper bounds in its second.
_OUTWARDS = np.array([[-1.0], [1.0]]) * 2.0**-30
_VAST = 2.0**16


def wrong_forms(
    matrices: Any, rows: Block, weights: list[mpq], p: mpq, floor: mpq, *, averaged: bool
) -> Finding | None:
    """Works out the weights of the leading `rows` again, with every rounding, as intervals."""
    scores = [each for matrix in matrices if (each := _scores(matrix, rows)) is not None]
    if len(scores) < len(matrices):
        return violated("a stored form is no Gram matrix of the rows' span")
    least, powers, iterates = logarithms.log2_of([floor])[0] + _OUTWARDS, np.zeros(1), []
    for each in scores:
        if averaged:
            logs = np.maximum(powers + each, least)
            powers = _rounded_up(float(1 - 2 / p) * logs, 6)
            iterates.append(_rounded_up(logs, 6))
        else:
            bits = min(int(math.ceil(32 / (1 - abs(p / 2 - 1))) - 1).bit_length(), 24)
            iterates.append(_rounded_up(np.maximum(float(p / 2) * each, least), bits))
    factor = mpq(3, 2 * len(iterates)) if averaged else mpq(5, 4)
    lower, upper = logarithms.log2_sum(np.array(iterates))[0] + _OUTWARDS
    given = logarithms.log2_of([max(w, floor / 2) / factor for w in weights[: len(rows)]])
    if len(wrong := np.flatnonzero((given < lower) | (given > upper))):
        row = int(wrong[0])
        return violated(f"the forms do not give row {row} its weight", row=row, weight=weights[row])
    return None


def _scores(matrix: Any, rows: Block) -> Floats | None:
    if {len(matrix), *map(len, matrix)} != {rows.columns}:
        return None
    if not is_semidefinite(form := Block.of_fractions(matrix, rows.columns)):
        return None
    gram = Gram.of_matrix(form)
    if gram.rank == 0 or gram.span.outside(rows).any():
        return None
    whitener = gram.whitener(2.0**-20)
    ends = np.array(whitener.enclose(whitener.apply(rows)))
    logs = logarithms.log2(np.clip(ends, 2.0**-500, 2.0**500))
    logs[0, ends[0] < 2.0**-500], logs[1, ends[1] > 2.0**500] = -np.inf, _VAST
    return np.asarray(logs + _OUTWARDS)


def _rounded_up(logs: Floats, bits: int) -> Floats:
    """To that many bits after the leading one."""
    mantissas, exponents = logarithms.exp2(logs + _OUTWARDS)
    halves, more = np.frexp(mantissas)
    steps = np.ceil(np.ldexp(halves, bits + 1))
    return logarithms.log2(steps, exponents + more - bits - 1)
