"""A set of kept rows, read again from the input, so that only its indices are taken on trust."""

from itertools import pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.result import scientific
from proofs_checks.claims.common.cover import Cover, covered_by
from proofs_checks.claims.common.finding import Finding, Inequality, violated, wrong_output
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.streams import as_block, on_pivots, rows_at
from proofs_checks.claims.common.survey import Survey, exactly, survey
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.kernel.floats import Array
from proofs_checks.kernel.logarithm import under_logarithm
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.online import first_misjudged
from proofs_checks.runs.run import Part, Run, input_fact

KERNEL = "the kernel alone"


@input_fact
def kept_rows(run: Run, indices: tuple[int, ...]) -> Exact:
    """In the order of the stream."""
    return rows_at(run, indices)


@input_fact
def kept_survey(run: Run, indices: tuple[int, ...]) -> Survey:
    whole = survey(run)
    if len(indices) == run.matrix.rows:
        return whole
    kept = Run(Matrix.holding(as_block(kept_rows(run, indices))))
    if not set(whole.basis_indices) <= set(indices):
        return survey(kept)
    # The basis is then the same, and what was worked out about it is dear at a high rank.
    return Survey(kept, np.searchsorted(sorted(indices), whole.basis_indices).tolist(), whole.span)


@input_fact
def kept_cover(run: Run, indices: tuple[int, ...], start: int, stop: int) -> Cover:
    """Whether the rows at `indices` cover rows `start` to `stop - 1`."""
    if sorted(indices) == list(range(start, start + len(indices))) and start + len(indices) == stop:
        return Cover(Real.of(0))
    return covered_by(run, kept_survey(run, indices).form, indices, start, stop)


def by_shard(indices: list[int], edges: tuple[int, ...]) -> list[tuple[tuple[int, ...], int, int]]:
    """Each shard's kept indices, its first row, and the row after its last."""
    return [
        (tuple(index for index in indices if start <= index < stop), start, stop)
        for start, stop in pairwise(edges)
    ]


def size_bounds(run: Run, indices: tuple[int, ...], *, by_our_rule: bool) -> list[Inequality]:
    """The bounds on |S|. All but the one with |S|·d·M²/r need our own rule."""
    size, whole = len(indices), survey(run)
    witness = {"size": size, "rank": whole.rank, "largest_integer_entry": whole.largest}
    cause = wrong_output(f"The coreset has {size} rows, which is more than its bound allows.")

    def in_integers(label: str, sharp: bool) -> Inequality:
        fits = 2**size <= whole.integer_power(size, sharp=sharp)(0)[0]
        bound = whole.integer_bound(size, sharp=sharp) if size else 0
        return Inequality(label, size, "≤", bound, fits, witness, by_our_rule, cause)

    general = in_integers("r + r·log₂(|S|·d·M²/r)", sharp=False)
    if not by_our_rule:
        return [general]
    kept = kept_survey(run, indices)
    doubled = under_logarithm(exactly(size - kept.rank), kept.growth_ends, run.limits.precision)
    shown = {} if doubled else {"rank": kept.rank, "pdet": kept.pdet, "volume": kept.volume}
    bound = kept.rank + log2(Real(kept.growth_ends))
    label = "|S| ≤ r + log₂(pdet(G_S)/V)"
    instance = Inequality(label, size, "≤", bound, doubled, {"size": size, **shown}, cause=cause)
    return [instance, general, in_integers("r + r·log₂(|S|·M²)", sharp=True)]


@input_fact
def against_the_rule(run: Run, indices: tuple[int, ...], start: int, stop: int) -> Finding | None:
    """`violated` unless the rule keeps just these of rows `start` to `stop - 1`."""
    if list(indices) != sorted(indices):
        return violated(wrong_output("The kept rows are not in order."), indices=list(indices))
    shard = run if stop - start == run.matrix.rows else Run(run.matrix.between(start, stop))
    facts, kept = survey(shard), [index - start for index in indices]
    if missing := set(facts.basis_indices).difference(kept):
        row = start + min(missing)
        return violated(wrong_output(f"Row {row} raises the rank, and was dropped."), row=row)
    if facts.rank == facts.rows:
        return None
    rows, pivots = kept_rows(run, indices).columns(facts.span.pivots), facts.span.pivots
    found = shard.each_part(_misjudged, facts.grams[0], rows, kept, facts.basis_indices, pivots)
    for position, score in filter(None, found):
        gap = f"1 {'+' if score > 1 else '−'} {scientific(abs(score - 1), 3)}"
        size = "1" if score == 1 else gap if 100 * abs(score - 1) < 1 else scientific(score, 3)
        row, verb = start + position, "dropped" if score >= 1 else "kept"
        said = f"Row {row} was {verb} with a score of {size}, but the rule keeps a row from 1 up."
        return violated(wrong_output(said), row=row, score=score)
    return None


def _misjudged(
    part: Part, gram: Exact, rows: Exact, kept: list[int], basis: list[int], pivots: list[int]
) -> tuple[int, mpq] | None:
    earlier = (np.array(kept) < part.start) & ~np.isin(kept, basis)
    return first_misjudged(gram + rows[earlier].gram(), on_pivots(part, basis, pivots), kept)


def holds_entries(held: Any, values: Array, unit: mpq) -> bool:
    """Whether nested lists hold just `unit` · `values`. A fraction equals a float only exactly."""
    rows = (row.tolist() if unit == 1 else [unit * x for x in row.tolist()] for row in values)
    return len(held) == len(values) and all(x == list(y) for x, y in zip(rows, held, strict=True))


def wrong_copies(run: Run, coreset: Any) -> Finding | None:
    """`violated` unless the coreset's `rows` are the input's rows at its `indices`."""
    rows = kept_rows(run, tuple(coreset.indices))[np.argsort(np.argsort(coreset.indices))]
    entries = rows.integers() if rows.in_digits else (rows.planes[0], rows.scale)
    if holds_entries(coreset.rows, *entries):
        return None
    return violated(wrong_output("The stored rows are not the input's."), indices=coreset.indices)


def bits_of(entries: Array, factor: mpq) -> int:
    """The binary digits and signs of the integers `factor` · `entries`."""
    if factor != 1:
        entries = entries * int(factor.numerator) // int(factor.denominator)
    return sum(map(int.bit_length, entries.tolist())) + len(entries)
