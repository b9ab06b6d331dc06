"""From a stream that can be read again to a sketch of ℓp in ℓq, with no log n in its distortion.

Woodruff and Yasuda, Theorems 8.7, 8.12 and 8.14. The first passes find something small from which
any row's Lewis weight follows. The last pass changes the density by those weights, and gives the
rows to merge-and-reduce for ℓq.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block, Floats
from exact.core.gram import Gram
from exact.core.kept import checked_eps, checked_oversampling, checked_seed, in_range
from exact.core.lewis import logarithms
from exact.core.lewis.monomials import monomial_gram, monomials
from exact.core.lewis.ranges import MAX_P
from exact.core.online.window import scaled_rows
from exact.core.rows import MatrixLike, rereadable, stream
from exact.lewis._grid import Scores
from exact.lewis._passes import doublings
from exact.lewis.averaged import lewis_averaged_quadratics
from exact.lewis.quadratic import _grid_for, _rounds_for, lewis_quadratic
from exact.lp._scales import ROUNDING, log_of
from exact.lp.ledger import Ledger
from exact.lp.merge_reduce import MergeAndReduce
from exact.lp.scaled import ScaledRows
from exact.lp.tensor import _tiers

_Weigh = Callable[[Block], list[mpq]]


@dataclass(frozen=True, repr=False)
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

    Returns:
        Kept `indices`, their `scales` and unscaled `rows`, the norm `q` and the `distortion`.
        `query(x)` gives Q(x), the ℓq norm of the scaled rows at x. `passes` is how often A was
        read.

    Example:
        >>> from exact import lewis_stream_sketch
        >>> A = [[1, k] for k in range(300)]
        >>> found = lewis_stream_sketch(A, 3, oversampling="1/256")
        >>> len(found.rows) < 200, bool(1 <= found.query([1, 0]).lower / 300 ** (1 / 3) <= 2)
        (True, True)
    """
    p = in_range("p", p, f"in [2, {MAX_P}]", lambda value: 2 <= value <= MAX_P)
    q = in_range("q", q, f"in [2, p] = [2, {p}]", lambda value: 2 <= value <= p)
    eps, seed, constant = checked_eps(eps), checked_seed(seed), checked_oversampling(oversampling)
    A, method, forms = rereadable(A), _checked_method(method, p), []
    k = int(p // 4) + 1 if method == "tensor" else 1
    weigh: _Weigh
    if method == "quadratic":
        one = lewis_quadratic(A, p)
        weigh, passes, forms = one.weights, one.passes, [one.matrix]
    elif method == "averaged":
        many = lewis_averaged_quadratics(A, p)
        weigh, passes, forms = many.weights, many.passes, many.matrices
    else:
        weigh, passes = _by_coresets(A, p / k, k, seed, constant, ledgers)

    columns, parts = stream(A)
    tiers = MergeAndReduce(columns, q, eps, seed=seed, oversampling=constant)
    tiers._record(ledgers, forms)
    total = mpq(0)
    for part in parts:
        weights = weigh(part)
        tiers._take(part, _powers(weights, 1 / q - 1 / p))
        total += sum(weights)
    # The change of density's λ and κλ, as powers of Σw. A tensor power's norm is a k-th power.
    total, gap = max(total, mpq(1)), (1 - q / p) / k
    spread = logarithms.power_above(total, max(mpq(1, 2), k / q) * gap)
    last_log = float(max(mpq(1, 2) - k / q, 0) * gap) * log_of(total)
    found = tiers._result(last_log, (1 + eps) * ROUNDING * spread)
    return StreamSketch(**vars(found), passes=passes + 1)


def _checked_method(method: str | None, p: mpq) -> str:
    fitting = ["quadratic", "averaged"] if p < 4 else ["averaged", "tensor"]
    if method is not None and method not in fitting:
        raise ValueError(f"at this p, method must be {' or '.join(fitting)}, not {method!r}")
    return method or fitting[0]


def _by_coresets(
    A: MatrixLike, p: mpq, k: int, seed: int, constant: mpq, ledgers: list[Ledger] | None
) -> tuple[_Weigh, int]:
    """`lewis_quadratic` on the k-th tensor powers, with a coreset of rows in place of each form.

    The coresets' errors are small enough that twice the last weights are one-sided.
    """
    weigh: _Weigh | None = None
    passes, needed = 0, 1
    while weigh is None or passes < needed:
        columns, parts = stream(A)
        own_seed = int(np.random.SeedSequence([seed, passes, 1]).generate_state(1)[0])
        tiers = _tiers(columns, k, 1 - p / 4, own_seed, constant)._record(ledgers)
        for part in parts:
            logs = _powers(weigh(part), (1 - 2 / p) / (2 * k)) if weigh else np.zeros(len(part))
            tiers._take(part, logs)
        coreset = tiers.result()
        rows = scaled_rows(Block.of_fractions(coreset.rows, columns), coreset.scales)
        form = Gram.of_matrix(monomial_gram(rows, k))
        if passes == 0:
            count, rank = max(tiers.rows_seen, 1), max(form.rank, 1)
            needed += _rounds_for(p, doublings(count, rank))
        weigh, passes = partial(_weights, form, p, k, mpq(rank, count), 1), passes + 1
    return partial(_weights, form, p, k, mpq(rank, count), 2), passes


def _weights(form: Gram, p: mpq, k: int, floor: mpq, factor: int, rows: Block) -> list[mpq]:
    """factor·max(γ, (bᵀM⁺b)^(p/2)). A row outside the coreset's span counts as scoring 1."""
    grid, codes, inside = _grid_for(p), np.zeros(len(rows), np.int64), np.arange(len(rows))
    if form.span.free:
        inside = np.flatnonzero(~form.span.outside(monomials(rows, k)))
    if form.rank and len(inside):
        scores = Scores(form, rows[inside], grid, degree=k)
        codes[inside] = scores.powers(p / 2, grid.above(floor, mpq(1)))
    else:
        codes[inside] = grid.above(floor, mpq(1))
    return [factor * weight for weight in grid.values(codes)]


def _powers(weights: list[mpq], exponent: mpq) -> Floats:
    """log₂ of each power. Only the rows of a zero matrix have no weight."""
    return float(exponent) * logarithms.log2_of([weight or 1 for weight in weights])
