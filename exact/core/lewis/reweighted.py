"""The certified filter for scores against AᵀUA, where the diagonal U is known by its logarithms.

Scores do not change with the basis of the columns, so the floats may be taken in any exact basis.
The first is the input's own. Where that is too ill-conditioned, an exact whitening replaces it.
docs/internals/lewis-weights.md derives the error bound.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from flint import nmod_mat
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Array, Block, Floats
from exact.core.lewis import logarithms
from exact.core.lewis.logarithms import shifted_rows, slack
from exact.core.products import gram_of, product
from exact.core.span import Span
from exact.core.whitener import float_whitener, refined_whitener

# An exact whitening across more binary orders of magnitude than this would take hours.
_WIDEST_WEIGHTS = 2**17
_NARROW = 64
# Bounds the trace of the inverse of a Gram matrix whose diagonal is scaled to 1.
_WELL_POSED = 2.0**16
_ABSENT = -(2**40)


@dataclass(frozen=True)
class Logs:
    """Base-2 logarithms, each proved to be within `radius` of its entry of `middle`."""

    middle: Floats
    radius: float

    @property
    def highest(self) -> float:
        return float(self.middle.max()) + self.radius

    @property
    def farthest(self) -> float:
        return float(np.abs(self.middle).max()) + self.radius


class Reweighted:
    """The nonzero rows of a matrix, at the positions `live`, on their pivot columns."""

    def __init__(self, rows: Block) -> None:
        span = span_at_once(gram_of(rows) if len(rows) > rows.columns > _NARROW else rows)
        self.rank, self.pivots = span.rank, span.pivots
        self.live = np.flatnonzero(rows.nonzero_rows())
        self.rows = rows[np.ix_(self.live, np.array(self.pivots, np.intp))]
        if self.rank:
            self._units, self._exponents = _normalised(self.rows, balance=True)
        # The relative error just after the last whitening: another cannot do much better.
        self._best = 0.0

    def scores(self, log_u: Floats, wanted: float) -> Logs:
        """aᵢᵀ(AᵀUA)⁺aᵢ for U = 2^log_u, within a relative `wanted` where floats allow it."""
        found = self._filtered(log_u)
        if found is None or found[1] > max(wanted, 8 * self._best):
            self._whiten(log_u)
            if (found := self._filtered(log_u)) is None:
                raise ArithmeticError("the rank is too high for the certified filter")
            self._best = found[1]
        logs, error = found
        return Logs(logs, 2 * error + 4 * logarithms.EXP2_ERROR + slack(logs))

    def excess(self, log_w: Floats, p: mpq, wanted: float) -> Logs:
        """τᵢ(W^(1/2−1/p)A)/wᵢ, for any weights whose logarithms are within `slack` of `log_w`."""
        scores = self.scores(float(1 - 2 / p) * log_w, wanted)
        inherited = 2 * float(abs(1 - 2 / p) + 2 / p) * slack(log_w)
        return Logs(scores.middle - float(2 / p) * log_w, scores.radius + inherited)

    def guess(self, log_w: Floats, p: float) -> Floats | None:
        """The middle of `excess` in plain floats, with no proof, or None if they would err much."""
        from scipy.linalg import lapack

        sizes = (1 / 2 - 1 / p) * log_w + self._exponents
        with np.errstate(all="ignore"):
            scaled = self._units * np.exp2(sizes - (top := sizes.max()))[:, None]
            gram = scaled.T @ scaled
            factor, failed = lapack.dpotrf(gram)
            inverse, singular = lapack.dtrtri(factor)
            if failed or singular or not gram.diagonal() @ (inverse**2).sum(axis=1) < _WELL_POSED:
                return None
            whitened = self._units @ inverse
            scores = np.log2(np.einsum("ij,ij->i", whitened, whitened))
        return np.asarray(scores + 2 * (self._exponents - top) - 2 / p * log_w)

    def _filtered(self, log_u: Floats) -> tuple[Floats, float] | None:
        mantissas, exponents = logarithms.exp2(log_u / 2)
        exponents += self._exponents
        top = int(exponents.max())
        with np.errstate(under="ignore"):
            scales = np.ldexp(mantissas, np.maximum(exponents - top, -2000).astype(np.int32))
            gram, roundings = _chunked_gram(self._units * scales[:, None])
        whitener = float_whitener(Block(gram)) if gram.diagonal().min() > 2.0**-200 else None
        if whitener is None:
            return None
        blur = rounding.gamma(roundings + 8) * whitener.spread**2
        error = replace(whitener, delta=whitener.delta + blur).score_error()
        if error >= 1 / 8:
            return None
        whitened = whitener.apply(Block(self._units))
        with np.errstate(under="ignore"):
            norms = np.einsum("ij,ij->i", whitened, whitened)
        return logarithms.log2(norms, 2 * (self._exponents - top)), error

    def _whiten(self, log_u: Floats) -> None:
        """Take the floats anew, in a basis that whitens U rounded to powers of 4."""
        shifts = np.rint(log_u / 2).astype(np.int64)
        rows = self.rows.integral()
        if np.ptp(shifts) > _WIDEST_WEIGHTS + 64 * rows.peak.bit_length():
            raise ArithmeticError("the reweighted rows span too many orders of magnitude")
        found = refined_whitener(gram_of(shifted_rows(rows, shifts - shifts.min())), 2.0**-10)
        short = Block(np.rint(np.ldexp(found.transform, 16)))
        basis = shifted_rows(short, found.exponents.max() - found.exponents)
        if found.preconditioner is not None:
            basis = product(found.preconditioner, basis)
        self._units, self._exponents = _normalised(product(rows, basis), balance=False)


def span_at_once(rows: Block) -> Span:
    """The rows' span. Wide rows cost a long elimination for each run that raises the rank.

    So rows that are independent modulo a prime go first, as one run.
    """
    span = Span(rows.columns)
    if rows.columns > _NARROW and len(rows):
        echelon, rank = nmod_mat(rows.T.numerators(), 2**61 - 1).rref()
        leads = [next(j for j, x in enumerate(row) if x != 0) for row in echelon.tolist()[:rank]]
        span.extend(rows[np.array(leads, np.intp)])
    span.extend(rows)
    return span


def _normalised(rows: Block, *, balance: bool) -> tuple[Floats, Array]:
    """Each row as 2^exponent · a row whose peak is in [1/2, 1). `balance` scales the columns."""
    mantissas, exponents = logarithms.split(rows.values)
    exponents[mantissas == 0] = _ABSENT
    if balance:
        exponents -= exponents.max(axis=0)
    peaks = exponents.max(axis=1)
    shifts = np.maximum(exponents - peaks[:, None], -2000).astype(np.int32)
    with np.errstate(under="ignore"):
        return np.ascontiguousarray(np.ldexp(mantissas, shifts)), peaks


def _chunked_gram(rows: Floats) -> tuple[Floats, int]:
    """rowsᵀ·rows, and the most roundings that a term meets: about 2√n, where one sum has n."""
    height = max(math.isqrt(len(rows)), 64)
    gram = np.zeros((rows.shape[1],) * 2)
    starts = range(0, len(rows), height)
    for start in starts:
        chunk = rows[start : start + height]
        gram += chunk.T @ chunk
    return np.triu(gram) + np.triu(gram, 1).T, min(height, len(rows)) + len(starts)
