"""Online ridge scores sum to at most a log-determinant.

Problem
Row aᵢ scores min(aᵢᵀ(G + λI)⁻¹aᵢ, 1), with G the Gram matrix of the rows before it and λ given
by --ridge. The paper prints the whole of A in this definition; the bound that it cites is about
the prefix.

Guarantee
    Σ ridge scores ≤ log₂ det(I + AᵀA/λ) ≤ d·log₂(1 + ‖A‖_F²/(d·λ))

Proof
Each row multiplies det(G + λI) by 1 plus its uncapped score, and min(ℓ, 1) ≤ log₂(1 + ℓ). The
second step bounds the product of the d eigenvalues by the d-th power of their mean.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "leverage.ridge").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2 2
"""

from collections.abc import Iterator

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import determinant, solve
from exact.core.products import gram_of, product
from exact.core.rounding import round_down, round_up
from exact.core.rows import whole
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude, violated
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.survey import exact_head, sample_of, survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._steps import wrong_count
from proofs_checks.runs.leverage import RIDGE_SCORES, ridge
from proofs_checks.runs.run import Run


@claim(
    section=SECTION,
    theorem="the lemma on online ridge leverage scores",
    statement="Σ ridge scores ≤ log₂ det(I + AᵀA/λ) ≤ d·log₂(1 + ‖A‖_F²/(d·λ))",
    latex=r"\sum_i \tau_i^\lambda \le \log_2 \det(I + A^\top A/\lambda)"
    r" \le d \log_2(1 + \|A\|_F^2/(d\lambda))",
)
def decide(run: Run) -> Finding:
    head, d = exact_head(run), run.matrix.columns
    scores = head.output(RIDGE_SCORES)
    if fault := wrong_count(scores, head) or _wrong_score(head, scores):
        return fault
    # The exact sum is very long, so its terms are rounded outwards, as finely as is needed.
    total = Real(
        lambda bits: (
            sum(round_down(score, bits) for score in scores),
            sum(round_up(score, bits) for score in scores),
        )
    )
    # AᵀA and AAᵀ have the same nonzero eigenvalues, so the smaller serves.
    wide = head.matrix.rows < d
    inner = gram_of(whole(head.matrix).T) if wide else survey(head).gram.matrix
    inner = inner.times(1 / ridge(run))
    growth = determinant(Block.identity(len(inner)) + inner)
    mean = 1 + sum(inner.entry(j, j) for j in range(len(inner))) / d
    return conclude(
        run,
        Inequality("the sum ≤ log₂ det(I + AᵀA/λ)", total, "≤", log2(growth)),
        Inequality(
            "det ≤ (mean eigenvalue)^d", log2(growth), "≤", d * log2(mean), growth <= mean**d
        ),
        sample=sample_of(head, run),
    )


def _wrong_score(run: Run, scores: list[mpq]) -> Finding | None:
    """Holds each score to one exact solve."""
    for index, uncapped in enumerate(_by_solves(whole(run.matrix), ridge(run))):
        if scores[index] != (score := min(uncapped, 1)):
            return violated("a score is wrong", row=index, reported=scores[index], score=score)
    return None


def _by_solves(rows: Block, shift: mpq) -> Iterator[mpq]:
    # While the rows B before a are fewer than the columns, a smaller system serves:
    # λ·aᵀ(BᵀB + λI)⁻¹a = ‖a‖² − (Ba)ᵀ(BBᵀ + λI)⁻¹(Ba).
    few = min(len(rows), rows.columns)
    inner = gram_of(rows[:few].T) + Block.identity(few).times(shift)
    for k in range(few):
        explained = _form(inner[:k, :k], inner[k : k + 1, :k]) if k else 0
        yield (inner.entry(k, k) - explained) / shift - 1
    if few < len(rows):
        shifted = gram_of(rows[:few]) + Block.identity(rows.columns).times(shift)
        for k in range(few, len(rows)):
            yield _form(shifted, rows[k : k + 1])
            shifted += gram_of(rows[k : k + 1])


def _form(matrix: Block, row: Block) -> mpq:
    return product(row, solve(matrix, row.T)).entry(0, 0)
