"""Online leverage-score sampling keeps O(d log d log n/ε²) rows.

Problem
S is the sample for --seed, H its weighted Gram matrix, r the rank, and V the squared volume of
the rows that raised the rank. With C for --oversampling, the paper's 8 by default, let
c = max(C·(ln max(d, 3) + 1/16)/ε², 1).

Guarantee
    |S| ≤ r + ln(pdet(H)/V)/ln(1 + 8/(9c·(1+ε)))

The paper bounds the size with high probability. This holds for every seed, and is of the paper's
order whenever H ⪯ (1+ε)G. It does not apply to a sample with a row at the greatest weight, 2⁴⁰:
such a row is drawn with probability 2⁻⁴⁰.

Proof
A kept row in the span, with score ℓ and weight w, multiplies pdet(H) by 1 + wℓ. Rounding leaves
w at least 8/9 of 1/(c·(1+ε)·ℓ).

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "spectral.sample-size").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2 2
"""

from gmpy2 import mpq

from exact.core.gram import Gram
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.fields import faulty, wrong_rows
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    not_applicable,
)
from proofs_checks.claims.common.reals import Real, ln
from proofs_checks.claims.common.survey import cheap_whole, sample_of, survey
from proofs_checks.claims.spectral import DETERMINANTS, SAMPLING_SECTION, SAMPLING_THEOREM
from proofs_checks.claims.spectral._replay import GREATEST_WEIGHT
from proofs_checks.claims.spectral._weighted import bad_weights, slack_note, weighted_form
from proofs_checks.runs.arguments import eps_of, oversampling_of
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import LEVERAGE_SAMPLE, PAPERS_OVERSAMPLING


@claim(
    section=SAMPLING_SECTION,
    theorem=SAMPLING_THEOREM,
    statement="|S| ≤ r + ln(pdet(H)/V)/ln(1 + 8/(9c·(1+ε)))",
    latex=r"|S| \le r + \frac{\ln(\mathrm{pdet}(H)/V)}{\ln(1 + 8/(9c(1+\varepsilon)))}",
    rests_on=DETERMINANTS,
)
def decide(run: Run) -> Finding:
    part = run if LEVERAGE_SAMPLE in run.replaced else cheap_whole(run)
    eps, sample, facts = eps_of(run), part.output(LEVERAGE_SAMPLE), survey(part)
    if fault := bad_weights(part, sample) or wrong_rows(part, sample):
        return fault
    form = Gram.of_matrix(weighted_form(part, sample))
    if form.rank < facts.rank:
        return faulty("the sample misses part of the span", rank=facts.rank, kept_rank=form.rank)
    if GREATEST_WEIGHT in sample.weights:
        return not_applicable("a row was drawn at the greatest weight, 2⁴⁰")
    logarithm = ln(max(run.matrix.columns, 3)) + mpq(1, 16)
    raw = oversampling_of(run, PAPERS_OVERSAMPLING) * logarithm / eps**2
    c = Real(lambda bits: (max(raw.ends(bits)[0], mpq(1)), max(raw.ends(bits)[1], mpq(1))))
    size, growth = len(sample.indices), form.pdet() / facts.volume
    bound = facts.rank + ln(growth) / ln(1 + 8 / (9 * c * (1 + eps)))
    witness = {"size": size, "rank": facts.rank, "pdet_over_volume": growth}
    stated = Inequality("rows sampled", size, "≤", bound, witness=witness)
    return conclude(run, stated, sample=sample_of(part, run), note=slack_note(part, bound))
