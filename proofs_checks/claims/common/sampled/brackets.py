"""A quadratic form and two factors that hold a weighted ℓp norm between them, for all x."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.lewis import logarithms
from exact.core.lewis.monomials import monomial_gram
from exact.core.lewis.reweighted import Reweighted
from exact.core.online.window import weighted_gram
from exact.core.products import gram_of
from exact.core.semidefinite import is_semidefinite
from proofs_checks.claims.common.directions import Norm

_ROUNDS = 40
_BITS = 12


@dataclass(frozen=True)
class Bracket:
    """low·xᵀMx ≤ norm(x)² ≤ high·xᵀMx, with M the `form`."""

    form: Block
    low: mpq
    high: mpq

    def under(self, other: "Bracket", bound: mpq) -> bool:
        """Whether that proves this norm to be at most `bound` times the other."""
        return is_semidefinite(other.form.times(bound**2 * other.low) - self.form.times(self.high))


def bracket(norm: Norm) -> Bracket | None:
    """M = Σ uᵢaᵢaᵢᵀ. Any positive u gives true factors, and the Lewis weights give the best."""
    rows, p = norm.rows, norm.p
    if p == 2 or not rows.nonzero_rows().any():
        form = weighted_gram(rows, norm.weights) if norm.weights else gram_of(rows)
        return Bracket(form, mpq(1), mpq(1))
    if p is None or not 2**-6 <= p <= 2**10 or abs(p - 2) < 2**-20:
        return None
    problem, half = Reweighted(rows), float(p / 2)
    log_u = given = norm.log_weights[problem.live]
    for _ in range(_ROUNDS):
        gaps = given + (half - 1) * problem.scores(log_u, 2.0**-16).middle - log_u
        log_u = log_u + gaps / max(half, 1)
        if np.abs(gaps).max() < half / 64:
            break
    mantissas, exponents = logarithms.exp2(logarithms.writable(log_u))
    mantissas, exponents = np.rint(np.ldexp(mantissas, _BITS)), exponents - _BITS
    form = monomial_gram(rows[problem.live], 1, (mantissas.astype(np.int64), exponents))

    log_u = logarithms.log2(mantissas, exponents)
    scores = problem.scores(log_u, 2.0**-16)
    by_row = (given + (half - 1) * scores.middle - log_u) / half
    total, slip = logarithms.log2_sum((log_u - given / half) * float(p / (p - 2)))
    by_holder = -float(1 - 2 / p) * float(total)
    slack = sum(map(logarithms.slack, (given, log_u, scores.middle)))
    error = (1 + 1 / half) * (scores.radius + 16 * slack) + 2 * float(abs(1 - 2 / p)) * slip
    low, high = (by_holder, by_row.max()) if p > 2 else (by_row.min(), by_holder)
    return Bracket(form, logarithms.below(low - error), logarithms.above(high + error))
