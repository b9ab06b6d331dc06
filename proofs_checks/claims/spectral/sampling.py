"""Online leverage-score sampling is within 1 ± ε for at least 2/3 of the seeds.

Problem
G = AᵀA, and H = Σ wᵢaᵢaᵢᵀ over the sampled rows. --eps sets ε, and --trials the number of seeds.

Algorithm
With ℓ the row's score against H so far and c = 8·ln(max(d, 3))/ε², keep it with probability
min(c·(1+ε)·ℓ, 1), raised a little so that the reciprocal, its weight, is short. A row outside
the span is always kept.

Guarantee
    Pr[(1−ε)G ⪯ H ⪯ (1+ε)G] ≥ 2/3

Each seed's outcome is an exact semidefiniteness test, and the value is the 95% Clopper–Pearson
interval of the rate. The paper's 8 keeps most rows of a short matrix, which shows little. So
the note also gives the rate with --oversampling (1/2 by default) in its place. The theorem
promises nothing there, and the verdict rests on the 8 alone.

Proof
Until H first leaves the band, c·(1+ε)·ℓ is at least c times the row's score against G. So the
whitened errors form a martingale with steps and variance at most 1/c. The matrix Freedman
inequality bounds the chance of leaving by 2d·exp(−3cε²/8), which is at most 2/9.

Example
>>> from proofs_checks import check
>>> print(check([[1, 0], [0, 1]] * 300, "spectral.sampling").claims[0].verdict)
tested
"""

from typing import Any

from gmpy2 import mpq

from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.common.success_rate import conclude_rate, describe_rate, seeds
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.spectral import SAMPLING_SECTION
from proofs_checks.claims.spectral._weighted import bad_weights, deviation, weighted_form
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import PAPERS_OVERSAMPLING, accuracy, oversampling


@claim(
    section=SAMPLING_SECTION,
    theorem='Theorem "Online Coreset for Spectral Approximation via Leverage Score Sampling"',
    statement="Pr[(1−ε)AᵀA ⪯ Σ wᵢaᵢaᵢᵀ ⪯ (1+ε)AᵀA] ≥ 2/3",
    latex=r"\Pr[(1-\varepsilon)A^\top A \preceq H \preceq (1+\varepsilon)A^\top A] \ge 2/3",
)
def decide(run: Run) -> Finding:
    part, other, trials = affordable_head(run, 200_000), oversampling(run, "1/2"), len(seeds(run))
    failures, share = _trials(part, mpq(PAPERS_OVERSAMPLING))
    note = f"keeps {share:.0%}"
    if other != PAPERS_OVERSAMPLING:
        misses, share = _trials(part, other)
        rate = describe_rate(trials - len(misses), trials)
        note += f"; with --oversampling {other} for the paper's 8, keeps {share:.0%}: {rate}"
    return conclude_rate(
        run,
        trials - len(failures),
        trials,
        sample=sample_of(part, run),
        note=note,
        witness=failures[0] if failures else None,
    )


def _trials(run: Run, constant: mpq) -> tuple[list[dict[str, Any]], float]:
    """A witness for each seed that fails, and the mean share of rows kept."""
    eps, failures, kept = accuracy(run), [], 0
    for seed in seeds(run):
        sample = run.twin.leverage_sample(run.rows, eps, seed=seed, oversampling=constant)
        fault = bad_weights(run, sample)
        found = fault or deviation(survey(run).gram, weighted_form(run, sample), eps)
        failures += [{"seed": seed, **found.witness}] if found.witness else []
        kept += len(sample.indices)
    return failures, kept / len(seeds(run)) / max(run.matrix.rows, 1)
