"""Online leverage-score sampling is within 1 ± ε for at least 2/3 of the seeds.

Problem
G = AᵀA, and H = Σ wᵢaᵢaᵢᵀ over the sampled rows. --eps sets ε, and --trials the number of seeds.

Algorithm
With ℓ the row's score against H so far and c = 8·ln(max(d, 3))/ε², keep it with probability
min(c·(1+ε)·ℓ, 1), raised a little so that the reciprocal, its weight, is short. A row outside
the span is always kept.

Guarantee
    Pr[(1−ε)G ⪯ H ⪯ (1+ε)G] ≥ 2/3

Each seed's outcome is an exact semidefiniteness test, and the value is the least ε that two thirds
of the seeds meet. The paper's 8 keeps most rows of a short matrix, which shows little. If it keeps
over half, the seeds are also tried on a long stream, made by repeating two columns of A.

The samples for --seed are replayed from the definition: each weight must be the reciprocal of its
row's probability, and a row must be kept just when its draw is under that probability. With
--oversampling in place of the 8 the theorem promises nothing, and the note gives that rate.

Proof
Until H first leaves the band, c·(1+ε)·ℓ is at least c times the row's score against G. So the
whitened errors form a martingale with steps and variance at most 1/c. The matrix Freedman
inequality bounds the chance of leaving by 2d·exp(−3cε²/8), which is at most 2/9.

Example
>>> from proofs_checks import check
>>> print(check([[1, 0], [0, 1]] * 300, "spectral.sampling").claims[0].verdict)
tested
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from gmpy2 import mpq

from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, Verdict
from proofs_checks.claims.common.success_rate import (
    Trial,
    conclude_seeds,
    describe_rate,
    seeds,
)
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.spectral import SAMPLING_SECTION, SAMPLING_THEOREM, SEMIDEFINITE
from proofs_checks.claims.spectral._replay import departure, sampling_rate
from proofs_checks.claims.spectral._weighted import (
    bad_weights,
    deviation,
    weighted_form,
)
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.arguments import eps_of, oversampling_of
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import LEVERAGE_SAMPLE, PAPERS_OVERSAMPLING

_PAPERS = mpq(PAPERS_OVERSAMPLING)
# This constant drops rows even of a short matrix, so that there are weights to replay.
_SPARSE = mpq(1, 2)
_ENTRIES = 200_000


@claim(
    section=SAMPLING_SECTION,
    theorem=SAMPLING_THEOREM,
    statement="Pr[(1−ε)AᵀA ⪯ Σ wᵢaᵢaᵢᵀ ⪯ (1+ε)AᵀA] ≥ 2/3",
    latex=r"\Pr[(1-\varepsilon)A^\top A \preceq H \preceq (1+\varepsilon)A^\top A] \ge 2/3",
    rests_on=SEMIDEFINITE,
)
def decide(run: Run) -> Finding:
    part, given = affordable_head(run, _ENTRIES), oversampling_of(run, _PAPERS)
    seed = run.parameters.seed
    replays = [(part.output(LEVERAGE_SAMPLE), given), (_sample(part, _SPARSE, seed), _SPARSE)]
    for sample, constant in replays:
        if fault := bad_weights(part, sample) or departure(part, sample, constant):
            return fault
    trials, share = _trials(part, _PAPERS)
    note = f"keeps {share:.0%}"
    if given != _PAPERS:
        others, other_share = _trials(part, given)
        rate = describe_rate(sum(trial.proved for trial in others), len(others))
        note += f"; with --oversampling {given} for the paper's 8, keeps {other_share:.0%}: {rate}"
    found = conclude_seeds(run, "the least ε", trials, sample=sample_of(part, run), note=note)
    if share <= 1 / 2 or found.verdict != Verdict.TESTED:
        return found
    if (long := _long_stream(part)) is None:
        return replace(found, note=f"{found.note}; a stream that drops more would cost too much")
    trials, share = _trials(long, _PAPERS)
    shape = f"{long.matrix.rows:,}×{long.matrix.columns}"
    note = f"keeps {share:.0%} of a {shape} stream of repeated rows; the input: {found.note}"
    sample = _sample(long, _PAPERS, seed)
    fault = bad_weights(long, sample) or departure(long, sample, _PAPERS)
    return fault or conclude_seeds(run, "the least ε", trials, note=note)


def _sample(run: Run, constant: mpq, seed: int) -> Any:
    return run.twin.leverage_sample(run.rows, eps_of(run), seed=seed, oversampling=constant)


def _trials(run: Run, constant: mpq) -> tuple[list[Trial], float]:
    """Each seed's outcome, and the mean share of rows kept."""
    eps, trials, kept = eps_of(run), [], 0
    for seed in seeds(run):
        sample = _sample(run, constant, seed)
        kept += len(sample.indices)
        if fault := bad_weights(run, sample):
            trials.append(Trial(seed, None, eps, fault.witness))
        else:
            found = deviation(survey(run).gram, weighted_form(run, sample), eps)
            trials.append(Trial(seed, found.size, eps, found.witness or None, not found.witness))
    return trials, kept / len(trials) / run.matrix.rows


def _long_stream(run: Run) -> Run | None:
    """Two independent columns, repeated until about three quarters of the rows are dropped."""
    columns = survey(run).gram.span.pivots[:2]
    # The sampler keeps about m·(1 + ln(n/m)) of n such rows, for m = rate·columns.
    length = math.ceil(16 * sampling_rate(len(columns), eps_of(run), _PAPERS) * len(columns))
    if length > _ENTRIES:
        return None
    rows = run.matrix.take(range(min(run.matrix.rows, length // 4)))[:, columns]
    long = Run(Matrix.holding(rows[np.arange(length) % len(rows)]), run.parameters, run.limits)
    return long if affordable_head(long, _ENTRIES) is long else None
