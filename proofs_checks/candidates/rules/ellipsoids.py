"""An ellipsoid around ±A or around A's rows: whether it holds them, and how small it is.

A centred ellipsoid is handled as a form on the lifted rows (1, a). docs/reference/candidates.md
derives the bound on the least volume.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

import exact
from exact.core.block import Block
from exact.core.gram import Gram, determinant, solve
from exact.core.products import congruence, product
from exact.core.rows import whole
from exact.core.semidefinite import is_semidefinite
from proofs_checks.candidates.settings import Settings
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    Verdict,
    conclude,
    not_applicable,
    violated,
)
from proofs_checks.claims.common.reals import Real
from proofs_checks.runs.run import Run

_FACTOR = mpq(11, 10)
# How closely the least volume is bracketed: the second only if the first leaves the verdict open.
_BRACKETS = (1e-3, 1e-6)
_TOO_LARGE = (
    "Its axes are longer than --factor allows. The witness's weighted rows give a smaller "
    "ellipsoid that holds all points."
)
_TOO_NEAR = "the volume is too near its limit for the bounds on the least one; raise --factor"


@dataclass(frozen=True)
class Ellipsoid:
    """{y : (y − centre)ᵀ·matrix·(y − centre) ≤ 1}. Without a centre it is to hold ±A."""

    matrix: list[list[mpq]]
    centre: list[mpq] | None

    def lifted(self, rows: Block) -> tuple[Block, Block]:
        """Rows z and a symmetric F, such that the ellipsoid holds a row just if zᵀFz ≤ 1."""
        form = Block.of_fractions(self.matrix, rows.columns)
        form = (form + form.T).times(mpq(1, 2))
        if self.centre is None:
            return rows, form
        centre = Block.of_fractions([self.centre], rows.columns).T
        shift = centre.times(-1).beside(Block.identity(rows.columns))
        return Block(np.ones((len(rows), 1), np.int64)).beside(rows), congruence(form, shift)


def containment(run: Run, output: Ellipsoid, settings: Settings) -> Finding:
    levels = []
    for start, block in run.matrix.positioned():
        rows, form = output.lifted(block.dense())
        rows, images = rows.integral(), product(rows, form).integral()
        sums = (rows.values.astype(object) * images.values).sum(axis=1)
        row = int(sums.argmax())
        levels.append((mpq(sums[row], rows.denominator * images.denominator), start + row))
    level, row = max(levels)
    label = "the highest yᵀQy over the points ≤ 1 + --accuracy"
    most = 1 + settings.exact("accuracy")
    cause = f"Row {row} lies outside the ellipsoid, by more than --accuracy allows."
    witness = {"row": row, "level": level}
    return conclude(run, Inequality(label, level, "≤", most, witness=witness, cause=cause))


def volume(run: Run, output: Ellipsoid, settings: Settings) -> Finding:
    """Within the span of ±A, or the flat through the points: across it the least width is 0."""
    rows, form = output.lifted(whole(run.matrix))
    gram, lift = Gram.of([rows], rows.columns), int(output.centre is not None)
    if (rank := gram.rank - lift) == 0:
        return not_applicable("the points are all the same, and the least ellipsoid is a point")
    # Each row is its entries in the pivot columns times this basis.
    basis = solve(gram.core(), gram.matrix[gram.span.pivots])
    rows, form = rows[:, gram.span.pivots], congruence(form, basis.T)
    shape = form[lift:, lift:]
    if not (is_semidefinite(shape) and (tightness := determinant(shape))):
        note = "Q is not positive definite along the points, so the volume is infinite."
        return violated(note, matrix=output.matrix)
    # An indefinite Q with a centre off the flat can cut the flat in more than its own shape.
    widening = max(1 - lift * determinant(form) / tightness, 1)
    most = _FACTOR if settings.factor is None else settings.exact("factor")
    note = f"measured in the {rank} dimensions that the points span" * (gram.rank < gram.columns)
    for bracket in _BRACKETS:
        hint = exact.minimum_volume_ellipsoid(rows, bracket)
        spread, highest = _bracket(rows, hint)
        ends = (widening**rank / (tightness * spread * x**rank) for x in (highest - lift, rank))
        ratio = Real.between(*ends) ** mpq(1, 2 * rank)
        label = "(volume / the least volume)^(1/r) ≤ --factor"
        witness = {"rows": hint.indices, "weights": hint.weights}
        small = Inequality(label, ratio, "≤", most, witness=witness, cause=_TOO_LARGE)
        found = conclude(run, small, note=note)
        if found.verdict != Verdict.UNDECIDED:
            return found
    return Finding(found.verdict, found.comparisons, _TOO_NEAR)


def _bracket(rows: Block, hint: Any) -> tuple[mpq, mpq]:
    """det M, and a bound on each row's score against M = Σuᵢzᵢzᵢᵀ, where the hint gives the u.

    Any weights from 0 up that sum to 1 give true bounds, so a poor hint only leaves them wide.
    """
    support, total = rows[hint.indices], sum(map(abs, hint.weights))
    pairs = zip(hint.weights, support.fractions(), strict=True)
    weighted = [[abs(weight) / total * x for x in row] for weight, row in pairs]
    moments = Gram.of_matrix(product(support.T, Block.of_fractions(weighted, rows.columns)))
    if moments.rank < rows.columns:
        raise ArithmeticError("the weighted rows do not span the points")
    whitener = moments.whitener(2.0**-30)
    highest = whitener.enclose(whitener.apply(rows))[1].max()
    highest = mpq(float(highest)) if np.isfinite(highest) else max(moments.exact_scores(rows))
    return determinant(moments.matrix), highest
