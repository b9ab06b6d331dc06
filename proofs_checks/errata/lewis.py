"""Slips about Lewis weights."""

from typing import Any

from gmpy2 import mpq

import exact
from proofs_checks.claims.common.reals import Real
from proofs_checks.errata.entry import Counterexample, Erratum

_PASSES = "O(log n) Pass Algorithm for p ≥ 4"


def _weights_of_one_row() -> tuple[Any, Any]:
    # One row has the same Lewis weight for every p: its leverage score.
    return exact.pinv_form([[1, 1]], [1, 1]), 2


def _unnormalised_sample() -> tuple[Any, Any]:
    draws = 4
    # With both weights 1, a row that is drawn m times adds m/draws along its own axis.
    return max(min(mpq(m, draws), mpq(draws - m, draws)) for m in range(draws + 1)), 1


def _inverted_constant() -> tuple[Any, Any]:
    d, p, q = 2, mpq(2), mpq(4)
    return 1, 1 / Real.of(d) ** (1 / p - 1 / q)


def _rounding_sign() -> tuple[Any, Any]:
    share = mpq(1, 4)
    return 1 - share, 1 / (1 - 2 * share)


def _without_powers() -> tuple[Any, Any]:
    column, rounds = [1, 0, 0, 0], 3
    floor = mpq(1, len(column))
    weights, total = [floor] * len(column), mpq(0)
    for _ in range(rounds):
        form = sum(w * a * a for w, a in zip(weights, column, strict=True))
        weights = [max(floor, (w * a) ** 2 / form) for w, a in zip(weights, column, strict=True)]
        total += weights[0]
    return 3 * total / (2 * rounds), exact.pinv_form([[a] for a in column], [1])


ERRATA = [
    Erratum(
        id="weights-rank",
        section="Lewis Weights",
        place="the lemma on the sum of the weights",
        printed="The Lewis weights of any n×d matrix sum to d.",
        holds="They sum to the rank.",
        claim="lewis.sum",
        counterexample=Counterexample("A = [(1, 1)]", "Σw = d", "=", _weights_of_one_row),
    ),
    Erratum(
        id="sampling-scale",
        section="Lewis Weights",
        place='Theorem "Subspace Embeddings via Lewis Weights"',
        printed="A drawn row is scaled by (s·wᵢ)^(−1/p), and the sample is measured in ℓq.",
        holds="The scale needs the probability wᵢ/Σw in place of wᵢ, and the norm is ℓp. The "
        "estimate is then within 1 ± ε, and one more scaling makes it one-sided.",
        claim="lewis.sampling",
        counterexample=Counterexample(
            "the 2×2 identity, p = 2, and the best of all samples of 4 rows",
            "the lesser ‖SAeᵢ‖² ≥ ‖Aeᵢ‖²",
            "≥",
            _unnormalised_sample,
        ),
    ),
    Erratum(
        id="density-constants",
        section="Change of Density",
        place='Theorem "Change of density via approximate Lewis weights"',
        printed="For q ≤ p, κ and λ are the inverses of their values with p and q exchanged.",
        holds="That case is q ≥ p, and there are no inverses. The product κλ is printed rightly.",
        claim="lewis.change-of-density",
        counterexample=Counterexample(
            "the 2×2 identity, p = 2, q = 4 and x = e₁",
            "‖Ax‖_p ≤ κ·‖W^(1/q−1/p)Ax‖_q",
            "≤",
            _inverted_constant,
        ),
    ),
    Erratum(
        id="embedding-norms",
        section="Subspace Embeddings from ℓp to ℓq",
        place="the proof of the theorem",
        printed="The second step samples by the ℓq Lewis weights of A, and keeps ‖DAx‖_p.",
        holds="It samples by those of DA, and keeps ‖DAx‖_q.",
        claim="lewis.embedding",
    ),
    Erratum(
        id="rounding-sign",
        section="Rounding and Approximation",
        place="the proof of the lemma on rounding large numbers",
        printed="The lower bound ends in 1/(1 − 2δ/L).",
        holds="It ends in 1/(1 + 2δ/L), as the lemma itself says.",
        claim="lewis.rounding",
        counterexample=Counterexample("δ/L = 1/4", "1 − δ/L ≥ 1/(1 − 2δ/L)", "≥", _rounding_sign),
    ),
    Erratum(
        id="tensor-distortion",
        section="O(log log n) Pass Algorithm for p ≥ 4",
        place='Theorem "Subspace sketch in a stream, p ≥ 4"',
        printed="Weights of the k-th tensor power give the distortion O(d^((1−q/p)/2)).",
        holds="They sum to about dᵏ, and the change of density then gives that for q ≥ 2k. For "
        "smaller q it gives d^(k·(1/q−1/p)): at p = 4 and q = 2, √d in place of its root. We have "
        "no counterexample to the printed bound, and the O(log n)-pass theorem reaches it.",
        claim="lewis.stream-tensor",
    ),
    Erratum(
        id="recursion-powers",
        section=_PASSES,
        place='Algorithm "Lewis quadratic in a stream", and its lemma',
        printed="A row enters its score as w·a, and the quadratic form as w·aaᵀ.",
        holds="These must be w^(1/2−1/p)·a and w^(1−2/p)·aaᵀ, as in the recursion above it.",
        claim="lewis.stream-averaged",
        counterexample=Counterexample(
            "the column (1, 0, 0, 0), and 3 rounds",
            "the first weight ≥ its leverage score",
            "≥",
            _without_powers,
        ),
    ),
    Erratum(
        id="pass-count",
        section=_PASSES,
        place='Lemma "Lewis quadratic in a stream"',
        printed="The algorithm takes O(log log n) passes.",
        holds="It takes one for each of its O(log n) quadratic forms, as the theorem says.",
        claim="lewis.stream-averaged",
    ),
]
