"""There are dᵖ sign vectors with inner products O(√d).

Problem
The lower bounds need many nearly orthogonal vectors in {−1, 1}^d, with d = 2ᵏ − 1. This claim
builds dual BCH codes for (d, p) = (127, 2), (63, 2), (31, 2) and (31, 3), and decides the lemma
for those. It does not prove it for every d, nor any bound for all algorithms.

Guarantee
    |S| ≥ dᵖ,    |⟨s, t⟩| ≤ 1 + 2·(p − 1)·√(d + 1)    for s ≠ t in S

Proof
The words are closed under entrywise products, which is checked. So each inner product is the sum
of the entries of another word, and all of those sums are computed. The bound is Weil's.

Example
>>> from proofs_checks import check
>>> found = check([[1]], "lower-bound.codes").claims[0]
>>> print(found.verdict, found.value)
proved 17
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.lower_bound import NOT_ALL, _codes
from proofs_checks.runs.run import Run

_SIZES = [(7, 2), (6, 2), (5, 2), (5, 3)]


@claim(
    section="Near-Optimal Bounds for Restricted Instances",
    theorem="Lemma 3.19 (nearly orthogonal sign vectors)",
    statement="four dual BCH codes have dᵖ words with |⟨s, t⟩| ≤ 1 + 2(p − 1)·√(d + 1)",
    latex=r"|S| \ge d^p, \quad |\langle s, t \rangle| \le 1 + 2(p - 1)\sqrt{d + 1}",
    headline=True,
    rests_on="integer sums in numpy",
)
def decide(run: Run) -> Finding:
    inequalities = []
    for k, p in _SIZES:
        words, d = _codes.dual_bch(k, p), 2**k - 1
        size, weil = f"d = {d}, p = {p}", 1 + 2 * (p - 1) * sqrt(d + 1)
        inequalities += [
            Inequality(f"{size}: the largest inner product", _codes.coherence(words), "≤", weil),
            Inequality(f"{size}: the number of words", len(words), "≥", d**p),
            _codes.is_group(words),
        ]
    return conclude(run, *inequalities, note=f"four codes, {NOT_ALL}")
