"""Rounding weights up keeps their ratios, provided that they have a floor.

Problem
round_δ(x) = δ·⌈x/δ⌉. The streaming algorithm for p < 4 rounds xᵢ = max(γ, (aᵢᵀM⁺aᵢ)^(p/2)) up, with
a δ of at most xᵢ/32 that grows with xᵢ. The claim finds each xᵢ anew, by an exact solve.

Guarantee
    x ≤ round_δ(x) < x + δ
    x, y ≥ L > 2δ within a factor α  ⟹  their roundings are within α·(1 + 2δ/L)

Both are decided for the algorithm's roundings, where δ/L ≤ 1/32. The value is the most by which
rounding changes the ratio of two rows.

Proof
The first line is the definition of the ceiling. So rounding multiplies x ≥ L by a factor in
[1, 1 + δ/L), and the ratio of two such factors is under 1 + δ/L: half of the paper's allowance.
Its proof prints 1 − 2δ/L in one denominator, where 1 + 2δ/L is meant.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [1, 1], [0, 3], [2, 1]], "lewis.rounding").claims[0]
>>> print(found.verdict, found.value < found.bound, found.bound)
proved True 17/16
"""

from gmpy2 import mpq

from exact.core.gram import Gram
from exact.core.lewis.at_two import many_scores
from exact.core.rows import whole
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import Ends, Real
from proofs_checks.claims.common.survey import exact_head, sample_of
from proofs_checks.claims.lewis import STREAMING
from proofs_checks.claims.lewis._one_sided import read_weights
from proofs_checks.claims.lewis._streams import setting
from proofs_checks.runs.lewis_streams import QUADRATIC
from proofs_checks.runs.run import Run


@claim(
    section=STREAMING,
    theorem="Lemmas 8.2 and 8.5 (rounding and approximation)",
    statement="x ≤ round_δ(x) < x + δ, and rounding changes a ratio by at most 1 + 2δ/L",
    latex=r"x \le \mathrm{round}_\delta(x) < x + \delta",
    rests_on="exact scores from `exact.core`, and ball arithmetic for their powers",
)
def decide(run: Run) -> Finding:
    if isinstance(found := setting(run, QUADRATIC), Finding):
        return found
    output, head = found.part.output(QUADRATIC), exact_head(found.part)
    weights = read_weights(output.weights, found.part.matrix.rows, found.problem)
    if isinstance(weights, Finding):
        return weights
    form = Gram.of_matrix(whole(output.matrices[0]))
    floor = mpq(found.problem.rank, found.part.matrix.rows)
    rows = whole(head.matrix)
    pairs = set(zip(many_scores(form, rows), weights[: len(rows)], strict=True))

    def factors(bits: int) -> list[Ends]:
        """Each rounded weight, without its 5/4, over the number that was rounded."""
        ends = (((Real.of(score) ** (found.p / 2)).ends(bits), w * 4 / 5) for score, w in pairs)
        return [(w / max(high, floor), w / max(low, floor)) for (low, high), w in ends]

    least = Real(lambda bits: tuple(map(min, zip(*factors(bits), strict=True))))
    most = Real(lambda bits: tuple(map(max, zip(*factors(bits), strict=True))))
    return conclude(
        run,
        Inequality("a ratio's change", most / least, "≤", 1 + mpq(2, 32)),
        Inequality("min round(x)/x", least, "≥", 1),
        Inequality("max round(x)/x", most, "≤", 1 + mpq(1, 32)),
        sample=sample_of(run if head is found.part else head, run) or found.sample,
    )
