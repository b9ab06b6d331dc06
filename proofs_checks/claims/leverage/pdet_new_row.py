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

from collections.abc import Iterator

from gmpy2 import mpq

from exact.core.gram import Gram
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, all_hold, conclude
from proofs_checks.claims.common.survey import basis_is_costly, exact_head, sample_of, survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._steps import squared_heights, steps
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem='the lemma on orthogonal rows, as Theorem "Sum of Online Leverage Scores" uses it',
    statement="pdet(G + aaᵀ) = pdet(G)·‖a⊥‖² for a outside the span",
    latex=r"\mathrm{pdet}(G + aa^\top) = \mathrm{pdet}(G)\,\|a^\perp\|_2^2",
)
def decide(run: Run) -> Finding:
    part = exact_head(run) if basis_is_costly(run) else run
    heights = dict(zip(survey(part).basis_indices, squared_heights(part), strict=True))
    failures = [
        {"row": index, "squared_height": heights[index], "pdet_before": before, "pdet_after": after}
        for index, before, after in _pdets_around(list(heights), run)
        if after != before * heights[index]
    ]
    return conclude(
        run, all_hold("steps that hold", len(heights), failures), sample=sample_of(part, run)
    )


def _pdets_around(indices: list[int], run: Run) -> Iterator[tuple[int, mpq, mpq]]:
    """Each of these rows, with the pseudodeterminant before and after it."""
    known = steps(exact_head(run))
    yield from ((i, known[i].pdet_before, known[i].pdet_after) for i in indices if i < len(known))
    later = [index for index in indices if index >= len(known)]
    gram, after = Gram(run.matrix.columns), mpq(1)
    for start, block in run.matrix.between(0, max(later, default=-1) + 1).positioned():
        done = 0
        for index in [i for i in later if start <= i < start + len(block)]:
            gram.add(block[done : index - start])
            before, done = after if index - 1 in later else gram.pdet(), index - start + 1
            gram.add(block[done - 1 : done])
            yield index, before, (after := gram.pdet())
        gram.add(block[done:])
