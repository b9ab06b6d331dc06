"""Solving a short ℓq problem comes within r^((1−q/p)/2) of the ℓp optimum.

Problem
b is the --response column, A the others, and r the rank of [A b]. The flags are --p (default 4),
--q (2), --eps (1/2), --oversampling (1) and --seed.

Algorithm
Embed [A b] in ℓq by sampling with its ℓp Lewis weights, and solve the sample's ℓq regression.

Guarantee
    ‖Ax − b‖_p ≤ (1.1·r)^((1−q/p)/2)·(1 + ε)/(1 − ε)·min ‖Ax′ − b‖_p

The theorem promises this with some probability, which one run cannot decide. The ratio of this
seed's x is proved. A seed that misses the bound is `undecided`. It is `violated` if the sample and
its scales are not those that the Lewis weights and the draws give, or if x is not within 1 + 2⁻¹⁰
of that sample's optimum.

Proof
If the sample embeds the columns' span, the residual at x is at most the sample's residual there,
which is at most the sample's at the best x′, which is within the distortion of the optimum.

Example
>>> from proofs_checks import check
>>> found = check("random:n=400,d=3", "regression.sketch-and-solve").claims[0]
>>> print(found.verdict, found.value < 1.1)
proved True
"""

from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from exact.core.online.window import scaled_rows
from exact.core.programs.fit_bounds import power_bounds
from exact.regression import lp_fit
from exact.regression.sampled import SampledFit
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty, misreported
from proofs_checks.claims.common.finding import Finding, Verdict, not_applicable
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.lewis.embedding import wrong_embedding
from proofs_checks.claims.regression import NORMS, SECTION
from proofs_checks.claims.regression._fits import (
    arranged_survey,
    conclude_near,
    conclude_on,
    exactly,
    held_part,
    joined,
    malformed,
    within,
)
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.lewis import LEWIS_EMBEDDING
from proofs_checks.runs.regression import (
    LP_FIT,
    SKETCH_AND_SOLVE,
    held,
    is_infinite,
    sampling_exponents,
)
from proofs_checks.runs.run import Run

_ACCURACY = 1 + mpq(1, 2**10)
# What a scale may gain by rounding.
_ROUNDED = 1 + mpq(1, 2**24)


@claim(
    section=SECTION,
    theorem="Theorem 6.3 (ℓp regression with large distortion)",
    statement="for this seed, ‖Ax − b‖_p ≤ O(r^((1−q/p)/2))·min ‖Ax′ − b‖_p",
    latex=r"\|Ax - b\|_p \le \frac{1 + \varepsilon}{1 - \varepsilon} (1.1\,r)^{(1 - q/p)/2}"
    r" \min_{x'} \|Ax' - b\|_p",
    rests_on=f"{NORMS}, and the audit of the sample in lewis.embedding",
)
def decide(run: Run) -> Finding:
    if is_infinite(run):
        return not_applicable("the theorem needs a finite p")
    part, (p, q), eps = held_part(run), sampling_exponents(run), eps_of(run)
    fit, best, rows = part.output(SKETCH_AND_SOLVE), part.output(LP_FIT), held(part)
    if (
        fault := malformed(part, fit)
        or malformed(part, best)
        or bad_indices(fit.indices, len(rows))
    ):
        return fault
    if len(fit.scales) != len(fit.indices):
        return faulty("the scales and the indices differ in number", scales=len(fit.scales))
    if fault := _other_sample(part, fit, p, q):
        return fault
    sample = scaled_rows(rows[np.array(fit.indices, np.intp)], exactly(fit.scales))
    own_best = lp_fit(sample[:, :-1], sample[:, -1:], q)
    solved = within("x is near its sample's optimum", sample, fit.x, own_best, q, _ACCURACY)
    if (found := conclude_on(part, run, solved)).verdict == Verdict.VIOLATED:
        return found
    mass = Real.of(mpq(11, 10) * max(arranged_survey(part).rank, 1))
    factor = mass ** ((1 - q / p) / 2) * ((1 + eps) / (1 - eps))
    ratio = within("the residual ≤ the distortion times the best", rows, fit.x, best, p, factor)
    drawn = f"for seed {run.parameters.seed}, which draws {len(sample):,} of {len(rows):,} rows"
    found = conclude_near(part, run, ratio, solved, note=drawn)
    if found.verdict == Verdict.VIOLATED:
        note = f"missed {drawn}, as some seeds may; raise --oversampling"
        return replace(found, verdict=Verdict.UNDECIDED, note=note)
    return found


def _other_sample(run: Run, fit: SampledFit, p: mpq, q: mpq) -> Finding | None:
    """`violated` unless the rows, their scales and the factor are those of the embedding."""
    embedding = joined(run, p).output(LEWIS_EMBEDDING)
    if fault := wrong_embedding(joined(run, p)) or misreported(
        "sample", fit.indices, embedding.indices
    ):
        return fault
    for row, scale, weight in zip(fit.indices, fit.scales, embedding.weights, strict=True):
        lower, upper = power_bounds(weight, 1 / q)
        if not lower <= scale <= _ROUNDED * upper:
            fault_found = f"the scale of row {row} is not the q-th root of its weight"
            return faulty(fault_found, row=row, scale=scale, weight=weight)
    if fit.factor < embedding.distortion or fit.factor > 2 * embedding.distortion:
        stated = {"factor": fit.factor, "distortion": embedding.distortion}
        return faulty("the factor is not from 1 to 2 times the embedding's distortion", **stated)
    return None
