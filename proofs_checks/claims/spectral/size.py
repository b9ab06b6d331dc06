"""The deterministic spectral coreset keeps O(d log n/ε²) rows.

Problem
S is the kept set, r the rank, and V the squared volume of the rows that raised the rank. M is
the largest entry once A is scaled to integers.

Guarantee
    |S| ≤ r + 2·ln(pdet(G)/V)/ln(1 + 3ε²/4) ≤ r + 2r·ln(n·d·M²/r)/ln(1 + 3ε²/4)

The paper allows a further factor log n, and states no constant. So another algorithm's coreset
is held only to the last bound times max(log₂ n, 1).

Proof
With U, L and f as in spectral.sandwich: a skipped row does not lower pdet(U)·pdet(L), and a kept
row in the span multiplies it by at least 1 + 3ε²/4. The rows that raise the rank contribute
(ε^r·V)². As U + L = 2εG, the product is at most pdet(εG)². For integers V ≥ 1, and the r
eigenvalues of G sum to at most n·d·M².

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "spectral.size").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2 2
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import ln, log2
from proofs_checks.claims.common.survey import cheap_whole, sample_of, survey
from proofs_checks.claims.spectral import BARRIER_THEOREM, DETERMINANTS, SECTION
from proofs_checks.claims.spectral._weighted import bad_weights, slack_note
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import SPECTRAL_CORESET


@claim(
    section=SECTION,
    theorem=BARRIER_THEOREM,
    statement="|S| ≤ r + 2·ln(pdet(G)/V)/ln(1 + 3ε²/4)",
    latex=r"|S| \le r + \frac{2\ln(\mathrm{pdet}(G)/V)}{\ln(1 + 3\varepsilon^2/4)}",
    rests_on=DETERMINANTS,
)
def decide(run: Run) -> Finding:
    foreign = SPECTRAL_CORESET in run.replaced
    part = run if foreign else cheap_whole(run)
    eps, coreset = eps_of(run), part.output(SPECTRAL_CORESET)
    if fault := bad_weights(part, coreset):
        return fault
    facts, n, size = survey(part), part.matrix.rows, len(coreset.indices)
    rank, step = facts.rank, ln(1 + 3 * eps**2 / 4)
    general = rank + 2 * rank * ln(facts.integer_ratio(n)) / step
    if foreign:
        bounds = {"|S| ≤ (r + 2r·ln(n·d·M²/r)/ln(1 + 3ε²/4))·log₂ n": general * log2(max(n, 2))}
    else:
        sharp = rank + 2 * ln(facts.pdet / facts.volume) / step
        bounds = {"|S| ≤ r + 2·ln(pdet(G)/V)/ln(1 + 3ε²/4)": sharp, "the integer bound": general}
    witness = {"size": size, "rank": rank, "pdet": facts.pdet, "volume": facts.volume}
    stated = (Inequality(name, size, "≤", bound, witness=witness) for name, bound in bounds.items())
    note = slack_note(part, next(iter(bounds.values())))
    return conclude(run, *stated, sample=sample_of(part, run), note=note)
