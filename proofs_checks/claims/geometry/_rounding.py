"""Whether an ellipsoid's weights prove its rounding factor."""

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.products import product
from exact.core.scalars import rational
from exact.geometry.ellipsoid import Ellipsoid
from proofs_checks.claims.common.cover import bad_indices, cover
from proofs_checks.claims.common.fields import faulty, misreported
from proofs_checks.claims.common.finding import Finding, Inequality
from proofs_checks.claims.common.survey import survey
from proofs_checks.runs.geometry_optima import ELLIPSOID
from proofs_checks.runs.run import Algorithm, Run, fact


@fact
def rounding(run: Run, algorithm: Algorithm[Ellipsoid]) -> Finding | list[Inequality]:
    """The two inclusions as inequalities, or `violated` if the matrix is not what it says."""
    found = run.output(algorithm)
    if fault := bad_indices(found.indices, run.matrix.rows):
        return fault
    weights = [rational(weight) for weight in found.weights]
    if len(weights) != len(found.indices) or min(weights, default=0) < 0:
        return faulty("each row needs one weight that is not negative", weights=weights)
    # Other weights may give a sound ellipsoid, but not the one with G_S and √|S|.
    if algorithm is ELLIPSOID and set(weights) - {1}:
        return faulty("a kept row's weight is not 1", indices=found.indices, weights=weights)
    rows = run.matrix.take(found.indices)
    scaled = [[w * x for x in row] for w, row in zip(weights, rows.fractions(), strict=True)]
    matrix = product(rows.T, Block.of_fractions(scaled, rows.columns))
    if matrix.fractions() != [list(row) for row in found.matrix]:
        return faulty("the matrix is not Σwᵢaᵢaᵢᵀ", indices=found.indices, weights=weights)
    if fault := misreported("rank", found.rank, survey(run).rank):
        return fault
    # A row of weight 1 or more cannot score over 1.
    heavy = [index for index, weight in zip(found.indices, weights, strict=True) if weight >= 1]
    return [
        cover(run.matrix, Gram.of_matrix(matrix), heavy).inequality("the highest score ≤ 1"),
        Inequality("Σwᵢ = the squared factor", sum(weights, mpq(0)), "=", found.factor_squared),
    ]
