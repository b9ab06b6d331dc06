"""Exponential random variables turn the ℓ∞ coreset into an ℓp sketch.

Problem
For p ≥ 1, divide row i by Eᵢ^(1/p), with Eᵢ a standard exponential variable, and keep the ℓ∞
coreset S of the result. With r the rank, let U = 6^(1/p)·r^max(1/p, 1/2) and λ = 4r·ln(6rU).
Q(x) is 2λ^(1/p) times the ℓ2 norm over S.

Guarantee
    Pr[‖Ax‖_p ≤ Q(x) ≤ 2λ^(1/p)·U·√|S|·‖Ax‖_p for all x] ≥ 2/3
    |S| ≤ r + log₂(pdet(G_S)/V) ≤ r + r·log₂(|S|·d·M²/r) + 118r/p    for every seed

G_S and V are those of coreset.size for the scaled rows, and M is its M for A. The size is decided
for the seed that keeps the most rows.

The paper only mentions this reduction, as one that loses more than lp.sketch. The constants are
ours and derived, and rounding may add a factor 1 + 2⁻¹⁴. Each scale is checked against its draw.
The seeds are proved, refuted or left open as in lewis.sampling.

Proof
The ℓp sensitivities sum to at most r^max(1, p/2), so with probability 5/6 no scaled entry passes
U·‖Ax‖_p. For a fixed x the largest is under λ^(−1/p)·‖Ax‖_p with probability e^(−λ). That
covers a net of mesh λ^(−1/p)/(2U) with probability 5/6, and every x then keeps half as much.
coreset.sandwich adds the √|S|.

The first bound on |S| is coreset.size on the scaled rows; their common factor cancels. Draws have
53 bits, so each Eᵢ is in [2⁻⁵³, 38], and no two scales differ by more than 2^(59/p). Taking the
scales away thus divides pdet(G_S)/V by at most 2^(118r/p), and coreset.size bounds the rest.

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1]] * 20, "lp.exponentials", trials=3).claims[0].verdict)
tested
"""

from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.kept import row_draws
from exact.core.lewis import logarithms
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
)
from proofs_checks.claims.common.reals import Real, ln, log2, sqrt
from proofs_checks.claims.common.sampled import RESTS_ON
from proofs_checks.claims.common.sampled.constants import (
    Wrong,
)
from proofs_checks.claims.common.sampled.draws import (
    ROUNDING,
    insist_distortion,
    insist_near,
)
from proofs_checks.claims.common.sampled.rows import audit_copies, scaled_input
from proofs_checks.claims.common.success_rate import conclude_seeds, seeds
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.lp._buckets import (
    exponential_logs,
)
from proofs_checks.claims.lp._trials import scaled_draw, trial_head
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.lp import (
    EXPONENTIALS,
    exponent,
)
from proofs_checks.runs.run import Run

# The exponential variables lie in [2⁻⁵³, 38], a ratio under 2 to this power.
_RANGE_OF_DRAWS = 59


@claim(
    section="Our Contributions",
    theorem="Section 1.1 (the remark on exponential random variables)",
    statement="Pr[‖Ax‖_p ≤ Q(x) ≤ 2λ^(1/p)·U·√|S|·‖Ax‖_p for all x] ≥ 2/3",
    latex=r"\Pr[\forall x:\ \|Ax\|_p \le Q(x) \le 2\lambda^{1/p}U\sqrt{|S|}\,\|Ax\|_p] \ge 2/3",
    rests_on=RESTS_ON,
)
def decide(run: Run) -> Finding:
    p, part = exponent(run, 1, closed=True), trial_head(run)
    outputs, trials = [], []
    try:
        for seed in seeds(run):
            own = part.output(EXPONENTIALS) if seed == run.parameters.seed else None
            outputs.append(output := own or part.twin.exponential_sketch(part.rows, p, seed=seed))
            draw = scaled_draw(
                part, p, mpq(2), output, seed, partial(_audit, part, p, seed, output)
            )
            draw.audit()
            trials += draw.settled
    except Wrong as wrong:
        return wrong.finding
    longest = max(outputs, key=lambda output: len(output.indices))
    note = f"stores up to {len(longest.indices):,} rows for {part.matrix.rows:,}"
    sizes, cut = _sizes(part, p, longest), sample_of(part, run)
    return conclude_seeds(run, "the distortion found", trials, *sizes, sample=cut, note=note)


def _audit(run: Run, p: mpq, seed: int, output: Any) -> None:
    rank = max(survey(run).rank, 1)
    stretch = Real.of(6) ** (1 / p) * Real.of(rank) ** max(1 / p, mpq(1, 2))
    shrink = 2 * (4 * rank * ln(6 * rank * stretch)) ** (1 / p)
    audit_copies(run, output, mpq(2))
    draws = row_draws(seed, 0, run.matrix.rows)[np.array(output.indices, np.intp)]
    expected = exponential_logs(draws, p) + float(log2(shrink).ends(64)[0])
    logs, fault = logarithms.log2_of(output.scales), "row {}'s scale does not follow from its draw"
    insist_near(fault, output.indices, logs, expected, 2 * ROUNDING)
    insist_distortion(output.distortion, shrink * stretch * sqrt(max(len(output.indices), 1)))


def _sizes(run: Run, p: mpq, output: Any) -> list[Inequality]:
    size, whole = len(output.indices), survey(run)
    if size <= whole.rank:
        return []
    kept = survey(Run(Matrix.holding(scaled_input(run, output))))
    growth = kept.pdet / kept.volume
    witness = {"size": size, "rank": kept.rank, "pdet": kept.pdet, "volume": kept.volume}
    doubled = 2 ** (size - kept.rank) <= growth
    general = whole.integer_bound(size) + 2 * _RANGE_OF_DRAWS * whole.rank / p
    return [
        Inequality(
            "rows stored", size, "≤", kept.rank + log2(growth), doubled, witness, shown=True
        ),
        Inequality("rows stored, by the entries' size", size, "≤", general, witness=witness),
    ]
