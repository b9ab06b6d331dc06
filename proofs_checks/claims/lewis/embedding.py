"""A subspace of ℓp embeds in an ℓq of about r^(q/2) rows.

Problem
For 2 ≤ q ≤ p, change the density to ℓq, then sample as lewis.sampling does for q. By
lewis.one-sided-switching the same weights serve both steps.

Guarantee
With probability at least 2/3, for all x:

    ‖Ax‖ₚ ≤ ‖SAx‖_q ≤ κ·‖Ax‖ₚ,    κ = r^((1−q/p)/2)·(1 + ε)/(1 − ε)

κ is given a factor 1 + 2⁻¹⁴ more, for the rounding of the irrational scales.

Proof
lewis.change-of-density proves the first step for all x, with the factor (Σw)^((1−q/p)/2). The
sample is scaled by 1/(1 − ε), so that it errs upwards only. Its draws are audited, and its seeds
proved or refuted, as in lewis.sampling.

Example
>>> from proofs_checks import check
>>> found = check("random:n=600,d=2", "lewis.embedding", p=4, q=2, trials=3).claims[0]
>>> print(found.verdict, found.note.partition(" (")[0])
tested 3/3 seeds
"""

from functools import partial
from typing import Any

from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import (
    Finding,
    out_of_range,
)
from proofs_checks.claims.common.sampled import RESTS_ON
from proofs_checks.claims.common.sampled.constants import Draw, Sampler, Wrong, judge
from proofs_checks.claims.common.sampled.densities import (
    audit_embedding,
)
from proofs_checks.claims.common.sampled.draws import (
    likely_most,
    positive_logs,
    sample_size,
)
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.lewis._judged import only_zeros
from proofs_checks.claims.lewis._samples import sample_head, weighted_draw
from proofs_checks.runs.arguments import eps_of, oversampling_of
from proofs_checks.runs.lewis import LEWIS_EMBEDDING, embedding_norms, p_of, q_of
from proofs_checks.runs.run import Run


@claim(
    section="Subspace Embeddings from ℓp to ℓq",
    theorem="Theorem 6.1 (embedding ℓp in ℓq)",
    statement="‖Ax‖ₚ ≤ ‖SAx‖_q ≤ O(r^((1−q/p)/2))·‖Ax‖ₚ for all x, with probability ≥ 2/3"
    " (at p = 2: for the sample of --seed)",
    latex=r"\|Ax\|_p \le \|SAx\|_q \le O(r^{(1-q/p)/2})\,\|Ax\|_p",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    p, q, eps = p_of(run), q_of(run, mpq(2)), eps_of(run)
    if not 2 <= q <= p:
        return out_of_range("the embedding needs 2 ≤ q ≤ p")
    part = sample_head(run)
    output, rank = part.output(LEWIS_EMBEDDING), survey(part).rank
    if rank == 0:
        return only_zeros(sample_of(part, run))
    size = sample_size(rank, q, eps)

    def draw(constant: mpq, seed: int, own: Any) -> Draw:
        found = own or part.twin.lewis_embedding(
            part.rows, p, q, eps, seed=seed, oversampling=constant
        )
        audit = partial(_audit, part, constant, seed, found)
        return weighted_draw(part, p, q, found, (mpq(1), found.distortion), seed, audit)

    sampler = Sampler(draw, rank / size, lambda constant: likely_most(constant * size))
    return judge(part, sampler, output, sample=sample_of(part, run), proves=p == 2)


def wrong_embedding(run: Run) -> Finding | None:
    """`violated` unless the run's embedding has the rows and weights that its draws give."""
    try:
        _audit(run, oversampling_of(run), run.parameters.seed, run.output(LEWIS_EMBEDDING))
    except Wrong as wrong:
        return wrong.finding
    return None


def _audit(run: Run, constant: mpq, seed: int, output: Any) -> None:
    logs = positive_logs("weight", output.weights, output.indices, run.matrix.rows)
    audit_embedding(run, (*embedding_norms(run), eps_of(run)), constant, seed, output, logs)
