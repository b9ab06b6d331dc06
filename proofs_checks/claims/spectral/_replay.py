"""Whether a leverage sample's rows and weights are those that its probabilities and draws give."""

import math
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.kept import row_draws
from exact.core.products import gram_of
from exact.core.scalars import rational
from proofs_checks.claims.common.fields import faulty
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.common.reals import ln
from proofs_checks.claims.common.survey import exact_head
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.run import Run

GREATEST_WEIGHT = 2**40


def sampling_rate(columns: int, eps: mpq, constant: mpq) -> mpq:
    """c·(1 + ε), with the logarithm in c rounded up to a sixteenth."""
    sixteenths = math.ceil(16 * ln(max(columns, 3)).ends(128)[1])
    return max(constant * sixteenths / 16 / eps**2, mpq(1)) * (1 + eps)


def departure(run: Run, sample: Any, constant: mpq) -> Finding | None:
    """`violated` at the first row that the rule, with the draws of --seed, weighs otherwise.

    Each kept row costs an exact solve, so the replay stops after as many as --exact-rows allows.
    """
    n, most = run.matrix.rows, exact_head(run).matrix.rows
    kept = sorted(zip(sample.indices, map(rational, sample.weights), strict=True))
    stops = [*kept, (n, mpq(0))][: most + 1]
    rows = run.matrix.take(range(min(stops[-1][0] + 1, n)))
    draws = row_draws(run.parameters.seed, 0, len(rows)).tolist()
    rate = sampling_rate(rows.columns, eps_of(run), constant)
    gram, done = Gram(rows.columns), 0
    for stop, weight in stops:
        for row, due in enumerate(_weights(gram, rows[done : stop + 1], rate), done):
            expected, given = (due if mpq(draws[row]) * due < 1 else 0), weight * (row == stop)
            if given != expected:
                chance = {"probability": 1 / due if due else 0, "draw": mpq(draws[row])}
                fault = f"row {row} has the weight {given}, and its probability gives {expected}"
                return faulty(fault, row=row, oversampling=constant, **chance)
        gram.add_matrix(gram_of(rows[stop : stop + 1]).times(weight))
        done = stop + 1
    return None


def _weights(gram: Gram, rows: Block, rate: mpq) -> list[mpq]:
    """The reciprocal of each row's probability, or 0 for a zero row."""
    scores = gram.exact_scores(rows) if gram.rank and len(rows) else [mpq(0)] * len(rows)
    return [
        mpq(1) if outside else _four_bits(1 / (rate * score)) if score else score
        for outside, score in zip(gram.span.outside(rows), scores, strict=True)
    ]


def _four_bits(ideal: mpq) -> mpq:
    held = min(max(ideal, mpq(1)), mpq(GREATEST_WEIGHT))
    unit = mpq(2) ** (int(held).bit_length() - 4)
    return math.floor(held / unit) * unit
