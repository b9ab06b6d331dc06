"""What the claims on the two offline samplers share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from gmpy2 import mpq

from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.directions import Norm
from proofs_checks.claims.common.sampled.constants import Draw
from proofs_checks.claims.common.sampled.draws import positive_logs
from proofs_checks.claims.common.sampled.embedding import all_rows, truth
from proofs_checks.claims.common.sampled.rows import norm_draw
from proofs_checks.runs.run import Run

_ENTRIES = 350_000


def sample_head(run: Run) -> Run:
    return affordable_head(run, _ENTRIES)


def weighted_draw(
    run: Run,
    p: mpq,
    q: mpq,
    output: Any,
    factors: tuple[mpq, Any],
    seed: int,
    audit: Callable[[], Any],
) -> Draw:
    """For an output of `indices`, and `weights` on the q-th powers of those rows."""

    def sketch() -> Norm:
        positive_logs("weight", output.weights, output.indices, run.matrix.rows)
        return Norm(all_rows(run)[np.array(output.indices, np.intp)], q, output.weights)

    return norm_draw(truth(run, p), sketch, factors, seed, len(output.indices), audit)
