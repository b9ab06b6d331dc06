"""Linear sketches: an audit of every bucket, and the answers to a few fixed queries."""

from collections.abc import Callable
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core import rounding
from exact.core.block import Block, Floats
from exact.core.lewis import logarithms
from exact.core.products import product
from proofs_checks.claims.common.finding import Inequality, decide, violated
from proofs_checks.claims.common.reals import Real, ln, log2
from proofs_checks.claims.common.sampled.constants import Draw, Wrong
from proofs_checks.claims.common.sampled.embedding import truth
from proofs_checks.claims.common.success_rate import Trial
from proofs_checks.claims.common.survey import survey
from proofs_checks.runs.run import Run, input_fact

ANSWER = "Q(x)/‖Ax‖_p at the worst query"
_QUERIES = 6
# A scale is rounded up by less than 2⁻¹⁸, and the audit's own floats err by far less.
_ROUNDING = 2.0**-17


def exponential_logs(draws: Floats, p: mpq) -> Floats:
    """log₂ of E^(−1/p), for the exponential variables E = −ln(draw)."""
    variables = logarithms.log2(np.maximum(draws, 2.0**-54)) * -float(ln(2).ends(64)[0])
    return np.asarray(logarithms.log2(variables) / -float(p))


def bucket_bound(rows: Any, p: mpq) -> Real:
    """n^(1−2/p)·(log₂ n + 2) for one table on n rows, and 1 for rounding."""
    spread: Real = Real.of(rows) ** (1 - 2 / p)
    return spread * (log2(rows) + 2) + 1


def rough_factors(p: mpq) -> tuple[Real, Real]:
    """The common scale of a single table, and its distortion."""
    return 2 * Real.of(4) ** (1 / p), 4 * Real.of(64) ** (1 / p)


def audit_buckets(output: Any, rows: Block, logs: Floats, lift: Real, p: mpq, seed: int) -> None:
    """Each bucket is the signed sum of its `rows`, each times lift·2^logs·E^(−1/p)."""
    tables, height = output.tables, len(output.matrix)
    widths = {len(row) for row in output.matrix}
    if tables < 1 or tables % 2 == 0 or height % tables or widths != {rows.columns}:
        fault = "the matrix is not an odd number of tables of one shape"
        raise Wrong(violated(fault, tables=tables, rows=height))
    buckets, top = height // tables, int(logs.max(initial=0))
    peaks = (rows[:, j : j + 1].largest_entry() or mpq(1) for j in range(rows.columns))
    exponents = -np.array([rounding.magnitude(peak) for peak in peaks])
    floats = rounding.scaled_floats(rows, exponents)
    given = rounding.scaled_floats(Block.of_fractions(output.matrix, rows.columns), exponents - top)
    logs = logs - top + float(log2(lift).ends(64)[0])
    generator = np.random.default_rng([seed, 1])
    for number, table in enumerate(given.reshape(tables, buckets, -1)):
        draws, places, signs = generator.random((3, len(rows)))
        mantissas, shifts = logarithms.exp2(np.maximum(logs + exponential_logs(draws, p), -2000))
        sums, sizes = np.zeros((2, *table.shape))
        with np.errstate(under="ignore"):
            scales = np.ldexp(np.where(signs < 0.5, mantissas, -mantissas), shifts.astype(np.int32))
            for total, terms in (
                (sums, floats * scales[:, None]),
                (sizes, np.abs(floats * scales[:, None])),
            ):
                np.add.at(total, (places * buckets).astype(np.intp), terms)
            wrong = np.argwhere(~(np.abs(table - sums) <= _ROUNDING * sizes + 2.0**-800))
        if len(wrong):
            row, column = number * buckets + int(wrong[0, 0]), int(wrong[0, 1])
            fault = f"bucket {row} is not the signed sum of its rows"
            raise Wrong(
                violated(fault, bucket=row, column=column, given=output.matrix[row][column])
            )


def linear_draw(run: Run, p: mpq, output: Any, seed: int, audit: Callable[[], None]) -> Draw:
    """Each query is answered from the matrix, and judged exactly."""

    def search() -> list[Trial]:
        queries, norms = _queries(run, p)
        image = product(Block.of_fractions(output.matrix, run.matrix.columns), queries)
        peaks = np.abs(image.values).reshape(output.tables, -1, queries.columns).max(axis=1)
        [answers] = Block(
            np.sort(peaks, axis=0)[[output.tables // 2]], image.denominator
        ).fractions()
        return list(map(judged, queries.T.fractions(), norms, answers))

    def judged(x: list[mpq], norm: Real, answer: mpq) -> Trial:
        sides = (norm, "≤", answer), (answer, "≤", norm * output.distortion)
        holds = [decide(Inequality("", *side), 256).holds for side in sides]
        failure = {"direction": x, "answer": answer} if False in holds else None
        value = answer / norm if norm.ends(64)[0] else None if answer else 1
        return Trial(seed, value, output.distortion, failure, proved=all(holds))

    return Draw(len(output.matrix), audit, search)


@input_fact
def _queries(run: Run, p: mpq) -> tuple[Block, list[Real]]:
    """Columns that depend on no sketch, along the first rows of the span and at random."""
    gram, basis = survey(run).gram, survey(run).basis
    noise = np.random.default_rng(0).integers(-9, 10, (_QUERIES, gram.columns, 1))
    peaked = [gram.pinv_times(basis[k : k + 1].T) for k in range(min(len(basis), 2))]
    queries = [*(Block(x.integral().values) for x in peaked), *map(Block, noise[len(peaked) :])]
    return Block.stack((x.T for x in queries), gram.columns).T, list(
        map(truth(run, p).norm.at, queries)
    )
