"""A subspace of ℓp embeds in an ℓq of about r^(q/2) rows.

Problem
For 2 ≤ q ≤ p, change the density to ℓq, then sample as lewis.sampling does for q. By
lewis.one-sided-switching the same weights serve both steps.

Guarantee
With probability at least 2/3, for all x:

    ‖Ax‖ₚ ≤ ‖SAx‖_q ≤ κ·‖Ax‖ₚ,    κ ≤ (1.1·r)^((1−q/p)/2)·(1 + ε)/(1 − ε)

κ is given a factor 1 + 2⁻³⁰ more, for the rounding of the irrational scales.

Proof
lewis.change-of-density proves the first step for all x, with the factor (Σw)^((1−q/p)/2). The
sample is scaled by 1/(1 − ε), so that it errs upwards only. It is measured over --trials seeds, as
in lewis.sampling.

Example
>>> from proofs_checks import check
>>> found = check("random:n=600,d=2", "lewis.embedding", p=4, q=2, trials=3).claims[0]
>>> print(found.verdict, found.note.partition(" (")[0])
tested 3/3 seeds
"""

from gmpy2 import mpq

from exact.core.scalars import rational
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, out_of_range
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.lewis._switched import q_of
from proofs_checks.claims.lewis._trials import Sampler, judge, part_for
from proofs_checks.runs.lewis import LEWIS_EMBEDDING, embedding_with, eps_of, p_of
from proofs_checks.runs.run import Run


@claim(
    section="Subspace Embeddings from ℓp to ℓq",
    theorem="the theorem of that section",
    statement="‖Ax‖ₚ ≤ ‖SAx‖_q ≤ O(r^((1−q/p)/2))·‖Ax‖ₚ for all x, with probability ≥ 2/3"
    " (at p = 2: for the sample of --seed)",
    latex=r"\|Ax\|_p \le \|SAx\|_q \le O(r^{(1-q/p)/2})\,\|Ax\|_p",
)
def decide(run: Run) -> Finding:
    p, q, eps = p_of(run), q_of(run, mpq(2)), eps_of(run)
    if not 2 <= q <= p:
        return out_of_range("the embedding needs 2 ≤ q ≤ p")
    part = part_for(run, LEWIS_EMBEDDING)
    kappa = rational(part.output(LEWIS_EMBEDDING).distortion)
    density = Real.of(mpq(11, 10) * max(survey(part).rank, 1)) ** ((1 - q / p) / 2)
    bound = density * (1 + eps) / (1 - eps) * (1 + mpq(1, 2**30))
    sampler = Sampler(LEWIS_EMBEDDING, embedding_with, p, q, lambda _: (mpq(1), kappa))
    return judge(run, sampler, Inequality("the distortion κ", kappa, "≤", bound, shown=True))
