"""What the claims on the three multi-pass algorithms share."""

from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.lewis.monomials import monomial_count, monomials
from exact.core.lewis.reweighted import Reweighted
from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.fields import is_float, misreported
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    conclude,
    out_of_range,
    undecided,
)
from proofs_checks.claims.common.reals import Real, ln, log2
from proofs_checks.claims.common.sampled.embedding import all_rows
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.claims.lewis._judged import only_zeros
from proofs_checks.claims.lewis._one_sided import one_sided, read_weights, tie_note
from proofs_checks.claims.lewis._replay import wrong_forms
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.lewis import p_of
from proofs_checks.runs.lewis_streams import AVERAGED, QUADRATIC, TENSOR, Streamed
from proofs_checks.runs.run import Algorithm, Run, fact, input_fact

_ENTRIES = 2_000_000
_MOST_MONOMIALS = 140
_MOST_DEGREE = 32
_REPLAYED_ROWS = 256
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

    def most_entry_bits(self) -> Real:
        grid = Real.of(6) if self.algorithm is AVERAGED else log2(64 / (1 - abs(self.p / 2 - 1)))
        largest = self.part.matrix.rows * survey(self.part).largest ** (2 * self.degree)
        return Real.of(log2(largest) + 2 * abs(1 - 2 / self.p) * self.doublings + grid + 3)

    def most_passes(self, doublings: int) -> Any:
        if self.algorithm is AVERAGED:
            return max(2 * doublings, 1)
        rate = abs(self.p / 2 - 1)
        first = 32 * rate * doublings / self.p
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
    if fault := _misstated(found, output):
        return fault
    certificate = one_sided(problem, [weights[i] for i in problem.live.tolist()], found.p)
    stated = [Inequality("Σwᵢ", sum(weights), "≤", factor * problem.rank), certificate]
    # A float's length and last bits say nothing about the rounding rule.
    if not is_float(output.matrices[0]):
        rows = monomials(all_rows(found.part)[:_REPLAYED_ROWS], found.degree)
        floor, averaged = mpq(problem.rank, found.part.matrix.rows), algorithm is AVERAGED
        if fault := wrong_forms(output.matrices, rows, weights, found.p, floor, averaged=averaged):
            return fault
        stated.append(entry_bits(found, output.matrices))
    return conclude(run, *stated, sample=found.sample, note=tie_note(certificate))


def entry_bits(found: Setting, matrices: Any) -> Inequality:
    scale = survey(found.part).scale ** (2 * found.degree)
    forms = (Block.of_fractions(matrix, len(matrix)) for matrix in matrices)
    bits = max(form.times(scale).reduced().peak.bit_length() for form in forms)
    return Inequality("bits in an entry of a form", bits, "≤", found.most_entry_bits())


def _misstated(found: Setting, output: Streamed) -> Finding | None:
    """The twin's result describes itself rightly."""
    stated, floor = output.stated, mpq(found.problem.rank, found.part.matrix.rows)
    averaged = found.algorithm is AVERAGED
    truths = {"p": found.p * found.degree, "floor": floor, "passes": output.passes}
    if averaged:
        truths |= {"matrices": output.matrices}
    else:
        truths |= {"degree": found.degree, "matrix": next(iter(output.matrices), None)}
    faults = (misreported(name, getattr(stated, name), truth) for name, truth in truths.items())
    count = misreported("number of forms", len(output.matrices), output.passes if averaged else 1)
    return count or next(filter(None, faults), None)


@input_fact
def _lifted(run: Run, degree: int) -> Reweighted:
    return Reweighted(monomials(all_rows(run), degree))


def narrowed(run: Run, degree: int, most: int, entries: int) -> tuple[Run, str]:
    """Leading rows, and a note of what is left out.

    For a tensor power it also takes leading columns, with at `most` that many monomials.
    """
    matrix, narrow, notes = run.matrix, run, []
    fitting = (d for d in range(1, matrix.columns + 1) if monomial_count(d, degree) <= most)
    if degree > 1 and (columns := max(fitting)) < matrix.columns:
        cut = Matrix(matrix.rows, columns, lambda: (block[:, :columns] for block in matrix))
        narrow = Run(replace(cut, name=matrix.name), run.parameters, run.limits, made=run.made)
        notes.append(f"on the first {columns} columns, whose monomials are affordable")
    part = affordable_head(narrow, entries)
    return part, "; ".join(filter(None, [*notes, sample_of(part, narrow)]))


def _affordable(run: Run, degree: int, entries: int) -> tuple[Run, str]:
    if degree * survey(run).largest.bit_length() <= 40:
        return narrowed(run, degree, _MOST_MONOMIALS, entries // (5 if degree > 1 else 1))
    return narrowed(run, degree, _MOST_MONOMIALS // 3, entries // (50 if degree > 1 else 1))
