"""Online scores dominate offline scores.

Problem
A row's offline score is taken against all the rows, and its online score against those before
it.

Guarantee
    offline score of aᵢ ≤ τᵢ, for every row

The value is the largest ratio of the two.

Proof
More rows make ‖Ax‖₂ larger in every direction, so the supremum that defines the score can only
fall. And since the row is itself among all the rows, its offline score is at most 1.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [1, 1]], "leverage.dominance").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2/3 1
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.survey import exact_head, sample_of
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._steps import wrong_count
from proofs_checks.runs.leverage import OFFLINE_SCORES, ONLINE_SCORES
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem='Definition of online scores; used in "Nearly Input Sparsity Time"',
    statement="aᵢᵀ(AᵀA)⁺aᵢ ≤ τᵢ for every row",
    latex=r"a_i^\top (A^\top A)^+ a_i \le \tau_i",
)
def decide(run: Run) -> Finding:
    head = exact_head(run)
    offline, online = head.output(OFFLINE_SCORES), head.output(ONLINE_SCORES)
    if fault := wrong_count(offline, head) or wrong_count(online, head):
        return fault
    for row, (low, high) in enumerate(zip(offline, online, strict=True)):
        if not 0 <= low <= high <= 1:
            return violated("fails: 0 ≤ offline ≤ online ≤ 1", row=row, offline=low, online=high)
    ratio = max((low / high for low, high in zip(offline, online, strict=True) if high), default=0)
    highest = Inequality("the largest offline/online ≤ 1", ratio, "≤", 1)
    return conclude(run, highest, sample=sample_of(head, run))
