"""A linear sketch of about n^(1−2/p)·log n rows gives each ‖Ax‖_p within 1 + ε.

Problem
For p ≥ 2, estimate the ℓp norm of a fixed vector y = Ax from signed sums of its entries.

Algorithm
Divide row i by Eᵢ^(1/p), with Eᵢ a standard exponential variable, and add it with a random sign to
one of B buckets. Make K such tables. Q(x) is (1+ε)^(1/3)·(ln 2)^(1/p) times the median over the
tables of the largest bucket. With L = log₂ n + 2, and c for --oversampling:

    K ≤ 6·((2+ε)/(pε))² + 3,    B ≤ max(c·n^(1−2/p)·min(p/(p−2), L)·(L + 1/ε²), 1)

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ (1+ε)·‖Ax‖_p] ≥ 2/3    for each x

The sketch that the paper cites is a different one, with no stated constant and a better dependence
on ε. So the verdict rests on the least c that works. Queries are judged as in lp.for-each. Every
bucket is audited, as is the single table that `moment_sketch` gives without an ε.

Proof
The largest scaled entry is distributed as ‖y‖_p/E^(1/p), and the median of K such E is within a
factor (1+ε)^(p/3) of ln 2 for most seeds. The other entries have squares that sum to about
n^(1−2/p)·min(p/(p−2), L)·‖y‖_p². Spread over B buckets, their noise is of the order ε·‖y‖_p in the
bucket that matters, and of the order ‖y‖_p in the worst. The constants in that are only tested.

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.moments", trials=5).claims[0].verdict)
tested
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    Verdict,
    conclude,
)
from proofs_checks.claims.common.reals import Real, ln, log2
from proofs_checks.claims.common.sampled import RESTS_ON
from proofs_checks.claims.common.sampled.constants import Draw, Sampler, Wrong, judge
from proofs_checks.claims.common.sampled.draws import (
    insist_distortion,
)
from proofs_checks.claims.common.sampled.embedding import all_rows
from proofs_checks.claims.common.survey import sample_of
from proofs_checks.claims.lp._buckets import (
    ANSWER,
    audit_buckets,
    bucket_bound,
    linear_draw,
    rough_factors,
)
from proofs_checks.runs.arguments import eps_of, oversampling_of
from proofs_checks.runs.lp import (
    FINE_MOMENTS,
    MOMENTS,
    exponent,
)
from proofs_checks.runs.run import Run

_ENTRIES = 3_600
# The entries that one seed may add up, and the rows on which the twins' tables are compared.
_MOST_WORK = 2**21
_COMPARED_ROWS = 64


@claim(
    section="Frequency Moment Sketches",
    theorem="Theorem 2.13 (Frequency Moment Sketches)",
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ (1+ε)·‖Ax‖_p] ≥ 2/3 for each x, from Õ(n^(1−2/p)) rows",
    latex=r"\forall x:\ \Pr[\|Ax\|_p \le Q(x) \le (1+\varepsilon)\|Ax\|_p] \ge 2/3",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    p, eps, part = exponent(run, closed=True), eps_of(run), affordable_head(run, _ENTRIES)
    short, seed, gaps = part.head(_COMPARED_ROWS), run.parameters.seed, [sample_of(part, run)]
    tables, buckets = _shape(part, p, eps, oversampling_of(run))
    affordable = (tables * (buckets + part.matrix.rows)).ends(64)[
        1
    ] * part.matrix.columns <= _MOST_WORK
    try:
        _audit(part, part.output(MOMENTS), p, None, mpq(1), seed)
        if affordable:
            _audit(short, short.output(FINE_MOMENTS), p, eps, oversampling_of(run), seed)
    except Wrong as wrong:
        return wrong.finding
    if not affordable and eps < mpq(1, 2):
        eps = mpq(1, 2)
        gaps.append("at ε = 1/2, since --eps needs too many tables")

    def draw(constant: mpq, seed: int, _: Any) -> Draw:
        output = part.twin.moment_sketch(part.rows, p, eps, seed=seed, oversampling=constant)
        found = linear_draw(
            part, p, output, seed, partial(_audit, part, output, p, eps, constant, seed)
        )
        return replace(found, stated=[_size(part, output, p, eps, constant)])

    sampler = Sampler(draw, Real.of(mpq(1, 4)), seeds=9, highest=4, label=ANSWER)
    return judge(part, sampler, None, sample="; ".join(filter(None, gaps)))


def _shape(run: Run, p: mpq, eps: mpq, constant: mpq) -> tuple[mpq, Real]:
    """The bounds on K and on B, with room for rounding."""
    count, room = max(run.matrix.rows, 1), 1 + mpq(1, 2**20)
    bits = (log2(count) + 2).ends(64)[1]
    spread = Real.of(count) ** (1 - 2 / p) * (min(p / (p - 2), bits) if p > 2 else bits)
    return 6 * ((2 + eps) / (p * eps)) ** 2 * room + 3, constant * spread * (
        bits + 1 / eps**2
    ) * room + 1


def _size(run: Run, output: Any, p: mpq, eps: mpq | None, constant: mpq) -> Inequality:
    tables, buckets = (
        _shape(run, p, eps, constant) if eps else (1, bucket_bound(max(run.matrix.rows, 1), p))
    )
    return Inequality("rows stored", len(output.matrix), "≤", tables * buckets, shown=True)


def _audit(run: Run, output: Any, p: mpq, eps: mpq | None, constant: mpq, seed: int) -> None:
    lift, distortion = (
        (Real.of(1 + eps) ** mpq(1, 3) * ln(2) ** (1 / p), 1 + eps) if eps else rough_factors(p)
    )
    if (size := conclude(run, _size(run, output, p, eps, constant))).verdict == Verdict.VIOLATED:
        raise Wrong(size)
    audit_buckets(output, all_rows(run), np.zeros(run.matrix.rows), lift, p, seed)
    insist_distortion(output.distortion, distortion)
