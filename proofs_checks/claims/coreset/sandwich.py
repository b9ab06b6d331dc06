"""The kept rows bracket ‖Ax‖∞ in every direction.

Problem
S is the set of kept rows and G_S their Gram matrix.

Guarantee
    ‖A_S x‖∞ ≤ ‖Ax‖∞ ≤ ‖A_S x‖₂ ≤ √|S|·‖A_S x‖∞    for all x

The value is the highest score of a dropped row against G_S. A violation comes with the
direction in which the middle step fails.

Proof
The first step holds because S is a set of A's rows, and the last for any vector of |S| entries.
By leverage.supremum, the middle step holds for all x just when every row is in the span of A_S
and scores at most 1, which is a finite check. A dropped row scored under 1 when it came, and
later rows only lower its score.

Example
>>> from proofs_checks import check
>>> found = check([[2, 0], [0, 2], [1, 1]], "coreset.sandwich").claims[0]
>>> print(found.verdict, round(float(found.value), 9))
proved 0.5
"""

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import Finding, conclude
from proofs_checks.claims.coreset import SECTION
from proofs_checks.claims.coreset._kept import KERNEL, kept_cover
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="Theorem 3.10 (the guarantee of Algorithm 1, the online ℓ∞ coreset)",
    statement="‖A_S x‖∞ ≤ ‖Ax‖∞ ≤ ‖A_S x‖₂ ≤ √|S|·‖A_S x‖∞ for all x",
    latex=r"\|A_S x\|_\infty \le \|Ax\|_\infty \le \|A_S x\|_2 \le \sqrt{|S|}\,\|A_S x\|_\infty",
    rests_on=KERNEL,
)
def decide(run: Run) -> Finding:
    indices, rows = run.output(CORESET).indices, run.matrix.rows
    return bad_indices(indices, rows) or conclude(
        run, kept_cover(run, tuple(indices), 0, rows).inequality()
    )
