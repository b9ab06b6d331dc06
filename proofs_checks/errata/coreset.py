"""Slips about the ℓ∞ coreset."""

from typing import Any

import numpy as np

import exact
from proofs_checks.errata.entry import Counterexample, Erratum

_SECTION = "Online Coresets for ℓ∞ Subspace Sketch"


def _keep_test() -> tuple[Any, Any]:
    A, x = np.array([[2], [1]]), np.zeros(1, np.int64)
    kept: list[int] = []
    for i, row in enumerate(A):
        if (row @ x) ** 2 >= ((A[kept] @ x) ** 2).sum():
            kept.append(i)
    return min(exact.online_leverage(A[kept])), 1


def _own_batch() -> tuple[Any, Any]:
    batch = [[1], [1]]
    kept = [row for row in batch if exact.pinv_form(batch, row) >= 1]
    return max(abs(a) for [a] in batch), max((abs(a) for [a] in kept), default=0)


ERRATA = [
    Erratum(
        id="keep-test",
        section=_SECTION,
        place="Algorithm 1 (Online ℓ∞ Subspace Sketch Coreset)",
        printed="A row is kept if some x in ℝⁿ has ⟨a, x⟩² ≥ ‖A_S x‖₂².",
        holds="x = 0 passes, so every row would be kept. The x must be in ℝᵈ, with ⟨a, x⟩ ≠ 0.",
        claim="coreset.size",
        counterexample=Counterexample(
            "the rows (2), (1)", "the least online score of a kept row ≥ 1", "≥", _keep_test
        ),
    ),
    Erratum(
        id="entry-bound",
        section=_SECTION,
        place="Theorem 3.10 (the guarantee of Algorithm 1)",
        remark=True,
        printed="The streaming bound is for integer entries up to poly(d).",
        holds="That is true, and more is: entries up to poly(n) are enough, as Theorem 1.3 says.",
        claim="coreset.bits",
    ),
    Erratum(
        id="own-batch",
        section="Nearly Input Sparsity Time",
        place="the batched form of Algorithm 1, after Remark 3.11",
        printed="Rows are scored against a matrix that holds their own batch, since that can only "
        "lower a score.",
        holds="Lower scores keep the size bound, but can lose a direction: equal rows hide each "
        "other. Screen a batch against the rows kept before it, and decide the survivors in turn.",
        claim="coreset.batched",
        counterexample=Counterexample(
            "the batch (1), (1), and x = 1", "‖Ax‖∞ ≤ √|S|·‖A_S x‖∞", "≤", _own_batch
        ),
    ),
]
