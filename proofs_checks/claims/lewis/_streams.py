"""What the claims on the three multi-pass algorithms share."""

from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.lewis.monomials import monomial_count, monomials
from exact.core.lewis.reweighted import Reweighted
from exact.core.rows import whole
from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    out_of_range,
    undecided,
)
from proofs_checks.claims.common.reals import Real, ln, log2
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.lewis._judged import only_zeros
from proofs_checks.claims.lewis._one_sided import one_sided, read_weights, tie_note
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.lewis import p_of
from proofs_checks.runs.lewis_streams import AVERAGED, QUADRATIC, TENSOR, Streamed
from proofs_checks.runs.run import Algorithm, Run, fact, input_fact

_ENTRIES = 2_000_000
_MOST_MONOMIALS = 140
_MOST_DEGREE = 32
# With a contraction rate nearer to 1 than this, the passes run into the hundreds.
_SLOWEST = mpq(49, 50)
_DEFAULT_P = {QUADRATIC: 3, TENSOR: 5, AVERAGED: 6}
_RANGES = {QUADRATIC: "0 < p < 4", TENSOR: "p ≥ 4", AVERAGED: "p ≥ 2"}


@dataclass(frozen=True)
class Setting:
    """`algorithm` gives ℓp weights for the monomials of that `degree` in the rows of `part`."""

    algorithm: Algorithm[Streamed]
    part: Run
    sample: str
    p: mpq
    degree: int = 1

    @property
    def problem(self) -> Reweighted:
        return _lifted(self.part, self.degree)

    @property
    def doublings(self) -> int:
        """L = ⌈log₂(n/r)⌉."""
        return (-(-self.part.matrix.rows // self.problem.rank) - 1).bit_length()

    def most_passes(self) -> Any:
        if self.algorithm is AVERAGED:
            return max(2 * self.doublings, 1)
        rate = abs(self.p / 2 - 1)
        first = 32 * rate * self.doublings / self.p
        return 2 + ln(first) / ln(1 / rate) if first > 1 else 1


def allows(run: Run, algorithm: Algorithm[Streamed]) -> bool:
    """Whether --p is in the algorithm's range."""
    p = p_of(run, _DEFAULT_P[algorithm])
    return bool({QUADRATIC: p < 4, TENSOR: p >= 4, AVERAGED: p >= 2}[algorithm])


@fact
def setting(run: Run, algorithm: Algorithm[Streamed]) -> Setting | Finding:
    if not allows(run, algorithm):
        return out_of_range(f"{algorithm.name} needs {_RANGES[algorithm]}")
    p = p_of(run, _DEFAULT_P[algorithm])
    degree = int(p // 4) + 1 if algorithm is TENSOR else 1
    rate = mpq(0) if algorithm is AVERAGED else abs(p / degree / 2 - 1)
    if rate > _SLOWEST or degree > _MOST_DEGREE:
        return undecided(f"too much work at this --p; `twinbound run {algorithm.name}` does it")
    part, sample = run, ""
    if algorithm not in run.replaced:
        part, sample = _affordable(run, degree, int(_ENTRIES * min(4 * (1 - rate), 1)))
    found = Setting(algorithm, part, sample, p / degree, degree)
    return found if found.problem.rank else only_zeros(sample)


def judge(run: Run, algorithm: Algorithm[Streamed], factor: mpq) -> Finding:
    """That the weights are one-sided and sum to at most factor·rank, and the forms are short."""
    if isinstance(found := setting(run, algorithm), Finding):
        return found
    output, problem = found.part.output(algorithm), found.problem
    weights = read_weights(output.weights, found.part.matrix.rows, problem)
    if isinstance(weights, Finding):
        return weights
    certificate = one_sided(problem, [weights[i] for i in problem.live.tolist()], found.p)
    stated = [Inequality("Σwᵢ", sum(weights), "≤", factor * problem.rank), certificate]
    # A float's length says nothing about the rounding rule.
    if isinstance(output.matrices[0][0][0], mpq):
        stated.append(_entry_bits(found, output))
    return conclude(run, *stated, sample=found.sample, note=tie_note(certificate))


def _entry_bits(found: Setting, output: Streamed) -> Inequality:
    facts, power = survey(found.part), 2 * found.degree
    forms = (Block.of_fractions(matrix, len(matrix)) for matrix in output.matrices)
    bits = max(form.times(facts.scale**power).reduced().peak.bit_length() for form in forms)
    grid = Real.of(6) if found.algorithm is AVERAGED else log2(64 / (1 - abs(found.p / 2 - 1)))
    spread = 2 * abs(1 - 2 / found.p) * found.doublings
    bound = log2(found.part.matrix.rows * facts.largest**power) + spread + grid + 3
    return Inequality("bits in an entry of a form", bits, "≤", bound)


@input_fact
def _lifted(run: Run, degree: int) -> Reweighted:
    return Reweighted(monomials(whole(run.matrix), degree))


def _affordable(run: Run, degree: int, entries: int) -> tuple[Run, str]:
    """Leading rows, and for a tensor power leading columns, and a note of what is left out."""
    if degree == 1:
        part = affordable_head(run, entries)
        return part, sample_of(part, run)
    short = degree * survey(run).largest.bit_length() <= 40
    most, matrix = _MOST_MONOMIALS if short else _MOST_MONOMIALS // 3, run.matrix
    columns = max(d for d in range(1, matrix.columns + 1) if monomial_count(d, degree) <= most)
    narrow, notes = run, []
    if columns < matrix.columns:
        cut = Matrix(matrix.rows, columns, lambda: (block[:, :columns] for block in matrix))
        narrow = Run(replace(cut, name=matrix.name), run.parameters, run.limits, made=run.made)
        notes.append(f"on the first {columns} columns, whose monomials are affordable")
    part = affordable_head(narrow, entries // (5 if short else 50))
    return part, "; ".join(filter(None, [*notes, sample_of(part, narrow)]))
