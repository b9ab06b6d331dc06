"""A restricted sketch with distortion under d/μ would solve INDEX.

Problem
Alice streams any subset A of Gold's 16,384 words of length d = 127, whose inner products are at
most μ = 17. Bob asks the sketch about his word b. This claim decides the gap for every A and b,
and plays one A (--seed) against our two coresets. It does not prove the Ω(n) bits for all
algorithms: that step is the cited bound on INDEX.

Guarantee
    ‖Ab‖∞ = d if b is in A,    ‖Ab‖∞ ≤ μ if not,    d/μ ≥ √d/2
    d/μ ≤ the distortion of a coreset that drops a row of A ≤ its own guarantee

Proof
The first line is lower-bound.codes. So an answer between ‖Ab‖∞ and κ·‖Ab‖∞, for κ < d/μ, tells
Bob whether b is in A. A dropped row b has ‖A_S b‖∞ ≤ μ, which gives the second line: our
coresets are small because their distortion is too large for Bob.

Example
>>> from proofs_checks import check
>>> found = check([[1]], "lower-bound.restricted").claims[0]
>>> print(found.verdict, found.value)
proved 127/17
"""

import numpy as np
from gmpy2 import mpq

import exact
from exact.core.block import Array, Block
from exact.core.products import product
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.lower_bound import NOT_ALL, _codes
from proofs_checks.runs.run import Run


@claim(
    section="Near-Optimal Bounds for Restricted Instances",
    theorem="Theorem 3.20 (the lower bound for the restricted sketch)",
    statement="on Gold's code of length 127, ‖Ab‖∞ is d for b in A, and at most 2√d otherwise",
    latex=r"\|Ab\|_\infty = d \ (b \in A), \quad \|Ab\|_\infty \le 2\sqrt{d} \ (b \notin A)",
    rests_on="the exact products of `exact.core`",
)
def decide(run: Run) -> Finding:
    words = _codes.dual_bch(7, 2)
    d, mu = words.shape[1], _codes.coherence(words)
    A = words[_codes.alices_set(len(words), run.parameters.seed)].astype(np.int64)
    restricted, online = exact.restricted_coreset(A).indices, exact.linf_coreset(A).indices
    if fault := bad_indices(restricted, len(A)) or bad_indices(online, len(A)):
        return fault
    return conclude(
        run,
        Inequality("the gap d/μ ≥ √d/2", mpq(d, mu), "≥", sqrt(d) / 2),
        _codes.is_group(words),
        *_played("the restricted sketch", A, restricted, mu, 2 * d - 1),
        *_played("the online coreset", A, online, mu, len(online)),
        note=f"the reduction at d = {d}, {NOT_ALL}",
    )


def _played(name: str, A: Array, kept: list[int], mu: int, squared: int) -> list[Inequality]:
    """The least ‖A_S b‖∞ over Alice's own words, where the truth is d, between its two bounds."""
    heights = np.abs(product(Block(A), Block(A[kept].T)).values).max(axis=1, initial=0)
    least, witness = int(heights.min()), {"query": A[heights.argmin()].tolist()}
    promise = Inequality(
        f"{name} keeps its promise", squared * least**2, "≥", A.shape[1] ** 2, witness=witness
    )
    price = Inequality(f"{name} loses the gap on a dropped row", least, "≤", mu)
    return [promise, price] if len(kept) < len(A) else [promise]
