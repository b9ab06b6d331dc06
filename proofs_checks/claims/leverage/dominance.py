"""Online scores dominate offline scores.

Problem
A row's offline score is taken against all the rows, and its online score against those before
it.

Guarantee
    offline score of aᵢ ≤ τᵢ, for every row

The value is the largest ratio of the two. On a long stream both scores of every row are enclosed
in floats, and the exact twin's fractions are judged on rows drawn from it.

Proof
More rows make ‖Ax‖₂ larger in every direction, so the supremum that defines the score can only
fall. And since the row is itself among all the rows, its offline score is at most 1.

Example
>>> from proofs_checks import check
>>> found = check([[1, 0], [0, 1], [1, 1]], "leverage.dominance").claims[0]
>>> print(found.verdict, found.value, found.bound)
proved 2/3 1
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from proofs_checks.claims.common.claim import claim
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    violated,
    wrong_output,
)
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.streams import on_pivots, rows_at
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.leverage import SECTION
from proofs_checks.claims.leverage._drawn import drawn
from proofs_checks.claims.leverage._steps import wrong_count
from proofs_checks.claims.leverage._total import score_bounds
from proofs_checks.kernel.floats import Array, gamma
from proofs_checks.kernel.frame import Frame, exact_scores
from proofs_checks.kernel.matrices import Exact
from proofs_checks.kernel.online import Chunk, Walk
from proofs_checks.runs.leverage import OFFLINE_SCORES, ONLINE_SCORES
from proofs_checks.runs.run import Part, Run

# The most rows of one part that get exact solves because floats cannot order their two scores.
_SOLVES = 256


@claim(
    section=SECTION,
    theorem='Definition 3.1 (online leverage scores), as "Nearly Input Sparsity Time" uses it',
    statement="aᵢᵀ(AᵀA)⁺aᵢ ≤ τᵢ for every row",
    latex=r"a_i^\top (A^\top A)^+ a_i \le \tau_i",
    rests_on="the kernel's enclosures of scores",
)
def decide(run: Run) -> Finding:
    part = drawn(run)
    offline, online = part.output(OFFLINE_SCORES), part.output(ONLINE_SCORES)
    if fault := wrong_count(offline, part) or wrong_count(online, part):
        return fault
    pivots = rows_at(part, range(part.matrix.rows)).columns(survey(part).span.pivots)
    truths = exact_scores(survey(part).grams[-1], pivots) if len(pivots) > pivots.width else None
    for row, (low, high) in enumerate(zip(offline, online, strict=True)):
        if not 0 <= low <= high <= 1 or low != (truths[row] if truths else 1):
            said = f"Row {part.place(row)} has a wrong offline score, or a lower online one."
            return violated(wrong_output(said), row=part.place(row), offline=low, online=high)
    label = "the largest offline/online ≤ 1"
    if part is run:
        ratios = (low / high for low, high in zip(offline, online, strict=True) if high)
        return conclude(run, Inequality(label, max(ratios, default=0), "≤", 1))
    found = _on_all_rows(run)
    left = sum(each.left_open for each in found)
    upper = 1 if left else max(each.upper for each in found)
    ratio = Real.between(max(each.lower for each in found), upper)
    sample = f"on all rows but {left}, whose two scores are too close for floats" if left else ""
    return conclude(run, Inequality(label, ratio, "≤", 1), sample=sample)


@dataclass
class _Ratio:
    """Bounds on the largest offline/online of the rows that were decided."""

    lower: mpq
    upper: mpq
    solved: int = 0
    left_open: int = 0

    def include(self, lower: float | mpq, upper: float | mpq) -> None:
        self.lower, self.upper = max(self.lower, mpq(lower)), max(self.upper, mpq(upper))

    def include_ordered(self, offline: Array, online: Array) -> Array:
        """Takes in the rows whose two scores these bounds order, and says which those are."""
        sure, slack = _ordered(offline, online), 1 + gamma(0)
        (least, most), (lower, upper) = offline[:, sure], np.minimum(online[:, sure], 1)
        ends = least / upper / slack, np.minimum(most / lower * slack, 1)
        self.include(*(float(side.max(initial=0)) for side in ends))
        return sure


def _ordered(offline: Array, online: Array) -> Array:
    return np.asarray(np.minimum(offline[1], 1) <= online[0])


def _on_all_rows(run: Run) -> list[_Ratio]:
    facts = survey(run)
    # A row of B scores 1 online, and no row scores more than 1 against a set that holds it.
    lower, upper = _offline(facts.frame, facts.span.square)
    first = _Ratio(mpq(lower.max(initial=0)), mpq(min(upper.max(initial=0), 1)))
    if facts.rank in (0, facts.rows):
        return [first]
    start = facts.grams, facts.frame, facts.basis_indices, facts.span.pivots
    return [first, *run.each_part(_largest_ratio, *start, score_bounds(run))]


def _offline(frame: Frame, rows: Exact) -> Array:
    return np.array(frame.scores(*frame.whitened(rows)))


def _largest_ratio(
    part: Part,
    grams: list[Exact],
    frame: Frame,
    basis: list[int],
    pivots: list[int],
    known: list[Array] | None,
) -> _Ratio:
    def blocks() -> Iterator[Exact]:
        return (rows for _, rows in on_pivots(part, basis, pivots))

    found = _by_known_bounds(blocks(), frame, known[part.index]) if known else None
    return found or _by_walking(blocks(), frame, grams[part.index], grams[-1])


def _by_known_bounds(blocks: Iterator[Exact], frame: Frame, online: Array) -> _Ratio | None:
    """None if the bounds on the `online` scores leave a row open."""
    found = _Ratio(mpq(0), mpq(0))
    for rows in blocks:
        sure = found.include_ordered(_offline(frame, rows), online[:, : len(rows)])
        if rows[~sure].nonzero().any():
            return None
        online = online[:, len(rows) :]
    return found


def _by_walking(blocks: Iterator[Exact], frame: Frame, before: Exact, whole: Exact) -> _Ratio:
    walk, found = Walk(before, 1e-4), _Ratio(mpq(0), mpq(0))

    def settle(chunk: Chunk) -> bool:
        own = offline[:, chunk.start : chunk.start + len(chunk.rows)]
        online = np.minimum(chunk.bounds, 1)
        if not (own[1] < online[0]).all():
            online = np.minimum(chunk.each(), 1)
            close = (online[0] >= 0.999 * online[1]) | (online[1] < 2.0**-700)
            if len(chunk.rows) > 1 and not (_ordered(own, online) | close).all():
                return False
        doubtful = np.flatnonzero(~found.include_ordered(own, online)).tolist()
        solved = doubtful[: _SOLVES - found.solved]
        for position in solved:
            [score] = exact_scores(whole, chunk.rows[[position]])
            found.include(*[score / min(chunk.exact(position), 1)] * 2)
        found.solved += len(solved)
        found.left_open += len(doubtful) - len(solved)
        return True

    for block in blocks:
        rows = block if (nonzero := block.nonzero().any(axis=1)).all() else block[nonzero]
        offline = _offline(frame, rows)
        walk.through(rows, np.ones(len(rows), bool), settle)
    return found
