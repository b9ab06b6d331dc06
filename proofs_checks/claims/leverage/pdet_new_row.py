"""A row outside the span multiplies the pseudodeterminant by its squared height.

Problem
G is the Gram matrix of the rows so far, and a⊥ ≠ 0 is the part of the next row a that is
orthogonal to their span.

Guarantee
    pdet(G + aaᵀ) = pdet(G)·‖a⊥‖²

The paper's proof passes through a further factor 1 + a∥ᵀG⁺a∥, by dropping the cross terms of
aaᵀ. That factor is not there: for A = [(1, 0)] and a = (1, 1) it would give 2, and the pdet is
1. The inequality that the proof goes on to use still holds, with equality. The value is the
number of rows for which the two sides are equal.

Proof
In an orthonormal basis of the old span followed by a⊥/‖a⊥‖, the new Gram matrix is [[G + bbᵀ,
hb], [hbᵀ, h²]], with b the coordinates of a∥ and h = ‖a⊥‖. The Schur complement of the corner
h² is G.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 1]], "leverage.pdet-new-row").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2 2
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, all_hold, conclude
from proofs_checks.claims.common.survey import basis_is_costly, sample_of, survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._drawn import drawn
from proofs_checks.claims.leverage._steps import pdets, squared_heights
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Lemma 3.5 (a row orthogonal to the span), as the proof of Theorem 1.5 uses it",
    statement="pdet(G + aaᵀ) = pdet(G)·‖a⊥‖² for a outside the span",
    latex=r"\mathrm{pdet}(G + aa^\top) = \mathrm{pdet}(G)\,\|a^\perp\|_2^2",
)
def decide(run: Run) -> Finding:
    part = drawn(run) if basis_is_costly(run) else run
    heights = dict(zip(survey(part).basis_indices, squared_heights(part), strict=True))
    known = pdets(part, tuple(index + more for index in heights for more in (0, 1)))
    failures = []
    for index, height in heights.items():
        if (after := known[index + 1]) != (before := known[index]) * height:
            sides = {"squared_height": height, "pdet_before": before, "pdet_after": after}
            failures.append({"row": part.place(index), **sides})
    return conclude(
        run, all_hold("steps that hold", len(heights), failures), sample=sample_of(part, run)
    )
