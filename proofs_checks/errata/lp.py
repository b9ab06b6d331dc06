"""Slips about the ℓp sketches and online sampling."""

from typing import Any

from gmpy2 import mpq

import exact
from proofs_checks.claims.common.reals import ln
from proofs_checks.errata.entry import Counterexample, Erratum

_SECTION = "One Pass Streaming ℓp Subspace Sketch"
_SAMPLING = "Online Spectral Approximation via Leverage Score Sampling"


def _missing_root() -> tuple[Any, Any]:
    x = mpq(1, 2)
    return abs(x), exact.lp_sketch([[1]], 4).query_squared([x])


def _rounded_weight() -> tuple[Any, Any]:
    weight, score = exact.lp_sketch_weights([[4], [3]], 6)[1], exact.pinv_form([[4]], [3])
    return weight**2, 2 * score**2


def _first_chance() -> tuple[Any, Any]:
    [score] = exact.online_leverage([[1]])
    return 8 * ln(1) / mpq(1, 2) ** 2 * score, mpq(2, 3)


def _compounded_error() -> tuple[Any, Any]:
    eps, levels = mpq(1), 2
    return (1 + eps / levels) ** levels, 1 + eps


def _inflated_score() -> tuple[Any, Any]:
    score = exact.pinv_form([[1], [1]], [1])
    return 1 / (1 + score), 1 / (1 + mpq(3, 2) * score)


ERRATA = [
    Erratum(
        id="sketch-root",
        section=_SECTION,
        place="Theorem 3.15 (the guarantee of Algorithm 2, Streaming ℓp Subspace Sketch)",
        printed="xᵀQx lies between ‖Ax‖_p and a multiple of it.",
        holds="Its square root does, as the proof shows.",
        claim="lp.sketch",
        counterexample=Counterexample("A = [(1)] and x = 1/2", "‖Ax‖_p ≤ xᵀQx", "≤", _missing_root),
    ),
    Erratum(
        id="sketch-rounding",
        section=_SECTION,
        place="the proof of Theorem 3.15 (the guarantee of Algorithm 2)",
        printed="Rounding a weight up to a power of 2 costs a factor 2 in its square.",
        holds="It costs up to a factor 4.",
        claim="lp.sketch",
        counterexample=Counterexample(
            "the second of the rows (4), (3), and p = 6", "w′² ≤ 2·s^(p/2−1)", "≤", _rounded_weight
        ),
    ),
    Erratum(
        id="tradeoff-norm",
        section=_SECTION,
        place="the proof of Theorem 3.16 (the trade-off of Algorithm 3)",
        printed="The last display bounds ‖WA‖_q by a multiple of ‖Ax‖_q.",
        holds="It bounds ‖WAx‖_q by that multiple of ‖Ax‖_p.",
        claim="lp.tradeoff",
    ),
    Erratum(
        id="merge-error",
        section="One Pass Streaming Subspace Sketch: (1+ε) Distortion",
        place="the proof of Theorem 3.17 (distortion 1 + ε by merging and reducing)",
        printed="log n levels, each within 1 + ε/log n, are together within 1 + ε.",
        holds="They are within e^ε. For ε ≤ 1, halving each level's error is enough.",
        claim="lp.merge-and-reduce",
        counterexample=Counterexample(
            "n = 4 and ε = 1", "(1 + ε/log₂ n)^(log₂ n) ≤ 1 + ε", "≤", _compounded_error
        ),
    ),
    Erratum(
        id="lp-coreset-size",
        section="Streaming Algorithms for ℓp Subspace Sketch",
        place="Corollary 1.18 (online coresets for ℓp)",
        remark=True,
        printed="The coreset has O(d·log n) rows.",
        holds="That size can be reached, and twinbound's barrier rule reaches it. The text does "
        "not say which ℓ2 coreset it means; those of Theorems 1.6 and 1.7 have a further factor "
        "log n or log d.",
        claim="lp.coreset",
    ),
    Erratum(
        id="sampling-rate",
        section=_SAMPLING,
        place="Algorithm 8 (Online Spectral Approximation), for Theorem 1.7",
        printed="Scores are oversampled by c = 8·log(d)/ε², and the theorem promises 2/3.",
        holds="At d = 1 this c is 0, and no row is kept; at d = 2 the lemma gives only 1/2. "
        "Using log max(d, 3) mends both.",
        claim="spectral.sampling",
        counterexample=Counterexample(
            "A = [(1)] and ε = 1/2", "the chance of keeping the row ≥ 2/3", "≥", _first_chance
        ),
    ),
    Erratum(
        id="sampling-score",
        section=_SAMPLING,
        place="the proof of Lemma A.2 (the sum of the estimated scores), where pᵢ = 1",
        printed="A row's score ℓ is taken to be at least its estimate m = min((1 + ε)·ℓ, 1).",
        holds="It is at least m/2, which is enough for that step.",
        claim="spectral.sample-size",
        counterexample=Counterexample(
            "the third of three equal rows, and ε = 1/2",
            "1/(1 + ℓ) ≤ 1/(1 + m)",
            "≤",
            _inflated_score,
        ),
    ),
]
