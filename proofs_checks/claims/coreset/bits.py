"""The coreset takes O(d² log² n) bits.

Problem
The coreset stores each kept row, scaled to integers of size at most M, and its index. An
integer counts as its binary digits and a sign.

Guarantee
    bits ≤ s·(d·(log₂ M + 2) + log₂ n + 1),    s = r + r·log₂(n·d·M²/r)

The stored rows must also be the input's rows. For a union of shards' coresets, the bound is
that many times larger.

Proof
By coreset.size at most s rows are kept. An entry has at most log₂ M + 1 digits, and an index at
most log₂ n + 1.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "coreset.bits").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 10 24
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import log2
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.coreset import SECTION
from proofs_checks.claims.coreset._kept import KERNEL, bits_of, kept_rows, wrong_copies
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 3.10 (the guarantee of Algorithm 1, the online ℓ∞ coreset)",
    statement="bits stored ≤ s·(d·(log₂ M + 2) + log₂ n + 1), s = r + r·log₂(n·d·M²/r)",
    latex=r"\mathrm{bits} \le (r + r\log_2(n d M^2/r))\,(d(\log_2 M + 2) + \log_2 n + 1)",
    rests_on=KERNEL,
)
def decide(run: Run) -> Finding:
    coreset, facts = run.output(CORESET), survey(run)
    n, d = run.matrix.rows, run.matrix.columns
    if fault := bad_indices(coreset.indices, n):
        return fault
    # An output from elsewhere is its indices alone.
    if CORESET not in run.replaced and (fault := wrong_copies(run, coreset)):
        return fault
    whole, unit = kept_rows(run, tuple(coreset.indices)).integers()
    bits = bits_of(whole.ravel(), unit * facts.scale) + len(whole) * n.bit_length()
    per_row = d * (log2(max(facts.largest, 1)) + 2) + log2(n) + 1
    bound = (len(run.cuts) + 1) * facts.integer_bound(n) * per_row
    return conclude(run, Inequality("bits stored", bits, "≤", bound))
