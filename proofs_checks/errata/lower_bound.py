"""Slips in the lower bounds."""

from itertools import product
from typing import Any

from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.lower_bound._codes import coherence, dual_bch
from proofs_checks.errata.entry import Counterexample, Erratum

_ONLINE = "Online Coreset Lower Bounds"


def _too_few_vectors() -> tuple[Any, Any]:
    return len(set(product((-1, 1), repeat=3))), 3**2


def _alices_height() -> tuple[Any, Any]:
    words = dual_bch(4, 2)
    return coherence(words) / sqrt(words.shape[1]), 2


ERRATA = [
    Erratum(
        id="ellipsoid-height",
        section="Löwner–John Ellipsoids",
        place="the proof of Theorem 4.7 (the lower bound for Löwner–John ellipsoids)",
        printed="Alice's points reach at most 1 along b, so Bob's points at height 1 enclose them, "
        "and the ellipsoid reaches at most 2.",
        holds="They reach the code's constant C, which is over 1 for any d² or more sign vectors. "
        "With Bob's points at height C the proof goes through, and only the theorem's unstated "
        "constant changes.",
        claim="lower-bound.ellipsoid",
        counterexample=Counterexample(
            "the dual BCH code of length 15", "a point's height along b ≤ 2", "≤", _alices_height
        ),
    ),
    Erratum(
        id="code-size",
        section="Near-Optimal Bounds for Restricted Instances",
        place="Lemma 3.19 (nearly orthogonal sign vectors)",
        printed="There are dᵖ nearly orthogonal sign vectors for every p and every d = 2ᵏ − 1.",
        holds="d must be large enough for p.",
        claim="lower-bound.codes",
        counterexample=Counterexample(
            "d = 3 and p = 2", "the number of all sign vectors ≥ dᵖ", "≥", _too_few_vectors
        ),
    ),
    Erratum(
        id="identities-condition",
        section=_ONLINE,
        place="the proof of Theorem 3.12 (ℓ∞ Online Coreset Lower Bound), and Remark 3.13",
        printed="N scaled identities have condition number O(N), and dividing by the largest N "
        "makes their entries O(1).",
        holds="The condition number and the largest entry are both about (2Δ)ᴺ, which is under "
        "2Δ·M. The bound needs no more than that.",
        claim="lower-bound.online-coreset",
    ),
    Erratum(
        id="kernel-transpose",
        section="Additional Lower Bounds for the Subspace Sketch Problem",
        place='the proof of Theorem B.1 (the bound in the "for all" model)',
        printed="A vector x in ℝᵈ has Tx = 0, for a d×(d − 1) matrix T.",
        holds="It is Tᵀx = 0, and likewise for S.",
        claim="lower-bound.for-all",
    ),
]
