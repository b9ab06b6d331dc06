"""Slips about Lewis weights."""

from typing import Any

from gmpy2 import mpq

import exact
from proofs_checks.claims.common.reals import Real
from proofs_checks.errata.entry import Counterexample, Erratum

_TENSORS = "O(log log n) Pass Algorithm for p ≥ 4"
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


def _tensor_forms() -> tuple[Any, Any]:
    C, B = [[2]], [[1]] * 4
    [[kept]], [[whole]] = (exact.gram([[a * a] for [a] in rows]) for rows in (C, B))
    return kept, whole


def _tensor_weight() -> tuple[Any, Any]:
    w, k, p = Real.of(mpq(1, 4)), 2, mpq(4)
    return w ** (2 * k * (mpq(1, 2) - 1 / p)), w ** (1 - 2 * k / p)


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
        place="Lemma 2.7 (the sum of the Lewis weights)",
        printed="The Lewis weights of any n×d matrix sum to d.",
        holds="They sum to the rank.",
        claim="lewis.sum",
        counterexample=Counterexample("A = [(1, 1)]", "Σw = d", "=", _weights_of_one_row),
    ),
    Erratum(
        id="sampling-scale",
        section="Lewis Weights",
        place="Theorem 2.11 (Subspace Embeddings via Lewis Weights)",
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
        place="Theorem 1.23 (Change of density via approximate Lewis weights)",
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
        place="the proof of Theorem 6.1 (embedding ℓp in ℓq)",
        printed="The second step samples by the ℓq Lewis weights of A, and keeps ‖DAx‖_p.",
        holds="It samples by those of DA, and keeps ‖DAx‖_q.",
        claim="lewis.embedding",
    ),
    Erratum(
        id="rounding-sign",
        section="Rounding and Approximation",
        place="the proof of Lemma 8.5 (rounding large numbers)",
        printed="The lower bound ends in 1/(1 − 2δ/L).",
        holds="It ends in 1/(1 + 2δ/L), as the lemma itself says.",
        claim="lewis.rounding",
        counterexample=Counterexample("δ/L = 1/4", "1 − δ/L ≥ 1/(1 − 2δ/L)", "≥", _rounding_sign),
    ),
    Erratum(
        id="tensor-equivalence",
        section=_TENSORS,
        place="the proof of Lemma 8.11 (a spectral coreset of tensor powers)",
        printed="CᵀC is within 1 ± ε of BᵀB, which is equivalent to the same for their k-th tensor "
        "powers.",
        holds="For k ≥ 2 the one does not give the other. The lemma is true: sample by the "
        "leverage scores of B's tensor power, and divide a row by the 2k-th root of its chance.",
        claim="lewis.tensor-coreset",
        counterexample=Counterexample(
            "four rows (1) for B, the one row (2) for C, so that CᵀC = BᵀB, and k = 2",
            "the form of C's tensor power = that of B's",
            "=",
            _tensor_forms,
        ),
    ),
    Erratum(
        id="tensor-weights",
        section=_TENSORS,
        place="the sentence before Theorem 8.12 (Subspace sketch in a stream, p ≥ 4)",
        printed="Lemma 8.11 is applied to B = W^(1/2−1/p)·A.",
        holds="The tensor power raises the weights to the k-th power too. The Lewis quadratic for "
        "the exponent p/k needs B = W^(1/(2k)−1/p)·A.",
        claim="lewis.stream-sketch",
        counterexample=Counterexample(
            "the row (1) with the weight w = 1/4, k = 2 and p = 4",
            "its term in the form of B's tensor power = w^(1−2k/p)",
            "=",
            _tensor_weight,
        ),
    ),
    Erratum(
        id="tensor-distortion",
        section=_TENSORS,
        place="Theorem 8.12 (Subspace sketch in a stream, p ≥ 4)",
        remark=True,
        printed="Weights of the k-th tensor power give the distortion O(d^((1−q/p)/2)). The "
        "theorem gives no range for q.",
        holds="They sum to about dᵏ, and the change of density then gives that for q ≥ 2k. For "
        "smaller q it gives d^(k·(1/q−1/p)): at p = 4 and q = 2, √d in place of its root. We have "
        "no counterexample to the printed bound, and Theorem 8.14 reaches it.",
        claim="lewis.stream-tensor",
    ),
    Erratum(
        id="recursion-powers",
        section=_PASSES,
        place="Algorithm 7 (Lewis quadratic in a stream), and Lemma 8.13",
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
        place="Lemma 8.13 (Lewis quadratic in a stream)",
        printed="The algorithm takes O(log log n) passes.",
        holds="It takes one for each of its O(log n) quadratic forms, as the theorem says.",
        claim="lewis.stream-averaged",
    ),
]
