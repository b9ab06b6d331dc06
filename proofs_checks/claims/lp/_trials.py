"""A randomised sketch over seeds: each output is searched for a direction that it gets wrong."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Block
from exact.core.online.window import scaled_rows
from exact.core.products import product
from exact.core.rows import whole
from exact.core.scalars import rational
from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import Finding, Inequality, decide, violated
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.success_rate import conclude_rate, describe_rate, seeds
from proofs_checks.claims.common.survey import sample_of, survey
from proofs_checks.runs.run import Algorithm, Run, input_fact
from proofs_checks.runs.spectral import oversampling

_QUERIES = 6


def trial_head(run: Run, algorithm: Algorithm[Any]) -> Run:
    """The rows that the trials take. The algorithm runs there once, to be compared in the twins."""
    part = affordable_head(run, 36_000)
    part.output(algorithm)
    return part


def sample_size(run: Run, p: mpq, eps: mpq) -> Real:
    """About how many rows a Lewis-weight sample has at --oversampling 1."""
    columns = run.matrix.columns
    growth: Real = Real.of(columns) ** max(p / 2, 1)
    return growth * log2(2 * columns) / Real.of(eps**2)


def embedding_rows(run: Run, q: mpq) -> Real:
    """9·d^(q/2)·log₂(2d) + 64, against a mean of at most 4.4·d^(q/2)·log₂(4d)."""
    return 9 * sample_size(run, q, mpq(1)) + 64


def bucket_bound(rows: Any, p: mpq) -> Real:
    """n^(1−2/p)·(log₂ n + 2) for a moment sketch of n rows, and 1 for rounding."""
    spread: Real = Real.of(rows) ** (1 - 2 / p)
    return spread * (log2(rows) + 2) + 1


def embedding_bound(run: Run, p: mpq, q: mpq) -> Real:
    """3·(1.1r)^((1−q/p)/2), with room for rounding."""
    density: Real = Real.of(mpq(11, 10) * max(survey(run).rank, 1)) ** ((1 - q / p) / 2)
    return 3 * density * Real.of(1 + mpq(1, 2**16))


@input_fact
def true_norm(run: Run, p: mpq) -> Norm:
    return Norm(whole(run.matrix), p)


def bad_scales(run: Run, output: Any) -> Finding | None:
    if len(output.scales) != len(output.indices):
        return violated("there is not one scale an index", scales=len(output.scales))
    for index, scale in zip(output.indices, output.scales, strict=True):
        try:
            rational(scale)
        except ValueError:
            return violated(f"the scale of row {index} is no finite number", scale=str(scale))
    return bad_indices(list(output.indices), run.matrix.rows)


def scaled_input(run: Run, output: Any) -> Block:
    """The output's rows, read again from the input, times its scales."""
    return scaled_rows(run.matrix.take(list(output.indices)), list(map(rational, output.scales)))


@dataclass
class Trials:
    """A witness for each seed that fails; and over all seeds, the most rows and distortion.

    For a sketch that keeps rows, also how many each seed keeps, and the output that keeps most.
    """

    count: int
    failures: list[dict[str, Any]] = field(default_factory=list)
    rows: int = 0
    distortion: mpq = field(default_factory=mpq)
    sizes: dict[int, int] = field(default_factory=dict)
    longest: Any = None

    @property
    def successes(self) -> int:
        return self.count - len(self.failures)


def for_all_trials(run: Run, p: mpq, q: mpq, sketch: Callable[..., Any]) -> Trials:
    """Holds each seed's scaled rows, in ℓq, to the distortion that they state."""
    trials, searched = Trials(len(seeds(run))), dict[Any, dict[str, Any]]()
    for seed in seeds(run):
        output = sketch(seed=seed)
        # A sampler that drops nothing gives every seed the same output.
        key = (tuple(output.indices), tuple(output.scales), output.distortion)
        if key not in searched:
            fault = bad_scales(run, output)
            searched[key] = dict(fault.witness) if fault else _counterexample(run, p, q, output)
        trials.failures += [{"seed": seed, **searched[key]}] if searched[key] else []
        trials.sizes[seed] = len(output.indices)
        if trials.sizes[seed] >= trials.rows:
            trials.rows, trials.longest = trials.sizes[seed], output
        trials.distortion = max(trials.distortion, rational(output.distortion))
    return trials


def for_each_trials(run: Run, p: mpq, sketch: Callable[..., Any]) -> Trials:
    """Every seed's linear sketch answers the same few queries. The worst query counts."""
    queries = _queries(run)
    truths = [true_norm(run, p).at(x) for x in queries]
    failures: list[list[dict[str, Any]]] = [[] for _ in queries]
    trials = Trials(len(seeds(run)))
    for seed in seeds(run):
        output = sketch(seed=seed)
        matrix = Block.of_fractions(output.matrix, run.matrix.columns)
        for x, truth, misses in zip(queries, truths, failures, strict=True):
            answer = product(matrix, x).largest_entry()
            sides = (truth, "≤", answer), (answer, "≤", truth * output.distortion)
            if any(_fails(run, Inequality("", *side)) for side in sides):
                misses.append({"seed": seed, "direction": x.T.fractions()[0], "answer": answer})
        trials.rows = max(trials.rows, len(matrix))
        trials.distortion = max(trials.distortion, output.distortion)
    trials.failures = max(failures, key=len)
    return trials


def conclude_trials(
    run: Run,
    part: Run,
    trials: Trials,
    bound: Any,
    thinner: tuple[mpq, Trials] | None = None,
    *,
    sizes: Sequence[Inequality] = (),
) -> Finding:
    """The verdict rests on `trials`. `thinner` are those at another --oversampling."""
    note = f"stores {trials.rows} rows for {part.matrix.rows}"
    if thinner is not None:
        constant, other = thinner
        rate = describe_rate(other.successes, other.count)
        note += f"; {other.rows} with --oversampling {constant}: {rate}"
    return conclude_rate(
        run,
        trials.successes,
        trials.count,
        Inequality("the distortion stated", trials.distortion, "≤", bound),
        *sizes,
        sample=sample_of(part, run),
        note=note,
        witness=trials.failures[0] if trials.failures else None,
    )


def rows_stored(trials: Trials, most: Real) -> list[Inequality]:
    return [Inequality("rows stored", trials.rows, "≤", most)]


def thinner_trials(
    run: Run, full_size: Real, trials_at: Callable[[mpq], Trials]
) -> tuple[mpq, Trials] | None:
    """The trials at --oversampling, or at a power of 2 that cuts `full_size` to under n/8."""
    excess = int((8 * full_size / max(run.matrix.rows, 1)).ends(64)[1])
    # A sample of under d rows, or a constant of many digits, would show nothing.
    telling = run.matrix.rows >= 16 * run.matrix.columns and excess < 2**40
    constant = oversampling(run, mpq(1, 2 ** excess.bit_length()) if telling else 1)
    return None if constant == 1 else (constant, trials_at(constant))


def _counterexample(run: Run, p: mpq, q: mpq, output: Any) -> dict[str, Any]:
    truth, sketch = true_norm(run, p), Norm(scaled_input(run, output), q)
    sides = {"too low": (truth, sketch, 1), "too high": (sketch, truth, output.distortion)}
    for fault, (top, bottom, bound) in sides.items():
        found = largest_ratio(top, bottom)
        if _fails(run, found.at_most(fault, bound)):
            return {"fault": fault, "direction": found.direction, "ratio": found.ratio}
    return {}


def _fails(run: Run, stated: Inequality) -> bool:
    return decide(stated, min(run.limits.precision, 256)).holds is False


def _queries(run: Run) -> list[Block]:
    """Directions that depend on no sketch: along the first rows of the span, and at random."""
    gram, basis = survey(run).gram, survey(run).basis
    noise = np.random.default_rng(0).integers(-9, 10, (_QUERIES, gram.columns, 1))
    peaked = [gram.pinv_times(basis[k : k + 1].T) for k in range(min(len(basis), 2))]
    return [*peaked, *map(Block, noise[len(peaked) :])]
