"""The weights bound the rows of the Lewis basis.

Problem
R makes the columns of W^(1/2−1/p)·A·R orthonormal. AR is the Lewis basis.

Guarantee
    ‖eᵢᵀAR‖₂ᵖ ≤ wᵢ    for every row

The value is the largest ratio of the two sides. The true weights make it an equality.

Proof
R is irrational, but RRᵀ acts on the rows as M⁺ does, with M = AᵀW^(1−2/p)A. So ‖eᵢᵀAR‖₂² is
aᵢᵀM⁺aᵢ = τᵢ·wᵢ^(2/p−1), and the ratio is (τᵢ/wᵢ)^(p/2). That is enclosed for every row.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 1], [0, 1]], "lewis.basis", p=1).claims[0]
>>> print(found.verdict, round(float(found.value), 6))
proved 1.0
"""

from dataclasses import replace

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.lewis import BY_ENCLOSURES, WEIGHTS
from proofs_checks.claims.lewis._judged import Judged, of_weights
from proofs_checks.claims.lewis._one_sided import tie_note


@claim(
    section=WEIGHTS,
    theorem="Lemma 2.8 (the rows of a one-sided Lewis basis)",
    statement="‖eᵢᵀAR‖₂ᵖ ≤ wᵢ, with W^(1/2−1/p)AR orthonormal",
    latex=r"\|e_i^\top AR\|_2^p \le w_i",
    rests_on=BY_ENCLOSURES,
)
@of_weights
def decide(judged: Judged) -> Finding:
    ratio = judged.certificate
    raised = replace(ratio, label="max ‖eᵢᵀAR‖₂ᵖ/wᵢ", value=ratio.value ** (judged.p / 2))
    return conclude(judged.part, raised, sample=judged.sample, note=tie_note(ratio))
