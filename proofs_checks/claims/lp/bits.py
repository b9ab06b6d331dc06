"""The ℓp sketch takes O(d² log n) bits.

Problem
Q is stored as one triangle of integers over a common power of 2. M is the largest entry once A
is scaled to integers.

Guarantee
    bits ≤ d(d + 1)/2·((p − 1)·log₂ n + 2·log₂ M + 2)

Proof
No score is taken as less than 1/n², so every w² is a multiple of a power of 2 that is at least
n^(2−p). An entry of Q is a sum of n products, each at most M².

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "lp.bits", p=4).claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 5 15
"""

import numpy as np

from exact.core.state import block_from
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.reals import log2
from proofs_checks.claims.common.survey import cheap_whole, sample_of, survey
from proofs_checks.claims.lp import SECTION
from proofs_checks.runs.lp import LP_SKETCH, exponent
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 3.15 (Streaming ℓp Subspace Sketch)",
    statement="Q takes at most d(d+1)/2·((p−1)·log₂ n + 2·log₂ M + 2) bits",
    latex=r"\mathrm{bits}(Q) \le \frac{d(d+1)}{2}\left((p-1)\log_2 n + 2\log_2 M + 2\right)",
    rests_on="`exact.core`, with which the claim counts the bits of the matrix given",
)
def decide(run: Run) -> Finding:
    part = run if LP_SKETCH in run.replaced else cheap_whole(run)
    p, facts, d = exponent(run), survey(part), run.matrix.columns
    if {len(matrix := part.output(LP_SKETCH).matrix), *map(len, matrix)} != {d}:
        return violated("the form is not square", rows=len(matrix), columns=d)
    stored = block_from(matrix, d).times(facts.scale**2).reduced()
    triangle = stored.values[np.triu_indices(len(stored), m=d)].tolist()
    bits = sum(entry.bit_length() + 1 for entry in triangle)
    # A power of 2 is stored as its exponent. Any other factor must be written out.
    bits += (stored.denominator // (stored.denominator & -stored.denominator)).bit_length() - 1
    each = (p - 1) * log2(max(part.matrix.rows, 1)) + 2 * log2(max(facts.largest, 1)) + 2
    stated = Inequality("bits stored", bits, "≤", d * (d + 1) // 2 * each)
    return conclude(run, stated, sample=sample_of(part, run))
