"""An ℓp sketch with distortion under d/(μ·N^(1/p)) would solve INDEX on N bits.

Problem
Alice streams any subset A of N = 512 of Gold's words of length d = 127, with p = 8. This claim
decides the gap for every A and every word b, and plays one A (--seed) against our ℓp sketch. It
does not prove the Ω(N) bits for all algorithms, nor the further factor d of the "for all" model:
the paper cites both from Li, Wang and Woodruff.

Guarantee
    ‖Ab‖_p ≥ d if b is in A,    ‖Ab‖_p ≤ μ·N^(1/p) if not,    μ ≤ 2√d

The value is the true gap: d over the most that a word outside A can reach. With N = d^(q/2), the
bound is the trade-off's d^((1−q/p)/2), over 2.

Proof
A word in A contributes its own inner product d. The other words contribute most when Alice
holds them all, and that sum is computed for each b. Our sketch answers each b within its own
distortion, which is over the gap.

Example
>>> from proofs_checks import check
>>> found = check([[1]], "lower-bound.lp-tradeoff").claims[0]
>>> print(found.verdict, round(float(found.value), 2))
proved 4.09
"""

import numpy as np
from gmpy2 import mpq

import exact
from exact.core.block import Block
from exact.core.products import gram_of, product
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, all_hold, conclude
from proofs_checks.claims.common.reals import Real, log2, sqrt
from proofs_checks.claims.lower_bound import NOT_ALL, _codes
from proofs_checks.runs.run import Run

_WORDS, _P = 512, 8


@claim(
    section="The Subspace Sketch Problem with Large Approximation",
    theorem="Theorem 7.1 (the lower bound of Li, Wang and Woodruff)",
    statement="on 512 of Gold's words, ‖Ab‖₈ falls by √d/(2·N^(1/8)) when b is not in A",
    latex=r"\min_{A \ni b} \|Ab\|_p \ge \frac{\sqrt{d}}{2N^{1/p}} \max_{A \not\ni b} \|Ab\|_p",
    rests_on="the exact products of `exact.core`",
)
def decide(run: Run) -> Finding:
    words = Block(_codes.dual_bch(7, 2)[:_WORDS].astype(np.int64))
    d, inner = words.columns, gram_of(words.T).values
    mu, powers = int(np.abs(np.triu(inner, 1)).max()), inner.astype(object) ** _P
    outside = (powers.sum(axis=1) - powers.diagonal()).max()
    gap = Real.of(mpq(powers.diagonal().min(), outside)) ** mpq(1, _P)
    holds = _codes.alices_set(_WORDS, run.parameters.seed)
    sketch = exact.lp_sketch(words[holds], _P)
    images = product(words, Block.of_fractions(sketch.matrix, d))
    squares = (images.values.astype(object) * words.values).sum(axis=1)
    missed = []
    for b, truth in enumerate(powers[:, holds].sum(axis=1)):
        answer = mpq(squares[b], images.denominator) ** (_P // 2)
        if not truth <= answer <= sketch.distortion**_P * truth:
            missed.append({"word": b, "norm_to_the_p": truth, "answer_to_the_p": answer})
    bound = sqrt(d) / 2 / Real.of(_WORDS) ** mpq(1, _P)
    # The stated distortion is held to the bound of lp.sketch, with pdet(Q)/V ≤ Nᵈ for ±1 entries.
    allowed = 2 * (1 + d + d * log2(_WORDS)) ** (mpq(1, 2) - mpq(1, _P))
    return conclude(
        run,
        Inequality("the gap ≥ √d/(2·N^(1/p))", gap, "≥", bound),
        Inequality("μ ≤ 2√d", mu, "≤", 2 * sqrt(d)),
        Inequality("our sketch's distortion", sketch.distortion, "≤", allowed),
        all_hold("our sketch answers within its distortion", _WORDS, missed),
        note=f"the instance at d = {d}, {NOT_ALL}",
    )
