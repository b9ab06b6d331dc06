"""A sample of the original rows keeps the Gram matrix of their tensor powers.

Problem
Let k = ⌊p/4⌋ + 1, with --p 5 by default. G is the Gram matrix of the rows a^⊗k, and H that of the
kept rows, each scaled. Without its repeated columns, a^⊗k has D = C(d+k−1, k) entries.

Algorithm
Merge-and-reduce for ℓ2 on the tensor powers, at the accuracy 2ε/5. Only the d entries of a row and
its scale are stored, and a row kept with probability π has its scale divided by π^(1/2k).

Guarantee
    Pr[G ⪯ H ⪯ (1+ε)·G] ≥ 2/3
    Pr[rows held ≤ B] ≥ 11/12,    with the B of lp.merge-and-reduce for ℓ2 and D columns

The paper's C is ours over (1+ε)^(1/2k). Two semidefiniteness tests prove or refute each seed, and
the value is the root of the largest eigenvalue of H against G over the least. The constant and
the audit are as in lp.merge-and-reduce. A sample needs some hundred rows for each of the D columns,
so the claim takes only as many leading columns as let it drop rows.

Proof
Scaling a row by s scales its tensor power by s^k, so the scaled rows' powers are the sample that
lp.merge-and-reduce would keep of the powers. Its norms are within 1 + 2ε/5, whose square is at most
1 + ε. The printed proof concludes about CᵀC and BᵀB, which does not give this for k > 1: four
rows (1) and one row (2) have the same Gram matrix, and their squares have 4 and 16.

Example
>>> from proofs_checks import check
>>> print(check("random:n=600,d=2", "lewis.tensor-coreset", trials=3).claims[0].verdict)
tested
"""

from typing import Any

from gmpy2 import mpq

from exact.core import rounding
from exact.core.lewis.monomials import monomials
from exact.lp.ledger import Ledger
from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.directions import Norm
from proofs_checks.claims.common.finding import Finding, undecided
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.sampled import RESTS_ON
from proofs_checks.claims.common.sampled.constants import Draw, Sampler, judge
from proofs_checks.claims.common.sampled.draws import insist_distortion
from proofs_checks.claims.common.sampled.embedding import Truth, all_rows
from proofs_checks.claims.common.sampled.rows import norm_draw, scaled_input, tiered
from proofs_checks.claims.common.sampled.tiers import Tiers
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.lewis import STREAMING
from proofs_checks.claims.lewis._judged import only_zeros
from proofs_checks.claims.lewis._streams import narrowed
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.lewis import p_of
from proofs_checks.runs.lewis_sketches import TENSOR_CORESET
from proofs_checks.runs.run import Run

_ENTRIES = 48_000
_ROWS_A_MONOMIAL = 400
_MOST_DEGREE = 8


@claim(
    section=STREAMING,
    theorem="Lemma 8.11 (a coreset for tensor powers)",
    statement="Pr[G ⪯ H ⪯ (1+ε)·G] ≥ 2/3, with G and H the Gram matrices of A^⊗k and C^⊗k",
    latex=r"\Pr[(A^{\otimes k})^\top A^{\otimes k} \preceq (C^{\otimes k})^\top C^{\otimes k}"
    r" \preceq (1+\varepsilon)(A^{\otimes k})^\top A^{\otimes k}] \ge 2/3",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    k, eps = int(p_of(run, 5) // 4) + 1, eps_of(run)
    if k > _MOST_DEGREE:
        return undecided("too much work at this --p; `twinbound run tensor-coreset` does it")
    rows = affordable_head(run, _ENTRIES).matrix.rows
    part, cut = narrowed(run, k, max(rows // _ROWS_A_MONOMIAL, k + 1), _ENTRIES)
    if survey(part).rank == 0:
        return only_zeros(cut)
    tiers, count = Tiers(part.matrix.columns, mpq(2 * k), 2 * eps / 5, k), part.matrix.rows
    lifted = Truth(Norm(monomials(all_rows(part), k), 2))

    def draw(constant: mpq, seed: int, own: Any) -> Draw:
        ledgers: list[Ledger] = []
        settings = {"seed": seed, "oversampling": constant, "ledgers": ledgers}
        fresh = part.twin.tensor_coreset(part.rows, k, eps, **settings)
        output = own or fresh
        plain = norm_draw(
            lifted,
            lambda: Norm(monomials(scaled_input(part, output), k), 2),
            (mpq(1), rounding.sqrt_down(1 + eps)),
            seed,
            len(output.indices),
            lambda: insist_distortion(output.distortion, Real.of(1 + eps) ** mpq(1, 2 * k)),
        )
        return tiered(part, plain, output, [(tiers, ledgers[0])], constant)

    sampler = Sampler(draw, tiers.lowest(count), lambda c: tiers.most_rows(count, c), seeds=4)
    return judge(part, sampler, part.output(TENSOR_CORESET), sample=cut)
