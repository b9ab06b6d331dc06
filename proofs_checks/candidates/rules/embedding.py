"""A sketch B, or weighted rows, as an ℓ2 embedding: ‖Bx‖² is within 1 ± ε of ‖Ax‖² for all x."""

from dataclasses import replace
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram, solve
from exact.core.products import congruence, gram_of
from proofs_checks.candidates.settings import Settings
from proofs_checks.claims.common.finding import Finding, Inequality, conclude
from proofs_checks.claims.common.reals import sqrt
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.spectral._weighted import bad_weights, deviation, weighted_form
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.run import Run

_ROUNDED = (
    "ε is for A's independent columns; the sketch's other columns depend on those as A's do, but "
    "only within --accuracy"
)


def embedding(run: Run, output: Any, settings: Settings) -> Finding:
    if not isinstance(output, Block) and (fault := bad_weights(run, output)):
        return fault
    form = gram_of(output) if isinstance(output, Block) else weighted_form(run, output)
    gram = survey(run).gram
    within = deviation(gram, form, eps_of(run)).inequality("the true ε ≤ --eps")
    within = replace(within, cause="In the witness's direction it errs by more than --eps.")
    if not (strays := _strays(gram, form)):
        return conclude(run, within)
    squared, column = max(strays)
    label = "a dependent column's error ≤ --accuracy"
    accuracy, witness = settings.exact("accuracy"), {"column": column}
    cause = f"Column {column} depends on the others in A, and not in the same way in the sketch."
    stray = Inequality(label, sqrt(squared), "≤", accuracy, None, witness, shown=True, cause=cause)
    return conclude(run, within, stray, note=_ROUNDED)


def _strays(gram: Gram, form: Block) -> list[tuple[mpq, int]]:
    """The dependent columns of A that the sketch does not quite keep so, with each squared error.

    Rounding alone does that, and makes the exact ε infinite. An error is relative to the length
    of A's column, or of its longest column if that one is zero.
    """
    pivots, strays = gram.span.pivots, []
    identity = Block.identity(gram.columns)
    for column in sorted(set(range(gram.columns)) - set(pivots)):
        mix = solve(gram.core(), gram.matrix[np.ix_(pivots, [column])]).T.fractions()
        null = identity[column : column + 1].fractions()[0]
        for pivot, weight in zip(pivots, mix[0], strict=True):
            null[pivot] = -weight
        if error := congruence(form, Block.of_fractions([null], len(null)).T).entry(0, 0):
            length = gram.matrix.entry(column, column) or gram.matrix.largest_entry() or 1
            strays.append((error / length, column))
    return strays
