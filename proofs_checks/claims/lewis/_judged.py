"""The weights under judgement beside the rows that they weigh, and what the lemmas share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block, Floats
from exact.core.lewis import logarithms
from exact.core.lewis.reweighted import Logs, Reweighted
from exact.core.scalars import rational
from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.fields import misreported
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    not_applicable,
    violated,
)
from proofs_checks.claims.common.sampled.constants import out_of_reach
from proofs_checks.claims.common.sampled.embedding import all_rows
from proofs_checks.claims.common.survey import sample_of
from proofs_checks.claims.lewis._one_sided import one_sided, read_weights
from proofs_checks.runs.lewis import LEWIS_WEIGHTS, p_of
from proofs_checks.runs.run import Run, fact, input_fact

# The weights are offline by nature: about this many entries are held.
_ENTRIES = 4_000_000


@dataclass(frozen=True)
class Judged:
    """`rows` and `weights` leave out the zero rows; `given` has a weight for every row."""

    part: Run
    sample: str
    p: mpq
    rows: Block
    problem: Reweighted
    given: list[mpq]
    error: mpq

    @cached_property
    def weights(self) -> list[mpq]:
        return [self.given[i] for i in self.problem.live.tolist()]

    @cached_property
    def total(self) -> mpq:
        return sum(self.given, mpq(0))

    @cached_property
    def logs(self) -> Floats:
        return logarithms.log2_of(self.weights)

    @cached_property
    def certificate(self) -> Inequality:
        return one_sided(self.problem, self.weights, self.p)

    def powers(self, exponent: mpq, side: int) -> list[mpq]:
        """Each wᵢ^exponent, rounded up for side 1 and down for side −1."""
        logs = float(exponent) * self.logs
        error = 2 * float(abs(exponent)) * logarithms.slack(self.logs) + 2 * logarithms.slack(logs)
        return logarithms.rationals(logs + side * error)

    def lemma(self, *searched: Inequality) -> Finding:
        """Inequalities that one-sided weights prove for all x, beside a search against them."""
        unproved = "" if self.certificate.holds else "searched only: no proof of one-sidedness"
        return conclude(self.part, *searched, sample=self.sample or unproved)


@input_fact
def held(run: Run) -> tuple[Block, Reweighted]:
    rows = all_rows(run)
    return rows, Reweighted(rows)


def offline_part(run: Run) -> Run:
    return run if LEWIS_WEIGHTS in run.replaced else affordable_head(run, _ENTRIES)


def only_zeros(sample: str) -> Finding:
    """For a part of rank 0. `sample` says which part, if it is not the whole."""
    return not_applicable(f"the part taken is zero: {sample}" if sample else "the matrix is zero")


@fact
def _judged(run: Run) -> Judged | Finding:
    p, part = p_of(run), offline_part(run)
    output, (rows, problem) = part.output(LEWIS_WEIGHTS), held(part)
    given = read_weights(output.weights, len(rows), problem)
    if isinstance(given, Finding):
        return given
    # A stranger gives weights alone.
    if LEWIS_WEIGHTS not in run.replaced and (
        fault := misreported("rank", output.rank, problem.rank)
    ):
        return fault
    if problem.rank == 0:
        return only_zeros(sample_of(part, run))
    try:
        error = rational(output.error)
    except ValueError:
        return violated("the stated error is not a finite number", error=str(output.error)[:40])
    return Judged(part, sample_of(part, run), p, rows[problem.live], problem, given, error)


def of_weights(decide: Callable[[Judged], Finding]) -> Callable[[Run], Finding]:
    """A claim about the run's weights, once they are known to be one positive number a row."""

    @wraps(decide)
    def on_run(run: Run) -> Finding:
        try:
            judged = _judged(run)
            return judged if isinstance(judged, Finding) else decide(judged)
        except ArithmeticError as error:
            return out_of_reach(error)

    return on_run


def distance(logs: Floats, truth: Logs) -> tuple[float, float, int]:
    """Bounds on the largest |log₂ of wᵢ over the truth|, and where it is."""
    gaps = np.abs(logs - truth.middle)
    radius = truth.radius + logarithms.slack(logs) + logarithms.slack(truth.middle)
    return max(float(gaps.max()) - radius, 0), float(gaps.max()) + radius, int(gaps.argmax())
