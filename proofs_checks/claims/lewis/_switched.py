"""B = W^(1/q−1/p)A, written down with its irrational scales rounded."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.lewis import logarithms
from exact.core.lewis.reweighted import Reweighted
from proofs_checks.claims.lewis._judged import Judged
from proofs_checks.runs.lewis import q_of
from proofs_checks.runs.run import Run

_BITS = 30


@dataclass(frozen=True)
class Switched:
    """The rounding moves each leverage score of any reweighting by at most a factor 2^`blur`."""

    q: mpq
    problem: Reweighted
    blur: float


def workable_q(run: Run, default: mpq) -> mpq:
    """The scales are about 1/q times as long as the weights, and their q-th powers q times."""
    if not 2**-12 < (q := q_of(run, default)) < 2**12:
        raise ArithmeticError("the reweighted rows are too long to write down")
    return q


def switched(judged: Judged) -> Switched:
    # q = 2 would only restate the definition.
    q = workable_q(judged.part, mpq(3, 2) if judged.p > 2 else mpq(3))
    exponent = float(1 / q - 1 / judged.p)
    mantissas, shifts = logarithms.exp2(logarithms.writable(exponent * judged.logs))
    rows = judged.problem.rows.integral()
    short = not rows.holds_objects and rows.peak.bit_length() + _BITS < 62
    scales = np.rint(np.ldexp(mantissas, _BITS)).astype(np.int64).astype(int if short else object)
    scaled = logarithms.shifted_rows(Block(rows.values * scales[:, None]), shifts - shifts.min())
    blur = 4 * (2.0 ** (1 - _BITS) + 2 * abs(exponent) * logarithms.slack(judged.logs))
    return Switched(q, Reweighted(scaled), blur)
