"""Scaled identities force an online coreset to keep d·log κ rows.

Problem
The stream is the identity of size d + 1, and then N copies of the identity of size d, the i-th
scaled by (2Δ)ⁱ. Here d = 4, N = 8 and Δ = 7, which is over the distortion of our coreset on these
37 rows. This claim decides that each row is forced, and that our coreset keeps it in time. It does
not prove the bound for all algorithms: the step to random ones is Yao's principle.

Guarantee
    Δ·‖A_{i−1} e_c‖∞ < ‖A_i e_c‖∞    for each copy i and column c
    |S| ≥ d·N ≥ d·(log κ/log 2Δ − 1)

Proof
Weights that were within Δ before copy i cannot reach its height in column c, and only one row of
that copy has an entry there. Every prefix has least singular value at least 1, and the first
exactly 1, so κ² is the largest entry of the diagonal AᵀA, which is under (2Δ)^(2N+2).

Example
>>> from proofs_checks import check
>>> found = check([[1]], "lower-bound.online-coreset").claims[0]
>>> print(found.verdict, found.value)
proved 37
"""

import numpy as np

import exact
from exact.core.block import Array, Block
from exact.core.products import gram_of
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import Finding, Inequality, all_hold, conclude
from proofs_checks.claims.common.reals import ln
from proofs_checks.claims.lower_bound import NOT_ALL
from proofs_checks.runs.run import Run

_D, _COPIES, _DISTORTION = 4, 8, 7


def scaled_identities(d: int, copies: int, distortion: int) -> Array:
    identity = np.eye(d + 1, dtype=np.int64)
    scaled = [(2 * distortion) ** i * identity[:d] for i in range(1, copies + 1)]
    return np.vstack([identity, *scaled])


@claim(
    section="Online Coreset Lower Bounds",
    theorem="Theorem 3.12 (ℓ∞ Online Coreset Lower Bound)",
    statement="on 8 scaled identities, every row is forced, so |S| ≥ d·(log κ/log 2Δ − 1)",
    latex=r"|S| \ge d\,(\log_{2\Delta} \kappa^{\mathsf{OL}} - 1)",
    rests_on="integer comparisons in numpy, and Arb's logarithms",
)
def decide(run: Run) -> Finding:
    A = scaled_identities(_D, _COPIES, _DISTORTION)
    later, kept = range(_D + 1, len(A)), exact.linf_coreset(A).indices
    if fault := bad_indices(kept, len(A)):
        return fault
    free = [i for i in later if not (A[i] > _DISTORTION * A[:i].max(axis=0)).any()]
    late = [i for i in later if i not in kept or i not in exact.linf_coreset(A[: i + 1]).indices]
    kappa_squared = gram_of(Block(A)).largest_entry()
    bound = _D * (ln(kappa_squared) / ln(4 * _DISTORTION**2) - 1)
    return conclude(
        run,
        Inequality("|S| ≥ d·(log κ/log 2Δ − 1)", len(kept), "≥", bound, witness={"kept": kept}),
        Inequality("d·N ≥ d·(log κ/log 2Δ − 1)", len(later), "≥", bound),
        all_hold("each scaled row is forced", len(later), [{"row": i} for i in free]),
        all_hold("our coreset keeps it on arrival", len(later), [{"row": i} for i in late]),
        note=f"the instance at d = {_D}, {NOT_ALL}",
    )
