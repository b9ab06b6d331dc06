"""The stream a row at a time, from the definitions, with no filter and no shortcut."""

from collections.abc import Iterator, Sized
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from gmpy2 import divexact, mpq, mpz

from exact.core.gram import Gram, determinant
from exact.core.products import gram_of
from exact.core.rows import whole
from proofs_checks.claims.common.finding import Finding, violated, wrong_output
from proofs_checks.claims.common.streams import rows_at
from proofs_checks.claims.common.survey import survey
from proofs_checks.kernel.matrices import Exact
from proofs_checks.runs.run import Run, input_fact


@dataclass(frozen=True)
class Step:
    """Row `index` against the Gram matrix G of the rows before it."""

    index: int
    # For a row a in the span: an x with Gx = a, and ℓ = ⟨a, x⟩² / xᵀGx. Otherwise None.
    maximiser: Exact | None
    score: mpq | None

    @property
    def capped(self) -> mpq:
        return mpq(1) if self.score is None else min(self.score, mpq(1))


@input_fact
def steps(run: Run) -> list[Step]:
    """The maximisers are on the pivot columns, which determine the others."""
    facts = survey(run)
    rows = rows_at(run, range(facts.rows)).columns(facts.span.pivots)
    gram, found = facts.grams[0], []
    for index in range(facts.rows):
        if index in facts.basis_indices:
            found.append(Step(index, None, None))
            continue
        # This G holds the later rows of B too. They add nothing to Gx, since x kills them.
        row = rows[index : index + 1]
        maximiser = gram.solve(row.T)
        found.append(Step(index, maximiser, (row @ maximiser).fractions()[0][0]))
        gram += row.gram()
    return found


@input_fact
def pdets(run: Run, lengths: tuple[int, ...]) -> dict[int, mpq]:
    """The pseudodeterminant of the Gram matrix of the first k rows, for each k of `lengths`."""
    wanted = sorted({0, *lengths})
    wide = run.matrix.rows <= run.matrix.columns
    found = _by_inner_products(run, wanted[1:]) if wide else _by_gram(run, wanted)
    return dict(zip(wanted, [mpq(1), *found], strict=True))


def _by_gram(run: Run, lengths: list[int]) -> Iterator[mpq]:
    gram, blocks = Gram(run.matrix.columns), iter(run.matrix)
    block = next(blocks)
    for done, length in pairwise(lengths):
        while length - done > len(block):
            gram.add(block)
            done, block = done + len(block), next(blocks)
        gram.add(block[: length - done])
        block = block[length - done :]
        yield gram.pdet()


def _by_inner_products(run: Run, lengths: list[int]) -> Iterator[mpq]:
    """AAᵀ is the smaller matrix, and has the same nonzero eigenvalues."""
    inner = gram_of(whole(run.matrix).T)
    for length in lengths:
        corner = inner[:length, :length]
        yield determinant(corner) or Gram.of_matrix(corner).pdet()


@input_fact
def squared_heights(run: Run) -> list[mpq]:
    """‖a⊥‖² for each row of B, by Gram–Schmidt on their inner products, without fractions."""
    rows, unit = survey(run).span.rows.integers()
    # Shorter rows make the elimination much quicker.
    contents = np.gcd.reduce(rows, axis=1, keepdims=True, initial=0)
    inner, _ = Exact.of(rows // contents).T.gram().integers()
    upper = [list(map(mpz, row[k:])) for k, row in enumerate(inner.tolist())]
    heights, before = [], mpz(1)
    for content in contents.ravel().tolist():
        first, *rest = upper
        heights.append((unit * content) ** 2 * first[0] / before)
        upper = [
            [
                divexact(first[0] * x - first[k] * y, before)
                for x, y in zip(row, first[k:], strict=True)
            ]
            for k, row in enumerate(rest, 1)
        ]
        before = first[0]
    return heights


def wrong_count(scores: Sized, run: Run) -> Finding | None:
    if len(scores) == run.matrix.rows:
        return None
    said = f"There are {len(scores)} scores for {run.matrix.rows} rows."
    return violated(wrong_output(said), scores=len(scores), rows=run.matrix.rows)
