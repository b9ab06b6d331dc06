"""Online ridge scores sum to at most a log-determinant.

Problem
Row aᵢ scores min(aᵢᵀ(G + λI)⁻¹aᵢ, 1), with G the Gram matrix of the rows before it and λ given
by --ridge. The paper prints the whole of A in this definition; the bound that it cites is about
the prefix.

Guarantee
    Σ ridge scores ≤ log₂ det(I + AᵀA/λ) ≤ d·log₂(1 + ‖A‖_F²/(d·λ))

On a long stream the sum is enclosed on all rows, and the exact twin's fractions are judged on
rows drawn from it. A ridge score is at most the row's online score. So where the scores would be
dear, the value given is the sum of the online scores, if that is already under the bound.

Proof
Each row multiplies det(G + λI) by 1 plus its uncapped score, and min(ℓ, 1) ≤ log₂(1 + ℓ). The
second step bounds the product of the d eigenvalues by the d-th power of their mean.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1]], "leverage.ridge").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2 2
"""

from collections.abc import Iterator
from functools import cache

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import solve
from exact.core.products import gram_of, product
from exact.core.rounding import round_down, round_up
from exact.core.rows import whole
from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    violated,
    wrong_output,
)
from proofs_checks.claims.common.reals import Ends, Real, log2
from proofs_checks.claims.common.streams import stream
from proofs_checks.claims.common.survey import basis_is_costly, survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._drawn import drawn
from proofs_checks.claims.leverage._spectrum import is_wide, prefix_grams, smaller_gram
from proofs_checks.claims.leverage._steps import wrong_count
from proofs_checks.claims.leverage._total import added, total_score
from proofs_checks.kernel.frame import Frame
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.online import score_sum, sum_by_definition
from proofs_checks.runs.leverage import RIDGE_SCORES, ridge
from proofs_checks.runs.run import Part, Run, input_fact

# The bound is far from tight, so a wide enclosure of the sum decides it.
_WIDTH = 1e-3
# Past this n·d², the scores get a walk of their own only if the sum of the online ones is too high.
_DEAR_WALK = 2**34


@claim(
    section=SECTION,
    theorem="Lemma 3.3 (the sum of online ridge leverage scores)",
    statement="Σ ridge scores ≤ log₂ det(I + AᵀA/λ) ≤ d·log₂(1 + ‖A‖_F²/(d·λ))",
    latex=r"\sum_i \tau_i^\lambda \le \log_2 \det(I + A^\top A/\lambda)"
    r" \le d \log_2(1 + \|A\|_F^2/(d\lambda))",
    rests_on="the kernel's enclosures of scores, and the exact linear algebra of `exact.core`",
)
def decide(run: Run) -> Finding:
    part, d = drawn(run), run.matrix.columns
    scores = part.output(RIDGE_SCORES)
    if fault := wrong_count(scores, part) or _wrong_score(part, scores):
        return fault
    gram = smaller_gram(run)
    shifted = _identity(len(gram), mpq(1)) + Exact(
        gram.planes, gram.scale / ridge(run), gram.in_digits
    )
    trace = sum(gram.diagonal()) / ridge(run)
    frame, determinant = cache(lambda: Frame(shifted)), cache(shifted.determinant)

    @cache
    def growth(bits: int) -> Ends:
        if part is run or bits > 256:
            return determinant(), determinant()
        lower, upper = frame().determinant()
        return max(lower, 1 + trace), upper

    @cache
    def total(bits: int) -> Ends:
        if part is run:
            return _rounded_sum(scores, bits)
        if is_wide(run):
            lower, upper = _wide_sum(run, frame(), bits)
        elif bits <= 64 and _walk_is_dear(run):
            lower, upper = mpq(0), total_score(run)[1]
        else:
            lower, upper = _tall_sum(run, max(bits, 256))
        return lower, min(upper, trace)

    ceiling = (1 + trace / d) ** d
    under = growth(64)[1] <= ceiling or determinant() <= ceiling
    return conclude(
        run,
        Inequality("the sum ≤ log₂ det(I + AᵀA/λ)", Real(total), "≤", log2(Real(growth))),
        Inequality(
            "det ≤ (mean eigenvalue)^d", log2(Real(growth)), "≤", d * log2(1 + trace / d), under
        ),
    )


def _walk_is_dear(run: Run) -> bool:
    """Beside a ridge too small for floats, each row that raises the rank needs an exact solve."""
    facts = survey(run)
    tiny = mpq(facts.largest, facts.scale) ** 2 > 2**100 * ridge(run)
    return run.matrix.rows * run.matrix.columns**2 > _DEAR_WALK or (tiny and basis_is_costly(run))


def _rounded_sum(scores: list[mpq], bits: int) -> Ends:
    """The exact sum is very long, so its terms are rounded outwards."""
    return sum(round_down(x, bits) for x in scores), sum(round_up(x, bits) for x in scores)


def _identity(size: int, times: mpq) -> Exact:
    return Exact(np.eye(size, dtype=np.int64)[None], times)


def _wide_sum(run: Run, frame: Frame, bits: int) -> Ends:
    """The pivots of I + AAᵀ/λ are 1 plus the uncapped scores."""
    if bits > 256:
        scores = [min(score, mpq(1)) for score in _by_solves(whole(run.matrix), ridge(run))]
        return _rounded_sum(scores, bits)
    pivots = frame.pivots()
    lower = sum(round_down(min(max(low - 1, 0), mpq(1))) for low, _ in pivots)
    return lower, sum(round_up(min(high - 1, mpq(1))) for _, high in pivots)


@input_fact
def _tall_sum(run: Run, bits: int) -> Ends:
    start = _identity(run.matrix.columns, ridge(run))
    grams = [start + gram for gram in prefix_grams(run)]
    return added(run.each_part(_part_sum, grams, bits, run.matrix.rows))


def _part_sum(part: Part, grams: list[Exact], bits: int, count: int) -> Ends:
    blocks = (rows for _, rows in stream(part))
    if bits > 256:
        return sum_by_definition(grams[part.index], blocks, bits)
    return score_sum(grams[part.index], blocks, _WIDTH, count)


def _wrong_score(run: Run, scores: list[mpq]) -> Finding | None:
    """Holds each score to one exact solve."""
    for index, uncapped in enumerate(_by_solves(whole(run.matrix), ridge(run))):
        if scores[index] != (score := min(uncapped, 1)):
            said = wrong_output(f"The ridge score of row {run.place(index)} is wrong.")
            return violated(said, row=run.place(index), reported=scores[index], score=score)
    return None


def _by_solves(rows: Block, shift: mpq) -> Iterator[mpq]:
    # While the rows B before a are fewer than the columns, a smaller system serves:
    # λ·aᵀ(BᵀB + λI)⁻¹a = ‖a‖² − (Ba)ᵀ(BBᵀ + λI)⁻¹(Ba).
    few = min(len(rows), rows.columns)
    inner = gram_of(rows[:few].T) + Block.identity(few).times(shift)
    for k in range(few):
        explained = _form(inner[:k, :k], inner[k : k + 1, :k]) if k else 0
        yield (inner.entry(k, k) - explained) / shift - 1
    if few < len(rows):
        shifted = gram_of(rows[:few]) + Block.identity(rows.columns).times(shift)
        for k in range(few, len(rows)):
            yield _form(shifted, rows[k : k + 1])
            shifted += gram_of(rows[k : k + 1])


def _form(matrix: Block, row: Block) -> mpq:
    return product(row, solve(matrix, row.T)).entry(0, 0)
