"""The stream a row at a time, from the definitions, with no filter and no shortcut."""

from collections.abc import Sized
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram, solve
from exact.core.products import gram_of, product
from proofs_checks.claims.common.finding import Finding, violated
from proofs_checks.claims.common.survey import survey
from proofs_checks.runs.run import Run, input_fact


@dataclass(frozen=True)
class Step:
    """What row `index` does to the Gram matrix G of the rows before it."""

    index: int
    pdet_before: mpq
    pdet_after: mpq
    # For a row a in the span: an x with Gx = a, and ℓ = ⟨a, x⟩² / xᵀGx. Otherwise None.
    maximiser: Block | None
    score: mpq | None

    @property
    def capped(self) -> mpq:
        return mpq(1) if self.score is None else min(self.score, mpq(1))


@input_fact
def steps(run: Run) -> list[Step]:
    gram, pdet, found = Gram(run.matrix.columns), mpq(1), []
    for start, block in run.matrix.positioned():
        block = block.integral()
        for position in range(len(block)):
            row = block[position : position + 1]
            maximiser, score = _maximise(gram, row)
            gram.add(row)
            found.append(Step(start + position, pdet, gram.pdet(), maximiser, score))
            pdet = found[-1].pdet_after
    return found


def _maximise(gram: Gram, row: Block) -> tuple[Block | None, mpq | None]:
    solved = solve(gram.core(), row[:, gram.span.pivots].T)
    values = np.zeros((gram.columns, 1), object)
    values[gram.span.pivots] = solved.values
    maximiser = Block(values, solved.denominator)
    # Gx = a has a solution just when a is in the span, so this is a span test of its own.
    if (product(gram.matrix, maximiser) - row.T).nonzero_rows().any():
        return None, None
    # Then xᵀGx = ⟨a, x⟩, so that is the quotient too.
    return maximiser, product(row, maximiser).entry(0, 0)


@input_fact
def squared_heights(run: Run) -> list[mpq]:
    """‖a⊥‖² for each row of B: its squared distance from the span of the rows before it."""
    basis = survey(run).basis.integral()
    inner = gram_of(basis.T)
    heights = []
    for k in range(len(basis)):
        weights = solve(inner[:k, :k], inner[:k, k : k + 1])
        residual = basis[k : k + 1] - product(weights.T, basis[:k])
        heights.append(gram_of(residual.T).entry(0, 0))
    return heights


def wrong_count(scores: Sized, run: Run) -> Finding | None:
    if len(scores) == run.matrix.rows:
        return None
    return violated("there is not one score a row", scores=len(scores), rows=run.matrix.rows)
