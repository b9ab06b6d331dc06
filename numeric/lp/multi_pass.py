"""From a stream that can be read again to a sketch of ℓp in ℓq, with no log n in its distortion.

Woodruff and Yasuda, Theorems 8.7, 8.12 and 8.14. The first passes find something small from which
any row's Lewis weight follows. The last pass changes the density by those weights, and gives the
rows to merge-and-reduce for ℓq.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from numeric.core.factor import TOLERANCE, Factor
from numeric.core.kept import checked_eps, checked_oversampling, checked_seed, in_range
from numeric.core.rows import Floats, MatrixLike, rereadable, stream
from numeric.lewis._passes import doublings, monomials
from numeric.lewis.averaged import lewis_averaged_quadratics
from numeric.lewis.quadratic import _powers as _rounded_weights
from numeric.lewis.quadratic import _rounds_for, lewis_quadratic
from numeric.lp._levels import MAX_P
from numeric.lp.ledger import Ledger
from numeric.lp.merge_reduce import MergeAndReduce
from numeric.lp.scaled import ScaledRows
from numeric.lp.tensor import _tiers

_Weigh = Callable[[Floats], Floats]


@dataclass(frozen=True, repr=False, eq=False)
class StreamSketch(ScaledRows):
    """Scaled rows, and how many times the stream was read for them."""

    passes: int


def lewis_stream_sketch(
    A: MatrixLike,
    p: Any,
    q: Any = 2,
    eps: Any = 0.5,
    *,
    method: str | None = None,
    seed: int = 0,
    oversampling: Any = 1,
    ledgers: list[Ledger] | None = None,
    tolerance: float = TOLERANCE,
) -> StreamSketch:
    """A sketch of ‖Ax‖ₚ from a few passes, whose distortion does not grow with n.

    At a large enough constant, most seeds have ‖Ax‖ₚ ≤ Q(x) ≤ distortion·‖Ax‖ₚ for all x. The
    distortion is O(d^((1−q/p)/2)), for the tensor method if q ≥ 2·⌊p/4⌋ + 2.

    Args:
        A: The rows. They are read several times, so those of a bare iterator have to be held.
        p: A number from 2 to 1000.
        q: A number from 2 to p. About d^(q/2) rows are kept, up to logarithms.
        eps: The accuracy ε, in (0, 1).
        method: How the weights are found. "quadratic" is for p < 4 and "tensor" for p ≥ 4, and both
            make O(log log n) passes. "averaged" makes O(log n), and is the default from p = 4.
        seed: Both twins make the same draws from it.
        oversampling: The constant in a sample's size, which the paper does not state.
        ledgers: A list that receives a record of each pass's samples, for a checker.
        tolerance: A row is taken to lie in the span if it is relatively nearer to it than this.

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x. `passes` is how often A was
        read.

    Example:
        >>> from numeric import lewis_stream_sketch
        >>> A = [[1, k] for k in range(300)]
        >>> found = lewis_stream_sketch(A, 3, oversampling="1/256")
        >>> len(found.rows) < 200, bool(1 <= found.query([1, 0]).lower / 300 ** (1 / 3) <= 2)
        (True, True)
    """
    p = in_range("p", p, f"in [2, {MAX_P}]", lambda value: 2 <= value <= MAX_P)
    q = in_range("q", q, f"in [2, p] = [2, {p:g}]", lambda value: 2 <= value <= p)
    eps, seed, constant = checked_eps(eps), checked_seed(seed), checked_oversampling(oversampling)
    A, method, forms = rereadable(A), _checked_method(method, p), np.zeros(0)
    k = int(p // 4) + 1 if method == "tensor" else 1
    weigh: _Weigh
    if method == "quadratic":
        one = lewis_quadratic(A, p, tolerance=tolerance)
        weigh, passes, forms = one.weights, one.passes, one.matrix[None]
    elif method == "averaged":
        many = lewis_averaged_quadratics(A, p, tolerance=tolerance)
        weigh, passes, forms = many.weights, many.passes, many.matrices
    else:
        weigh, passes = _by_coresets(A, p / k, k, seed, constant, ledgers, tolerance)

    columns, parts = stream(A)
    tiers = MergeAndReduce(columns, q, eps, seed=seed, oversampling=constant, tolerance=tolerance)
    tiers._record(ledgers, forms)
    total = 0.0
    for part in parts:
        weights = weigh(part)
        tiers._take(part, _powers(weights, 1 / q - 1 / p))
        total += float(weights.sum())
    # The change of density's λ and κλ, as powers of Σw. A tensor power's norm is a k-th power.
    total, gap = max(total, 1), (1 - q / p) / k
    spread = total ** (max(1 / 2, k / q) * gap)
    last_log = max(1 / 2 - k / q, 0) * gap * math.log2(total)
    found = tiers._result(last_log, (1 + eps) * spread)
    return StreamSketch(**vars(found), passes=passes + 1)


def _checked_method(method: str | None, p: float) -> str:
    fitting = ["quadratic", "averaged"] if p < 4 else ["averaged", "tensor"]
    if method is not None and method not in fitting:
        raise ValueError(f"at this p, method must be {' or '.join(fitting)}, not {method!r}")
    return method or fitting[0]


def _by_coresets(
    A: MatrixLike,
    p: float,
    k: int,
    seed: int,
    constant: float,
    ledgers: list[Ledger] | None,
    tolerance: float,
) -> tuple[_Weigh, int]:
    """`lewis_quadratic` on the k-th tensor powers, with a coreset of rows in place of each form.

    The coresets' errors are small enough that twice the last weights are one-sided.
    """
    weigh: _Weigh | None = None
    passes, needed = 0, 1
    while weigh is None or passes < needed:
        columns, parts = stream(A)
        own_seed = int(np.random.SeedSequence([seed, passes, 1]).generate_state(1)[0])
        tiers = _tiers(columns, k, 1 - p / 4, own_seed, constant, tolerance)._record(ledgers)
        for part in parts:
            logs = _powers(weigh(part), (1 - 2 / p) / (2 * k)) if weigh else np.zeros(len(part))
            tiers._take(part, logs)
        coreset = tiers.result()
        lifted = monomials(coreset.rows * coreset.scales[:, None], k)
        form = Factor.of([lifted], lifted.shape[1], tolerance)
        if passes == 0:
            count, rank = max(tiers.rows_seen, 1), max(form.rank, 1)
            needed += _rounds_for(p, doublings(count, rank))
        weigh, passes = partial(_weights, form, p, k, rank / count, 1), passes + 1
    return partial(_weights, form, p, k, rank / count, 2), passes


def _weights(form: Factor, p: float, k: int, floor: float, factor: int, rows: Floats) -> Floats:
    """factor·max(γ, (bᵀM⁺b)^(p/2)). A row outside the coreset's span counts as scoring 1."""
    lifted, weights = monomials(rows, k), np.ones(len(rows))
    inside = ~form.outside(lifted)
    weights[inside] = _rounded_weights(form, p, floor, 1, lifted[inside])
    return factor * weights


def _powers(weights: Floats, exponent: float) -> Floats:
    """log₂ of each power. Only the rows of a zero matrix have no weight."""
    return np.asarray(exponent * np.log2(weights + (weights == 0)))
