"""An online coreset of O(d log n) scaled rows gives ‖Ax‖_p through an ℓ2 norm.

Problem
The rows that lp.sketch has weighted go through the deterministic spectral coreset, at --eps.
D holds the kept rows' scales, and Q, T, r and V are as in lp.sketch.

Guarantee
    ‖Ax‖_p ≤ ‖DA_S x‖₂ ≤ √((1+ε)/(1−ε))·T^(1/2−1/p)·‖Ax‖_p    for all x
    |S| ≤ r + 2·ln(pdet(Q)/V)/ln(1 + 3ε²/4)

Rounding the scales may add a factor 1 + 2⁻³². The value is |S|, or the distortion where the bound
on |S| is not under n. The coreset's copies of its rows, which `query` reads, are checked too.

Proof
By spectral.sandwich, dividing the weights by 1 − ε puts the kept rows' Gram matrix between Q and
(1+ε)/(1−ε) times Q. Then lp.sketch and spectral.size give the two lines.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]] * 200, "lp.coreset", p=3).claims[0]
>>> print(found.verdict, found.value < found.bound < 400)
proved True
"""

from dataclasses import replace

from gmpy2 import mpq

from exact.core.products import gram_of
from exact.core.scalars import rational
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.common.reals import ln, sqrt
from proofs_checks.claims.common.sampled.constants import Wrong
from proofs_checks.claims.common.sampled.rows import audit_copies, scaled_input
from proofs_checks.claims.common.survey import cheap_whole, sample_of, survey
from proofs_checks.claims.lp import BY_WEIGHTS
from proofs_checks.claims.lp._certificate import certificate
from proofs_checks.claims.lp._forms import judge_form
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.lp import LP_CORESET, exponent
from proofs_checks.runs.run import Run


@claim(
    section="Streaming and Online ℓp Subspace Sketch",
    theorem="Corollary 1.18 (online coresets for ℓp)",
    statement="‖Ax‖_p ≤ ‖DA_S x‖₂ ≤ √((1+ε)/(1−ε))·T^(1/2−1/p)·‖Ax‖_p, with |S| = O(d log n/ε²)",
    latex=r"\|Ax\|_p \le \|DA_Sx\|_2 \le"
    r" \sqrt{\frac{1+\varepsilon}{1-\varepsilon}}\,T^{1/2-1/p}\|Ax\|_p",
    rests_on=BY_WEIGHTS,
)
def decide(run: Run) -> Finding:
    part = run if LP_CORESET in run.replaced else cheap_whole(run)
    p, eps = exponent(run), eps_of(run)
    coreset, proof, facts = part.output(LP_CORESET), certificate(part), survey(part)
    if isinstance(proof, Finding):
        return proof
    try:
        audit_copies(part, coreset, mpq(2))
    except Wrong as wrong:
        return wrong.finding
    most = facts.rank + 2 * ln(proof.form.pdet() / facts.volume) / ln(1 + 3 * eps**2 / 4)
    bound = sqrt((1 + eps) / (1 - eps)) * proof.mass ** (mpq(1, 2) - 1 / p) * (1 + mpq(1, 2**32))
    size = Inequality("rows kept", len(coreset.indices), "≤", most)
    telling = most.ends(64)[0] < part.matrix.rows
    found = judge_form(
        part,
        proof,
        gram_of(scaled_input(part, coreset)),
        rational(coreset.distortion),
        *[size] * telling,
        Inequality("the distortion", coreset.distortion, "≤", bound),
        sample=sample_of(part, run),
    )
    idle = (
        ""
        if telling
        else f"{size.value} rows are kept, and their bound says nothing on so short an input"
    )
    return replace(found, note="; ".join(filter(None, [found.note, idle])))
