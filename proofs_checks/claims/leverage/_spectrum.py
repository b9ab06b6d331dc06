"""The matrix whose nonzero eigenvalues are those of AᵀA, and bounds on the condition number."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np
from gmpy2 import mpq

from proofs_checks.claims.common.streams import rows_at, stream
from proofs_checks.claims.common.survey import survey
from proofs_checks.kernel.floats import TINY, Array, gamma, norm
from proofs_checks.kernel.matrices import Exact, binary_exponent
from proofs_checks.runs.in_parts.relay import part_edges
from proofs_checks.runs.run import Part, Run, input_fact

# The most work, in cubes of their order, that the prefixes' eigenvalues may take.
_EIGENVALUE_WORK = 2**29


def is_wide(run: Run) -> bool:
    return run.matrix.rows < run.matrix.columns


@input_fact
def prefix_grams(run: Run) -> list[Exact]:
    """AᵀA on all columns, before each part of the stream and after the last."""
    facts, none = survey(run), _no_rows(run.matrix.columns)
    all_columns = facts.span.pivots == list(range(run.matrix.columns))
    # The survey's matrices are cut to the pivots, and each holds the whole basis.
    if all_columns and facts.basis_indices[-1] < part_edges(run)[1]:
        return [none, *facts.grams[1:]]
    return list(accumulate(run.each_part(_gram), initial=none))


def _gram(part: Part) -> Exact:
    return sum((rows.gram() for _, rows in stream(part)), _no_rows(part.matrix.columns))


def _no_rows(columns: int) -> Exact:
    return Exact.of(np.zeros((columns, columns), np.int64))


@input_fact
def smaller_gram(run: Run) -> Exact:
    """AᵀA, or AAᵀ if that is smaller."""
    return rows_at(run, range(run.matrix.rows)).T.gram() if is_wide(run) else prefix_grams(run)[-1]


@input_fact
def squared_condition(run: Run) -> tuple[mpq, mpq | None]:
    """Bounds on κ². The upper is None where floats cannot see the least eigenvalue, or not all."""
    facts = survey(run)
    if facts.rank == 0:
        return mpq(1), mpq(1)
    # Only a prefix that ends a stretch of rises of rank can have the least nonzero eigenvalue.
    rises = set(facts.basis_indices)
    ends = [(row + 1, k) for k, row in enumerate(facts.basis_indices, 1) if row + 1 not in rises]
    order = min(run.matrix.rows, run.matrix.columns)
    tried = ends if len(ends) * order**3 <= _EIGENVALUE_WORK else ends[:1]
    shift = -binary_exponent(mpq(facts.largest, facts.scale))
    whole = smaller_gram(run).floats(np.array(2 * shift))
    top = _eigenvalue(whole, 1, 0)
    prefixes = _prefixes(run, whole, [length for length, _ in tried], shift)
    pairs = zip(prefixes, tried, strict=True)
    least = [_eigenvalue(gram, rank, length) for gram, (length, rank) in pairs]
    low, high = min(low for low, _ in least), min(high for _, high in least)
    return max(top[0] / high, mpq(1)), top[1] / low if low > 0 and tried == ends else None


def _prefixes(run: Run, whole: Array, lengths: list[int], shift: int) -> Iterator[Array]:
    gram = np.zeros_like(whole)
    for done, length in zip([0, *lengths], lengths, strict=False):
        if is_wide(run):
            yield whole[:length, :length]
            continue
        for _, rows in stream(Part(0, 0, run.matrix), done, length):
            scaled = rows.floats(np.array(shift))
            gram = gram + scaled.T @ scaled
        yield gram


def _eigenvalue(gram: Array, place: int, terms: int) -> tuple[mpq, mpq]:
    """Bounds on the `place`-th largest, by Weyl's and Ostrowski's theorems.

    `gram` is a float sum of that many outer products.
    """
    values, vectors = np.linalg.eigh(gram)
    skew = norm(vectors.T @ vectors - np.eye(len(gram))) + 2 * gamma(len(gram)) * norm(vectors) ** 2
    error = norm(gram - (vectors * values) @ vectors.T) + skew * float(np.abs(values).max())
    error += gamma(terms) * float(gram.trace()) + TINY
    value = mpq(float(np.sort(values)[-place]))
    return value - mpq(error), value + mpq(error)
