"""The audit of the embedding of ℓp in ℓq: a change of density, and then a sample."""

from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Floats
from exact.core.lewis import logarithms
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.sampled.draws import Weights, insist_distortion, sample_size
from proofs_checks.claims.common.sampled.embedding import all_rows
from proofs_checks.runs.run import Run, input_fact


@input_fact
def lewis_weights(run: Run, p: mpq) -> Weights:
    return Weights.of(all_rows(run), p)


def embedding_distortion(rank: int, p: mpq, q: mpq, eps: mpq) -> Real:
    """r^((1−q/p)/2)·(1 + ε)/(1 − ε), for weights that sum to r."""
    density: Real = Real.of(max(rank, 1)) ** ((1 - q / p) / 2)
    return Real.of(density * (1 + eps) / (1 - eps))


def audit_embedding(
    run: Run,
    norms: tuple[mpq, mpq, mpq],
    constant: mpq,
    seed: int,
    output: Any,
    logs: Floats,
    rounding: float = 0,
) -> None:
    """`norms` are p, q and ε. The kept rows' q-th powers have the weights 2^logs, up to `rounding`.

    Each must be r^((q/2−1)(1−q/p))·wᵢ^(1−q/p)/(1 − ε)^q, over the row's probability.
    """
    (p, q, eps), kept = norms, np.array(output.indices, np.intp)
    weights, gap = lewis_weights(run, p), 1 - q / p
    rank, shrink = logarithms.log2_of([max(weights.rank, 1), 1 - eps])
    # A zero row is never kept, which the audit says before it reads this row's weight.
    own = np.nan_to_num(weights.logs[kept], neginf=0)
    inverses = logs - float((q / 2 - 1) * gap) * rank + float(q) * shrink - float(gap) * own
    size = constant * sample_size(weights.rank, q, eps)
    weights.audit(size, seed, kept, inverses, room=rounding + float(q) * weights.room)
    if weights.rank:
        insist_distortion(
            output.distortion, embedding_distortion(weights.rank, p, q, eps), weights.room
        )
