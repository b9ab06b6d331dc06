"""Branch and bound over directions: two norms of few variables compared for all x, at any p.

On the cone of x = Σ λⱼvⱼ, λ ≥ 0, a norm lies between two linear functions of λ. So a comparison at
the corners vⱼ holds on the whole cone, and a cone that fails it is cut in two.
"""

from itertools import combinations, product

import numpy as np
from gmpy2 import mpq

from exact.core import products, rounding
from exact.core.block import Block, Floats
from exact.core.lewis import logarithms
from proofs_checks.claims.common.directions import Norm

MOST_RANK = 3
_MOST_CONES = 4000
_MOST_WORK = 2**21
_SLAB_ENTRIES = 2**15
_DEEPEST = 40
_TINY = 2.0**-500
# Of a row's ℓ1 length, this covers its rounding, and that of a sum over 2²⁰ rows.
_BLUR = 2.0**-30
# The relative error of a norm of known entries, at any exponent from 2⁻⁴ up.
_SLACK = 2.0**-22


class ConeBounds:
    """The linear bounds on y ↦ norm(basis·y). Each cone's are computed once."""

    def __init__(self, norm: Norm, basis: Block) -> None:
        live = np.flatnonzero(norm.rows.nonzero_rows())
        self.p = norm.p or mpq(0)
        logs = norm.log_weights[live] / float(self.p)
        mantissas, exponents = logarithms.exp2(logs)
        rows = products.product(norm.rows[live], basis)
        self.rows = rounding.scaled_floats(rows, exponents[:, None]) * mantissas[:, None]
        self._errors = (_BLUR * np.abs(self.rows).sum(axis=1) + _TINY)[:, None, None]
        short = np.abs(logs).max(initial=0) < 2**14 and 0 < len(live) <= 2**20
        self.usable = bool(
            short and 2**-4 <= self.p <= 2**10 and np.abs(self.rows).max() < 2.0**100
        )
        self._known: dict[bytes, Floats] = {}

    def on(self, cones: Floats) -> tuple[Floats, Floats]:
        """The lower and the upper function at each corner. `cones[m, j]` is cone m's corner j."""
        new = np.array([cone for cone in cones if cone.tobytes() not in self._known])
        step = max(_SLAB_ENTRIES // len(self.rows), 1)
        for slab in (new[start : start + step] for start in range(0, len(new), step)):
            with np.errstate(under="ignore"):
                found = np.stack(self._linear(np.einsum("ik,mjk->imj", self.rows, slab)), axis=1)
            self._known |= {cone.tobytes(): ends for cone, ends in zip(slab, found, strict=True)}
        ends = np.array([self._known[cone.tobytes()] for cone in cones])
        return ends[:, 0], ends[:, 1]

    def _linear(self, image: Floats) -> tuple[Floats, Floats]:
        """From each row at each corner. By Hölder's inequality any `dual` gives a true bound."""
        p, sizes = self.p, np.abs(image) + self._errors
        conjugate = float(min(p / abs(p - 1), 2**20)) if p != 1 else 2.0**20
        if p >= 1:
            centre = image.sum(axis=2, keepdims=True)
            dual = np.sign(centre) * (
                np.abs(centre) / (np.abs(centre).max(axis=0) + _TINY)
            ) ** float(p - 1)
            pairing = (dual * image - np.abs(dual) * self._errors).sum(axis=0)
            lower, upper = pairing / _norms(np.abs(dual), conjugate), _norms(sizes, float(p))
        else:
            # Below 1 the norm is concave on the rows that keep their sign in the cone.
            steady = (image > self._errors).all(axis=2) | (image < -self._errors).all(axis=2)
            lower = _norms((np.abs(image) - self._errors) * steady[:, :, None], float(p), down=True)
            dual = sizes.sum(axis=2, keepdims=True) ** float(1 - p)
            upper = (sizes / dual).sum(axis=0) * _norms(dual, conjugate)
        return lower - _SLACK * np.abs(lower) - _TINY, upper * (1 + _SLACK)


def compare(truth: ConeBounds, sketch: ConeBounds, low: mpq, high: mpq) -> bool | Floats:
    """True if low·truth ≤ sketch ≤ high·truth is proved; else False, or a direction to suspect."""
    if not (truth.usable and sketch.usable and 2**-100 < low <= high < 2**100):
        return False
    rank = truth.rows.shape[1]
    least, most = float(low) * (1 + _SLACK), float(high) * (1 - _SLACK)
    cones = np.array([np.diag([1.0, *signs]) for signs in product((1, -1), repeat=rank - 1)])
    budget = min(_MOST_CONES, _MOST_WORK // len(sketch.rows))
    for _ in range(_DEEPEST):
        (under, over), (below, above) = truth.on(cones), sketch.on(cones)
        if (wrong := (above < float(low) * under) | (below > float(high) * over)).any():
            return np.asarray(cones[wrong][0])
        cones = cones[~((least * over <= below) & (above <= most * under)).all(axis=1)]
        if len(cones) == 0:
            return True
        if rank == 1 or (budget := budget - 2 * len(cones)) < 0:
            break
        cones = _halves(cones)
    return False


def _halves(cones: Floats) -> Floats:
    """Each cone cut at the middle of its longest edge. The corners stay exact floats."""
    edges = np.array(list(combinations(range(cones.shape[1]), 2)))
    lengths = np.square(cones[:, edges[:, 0]] - cones[:, edges[:, 1]]).sum(axis=2)
    each, ends = np.arange(len(cones)), edges[lengths.argmax(axis=1)].T
    halves = np.stack([cones, cones])
    halves[0, each, ends[0]] = halves[1, each, ends[1]] = (
        cones[each, ends[0]] + cones[each, ends[1]]
    ) / 2
    return halves.reshape(-1, *cones.shape[1:])


def _norms(sizes: Floats, p: float, *, down: bool = False) -> Floats:
    """The ℓp norms along the first axis. A tiny entry is rounded up, or `down` to nearly 0."""
    logs = p * logarithms.log2(np.maximum(sizes, _TINY))
    logs = np.where(sizes < _TINY, -2000.0, logs) if down else logs
    mantissas, exponents = logarithms.exp2(logarithms.log2_sum(logs)[0] / p)
    return np.asarray(np.ldexp(mantissas, exponents.astype(np.int32)))
