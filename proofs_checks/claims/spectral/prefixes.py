"""The deterministic spectral coreset is within 1 ± ε after every row, not only the last.

Problem
Gᵢ is the Gram matrix of the rows up to i, and Hᵢ that of the weighted kept rows among them.

Guarantee
    (1−ε)Gᵢ ⪯ Hᵢ ⪯ (1+ε)Gᵢ    for every i

The paper's theorem speaks of the end alone, so this is not asked of another algorithm.

Proof
The argument of spectral.sandwich holds row by row. Between two kept rows H stands still and G
grows, so the right side needs a test only at each kept row, and the left side only at the row
before it and at the end.

Example
>>> from proofs_checks import check
>>> print(check([[1, 2], [3, 1], [1, 1]] * 20, "spectral.prefixes").claims[0].verdict)
proved
"""

from collections.abc import Iterator

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.products import gram_of
from exact.core.scalars import rational
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import Finding, all_hold, conclude, not_applicable
from proofs_checks.claims.common.survey import cheap_whole, sample_of
from proofs_checks.claims.spectral import BARRIER_THEOREM, SECTION, SEMIDEFINITE
from proofs_checks.claims.spectral._weighted import bad_weights, deviation, semidefinite
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.run import Run
from proofs_checks.runs.spectral import SPECTRAL_CORESET


@claim(
    section=SECTION,
    theorem=BARRIER_THEOREM,
    statement="(1−ε)Gᵢ ⪯ Hᵢ ⪯ (1+ε)Gᵢ after every row i",
    latex=r"(1-\varepsilon)G_i \preceq H_i \preceq (1+\varepsilon)G_i \quad \forall i",
    rests_on=SEMIDEFINITE,
)
def decide(run: Run) -> Finding:
    if SPECTRAL_CORESET in run.replaced:
        return not_applicable("only our own rule promises every prefix")
    part = cheap_whole(run)
    eps, coreset = eps_of(run), part.output(SPECTRAL_CORESET)
    if fault := bad_weights(part, coreset):
        return fault
    weights = dict(zip(coreset.indices, map(rational, coreset.weights), strict=True))
    count, failures = 0, []
    for rows, gram, form, after_keep in _turning_points(part, weights):
        gap = gram.matrix.times(1 + eps) - form if after_keep else form - gram.matrix.times(1 - eps)
        count += 1
        if not semidefinite(gap[np.ix_(gram.span.pivots, gram.span.pivots)]):
            failures.append({"rows": rows} | deviation(gram, form, eps).witness)
            break
    return conclude(
        run, all_hold("prefixes in 1 ± ε", count, failures), sample=sample_of(part, run)
    )


def _turning_points(run: Run, weights: dict[int, mpq]) -> Iterator[tuple[int, Gram, Block, bool]]:
    """The number of rows, G and H: before and after each kept row, and at the end."""
    columns = run.matrix.columns
    gram, form = Gram(columns), Block.zeros(columns, columns)
    for start, block in run.matrix.positioned():
        done = 0
        for position in sorted(i - start for i in weights if 0 <= i - start < len(block)):
            gram.add(block[done:position])
            yield start + position, gram, form, False
            row, done = block[position : position + 1], position + 1
            gram.add(row)
            form += gram_of(row).times(weights[start + position])
            yield start + done, gram, form, True
        gram.add(block[done:])
    yield run.matrix.rows, gram, form, False
