"""A coreset of original rows that stands for the Gram matrix of their tensor powers.

Woodruff and Yasuda, Lemma 8.11. The samples follow the leverage scores of the tensor powers, and a
row kept with probability π is scaled by π^(−1/2k). The powers are formed only for the moment of a
sample, so a stored row has d entries and not d^k.
"""

from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE
from numeric.core.kept import checked_eps, in_range
from numeric.core.rows import MatrixLike, stream
from numeric.lewis._passes import monomials
from numeric.lp._levels import MAX_P
from numeric.lp.ledger import Ledger
from numeric.lp.merge_reduce import MergeAndReduce
from numeric.lp.scaled import ScaledRows


def tensor_coreset(
    A: MatrixLike,
    k: int,
    eps: Any = 0.5,
    *,
    seed: int = 0,
    oversampling: Any = 1,
    ledgers: list[Ledger] | None = None,
    tolerance: float = TOLERANCE,
) -> ScaledRows:
    """Scaled rows C of A whose k-th tensor powers have nearly the Gram matrix of A's, in one pass.

    With G and H the Gram matrices of the two powers, most seeds have G ⪯ H ⪯ (1+ε)·G at a large
    enough constant. It holds about d^k rows up to logarithms, each of d entries.

    Args:
        A: The matrix, or its rows in batches.
        k: The degree of the tensor power, from 1 up.
        eps: The accuracy ε, in (0, 1).
        seed: Both twins make the same draws from it.
        oversampling: The constant in a sample's size, which the paper does not state.
        ledgers: A list that receives a record of each pass's samples, for a checker.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x. Here q is 2k.

    Example:
        >>> from numeric import tensor_coreset
        >>> found = tensor_coreset([[1, k] for k in range(1000)], 2, oversampling="1/2048")
        >>> len(found.rows) < 500, len(found.rows[0]), int(found.q)
        (True, 2, 4)
    """
    allowed, eps = f"a whole number from 1 to {MAX_P // 2}", checked_eps(eps)
    k = int(in_range("k", k, allowed, lambda k: 1 <= k <= MAX_P // 2 and k == int(k)))
    columns, parts = stream(A)
    tiers = _tiers(columns, k, eps, seed, oversampling, tolerance)._record(ledgers)
    return tiers.update(parts)._result(0, (1 + eps) ** (1 / (2 * k)))


def _tiers(
    d: int, k: int, eps: float, seed: int, oversampling: Any, tolerance: float
) -> MergeAndReduce:
    """Empty tiers. The form is the square of a norm, and (1 + 2ε/5)² ≤ 1 + ε."""
    monomials(np.zeros((0, d)), k)  # Refuses too many before the stream is read.
    tiers = MergeAndReduce(
        d, 2 * k, 2 * eps / 5, seed=seed, oversampling=oversampling, tolerance=tolerance
    )
    tiers._degree = k
    return tiers
