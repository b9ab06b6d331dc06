"""Weighted rows, read again from the input, and their Gram matrix H against G = AᵀA."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.online.window import weighted_gram
from exact.core.products import congruence
from exact.core.scalars import rational
from exact.core.semidefinite import is_semidefinite
from exact.core.whitener import float_whitener
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.fields import faulty
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.common.reals import Real
from proofs_checks.runs.run import Run


def bad_weights(run: Run, output: Any) -> Finding | None:
    """`violated` unless there are distinct row indices, each with one finite weight from 0 up."""
    indices, weights = list(output.indices), list(output.weights)
    if len(weights) != len(indices):
        return faulty("there is not one weight an index", indices=indices, weights=len(weights))
    for index, weight in zip(indices, weights, strict=True):
        try:
            if rational(weight) < 0:
                return faulty(f"row {index} has a negative weight", weight=rational(weight))
        except ValueError:
            return faulty(f"the weight of row {index} is no finite number", weight=str(weight))
    return bad_indices(indices, run.matrix.rows)


def slack_note(run: Run, bound: Real) -> str:
    """For a bound on a number of rows that the input is too short to break."""
    rows = run.matrix.rows
    slack = bool(bound.ends(64)[0] >= rows)
    return f"the bound allows all {rows:,} rows, so only a longer input could break it" * slack


def weighted_form(run: Run, output: Any) -> Block:
    """H, from the output's indices and weights alone."""
    weights = [rational(weight) for weight in output.weights]
    return weighted_gram(run.matrix.take(list(output.indices)), weights)


@dataclass(frozen=True)
class Deviation:
    """max |xᵀHx / xᵀGx − 1|. If that is over ε, `witness` has such an x."""

    size: Real
    eps: mpq
    witness: dict[str, Any] = field(default_factory=dict)

    def inequality(self, label: str = "max |xᵀHx/xᵀGx − 1| ≤ ε") -> Inequality:
        return Inequality(label, self.size, "≤", self.eps, not self.witness, self.witness)


def deviation(gram: Gram, form: Block, eps: mpq) -> Deviation:
    """Decides (1−ε)G ⪯ H ⪯ (1+ε)G, for a symmetric H in the span of G."""
    pivots = gram.span.pivots
    core, excess = gram.core(), (form - gram.matrix)[np.ix_(pivots, pivots)]
    if not excess.nonzero_rows().any():
        return Deviation(Real.of(0), eps)
    transform = gram.whitener(2.0**-26).exact_transform()
    whitened = congruence(excess, transform)
    floats = rounding.scaled_floats(whitened, -rounding.magnitude(whitened.largest_entry()))
    values, vectors = np.linalg.eigh(floats)
    direction = gram.whitener(2.0**-26).unwhiten(vectors[:, np.abs(values).argmax()])
    least = _quotient(excess, core, direction)
    for most in (rounding.round_up(least * (1 + mpq(1, 2**16)), 24), eps):
        if least <= most <= eps:
            gaps = (core.times(most) - excess, core.times(most) + excess)
            if (indefinite := next((gap for gap in gaps if not semidefinite(gap)), None)) is None:
                return Deviation(Real.between(rounding.round_down(least), most), eps)
            if most == eps:
                direction = negative_direction(indefinite)
    x = np.zeros((gram.columns, 1), object)
    x[pivots] = direction.integral().values
    witness = {
        "direction": Block(x).T.fractions()[0],
        "kept_norm_squared": congruence(form, Block(x)).entry(0, 0),
        "norm_squared": congruence(gram.matrix, Block(x)).entry(0, 0),
    }
    return Deviation(Real.of(_quotient(excess, core, direction)), eps, witness)


def semidefinite(symmetric: Block) -> bool:
    """`is_semidefinite`, trying first the proof that needs no exact rank."""
    return (len(symmetric) > 0 and float_whitener(symmetric) is not None) or is_semidefinite(
        symmetric
    )


def negative_direction(symmetric: Block) -> Block:
    """A column x with xᵀMx < 0, by symmetric elimination. M must not be semidefinite."""
    rest = np.array(symmetric.fractions(), object)
    basis = np.array(Block.identity(len(rest)).fractions(), object)
    while rest[0, 0] > 0 or not rest[0].any():
        ratios = rest[0, 1:] / (rest[0, 0] or 1)
        basis = basis[1:] - np.outer(ratios, basis[0])
        rest = rest[1:, 1:] - np.outer(ratios, rest[0, 1:])
    found = basis[0]
    if rest[0, 0] == 0:
        other = int(np.flatnonzero(rest[0])[0])
        found = basis[other] - basis[0] * (abs(rest[other, other]) + 1) / rest[0, other]
    return Block.of_fractions([found.tolist()], len(found)).T


def _quotient(excess: Block, core: Block, direction: Block) -> mpq:
    return abs(congruence(excess, direction).entry(0, 0)) / congruence(core, direction).entry(0, 0)
