"""How many rows the randomised streams may store. Their claims have the proofs."""

from dataclasses import replace
from itertools import count
from typing import Any

from gmpy2 import isqrt, mpq

from proofs_checks.claims.common.finding import Finding, Inequality, worst
from proofs_checks.claims.common.reals import Real, log2
from proofs_checks.claims.common.success_rate import conclude_rate
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.lp._trials import Trials, bad_scales, scaled_input
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run

_FITTING_RATE = mpq(11, 12)
# The exponential variables lie in [2⁻⁵³, 38], a ratio under 2 to this power.
_RANGE_OF_DRAWS = 59


def tier_bound(rows: int, columns: int, p: mpq, eps: mpq, constant: mpq) -> int:
    """The B of lp.merge-and-reduce, with each rounding upwards."""
    size = Real.of(columns) ** max(p / 2, 1) * log2(4 * columns) * constant / min(p, 1) ** 2
    least, most = size.ends(64)
    best, entering, below = rows, rows, 0
    for tier in count():
        finer = (4 * (tier + 3) * (tier + 4) / (3 * eps)) ** 2
        sample = most * finer * (1 + mpq(1, 2**29))
        if (below := below + 2 * max(int(sample), columns)) >= best:
            break
        reductions = entering // (2 * max(int(least * finer), columns))
        mean = int(mpq(9, 8) * sample * reductions) + 1
        entering = min(entering, mean + int(isqrt(2 * mean * (tier + 3))) + tier + 4)
        best = min(best, below + entering)
    return best


def with_tier_sizes(
    run: Run, finding: Finding, p: mpq, eps: mpq, full: Trials, thinner: tuple[mpq, Trials] | None
) -> Finding:
    """`finding`, and that enough seeds keep to `tier_bound` at each constant tried."""
    for constant, trials in filter(None, [(mpq(1), full), thinner]):
        bound = tier_bound(run.matrix.rows, run.matrix.columns, p, eps, constant)
        long = [(seed, rows) for seed, rows in trials.sizes.items() if rows > bound]
        witness = dict(zip(("seed", "rows"), long[0], strict=True)) if long else {}
        witness |= {"most_rows": bound, "oversampling": constant}
        fits = trials.count - len(long)
        found = conclude_rate(run, fits, trials.count, target=_FITTING_RATE, witness=witness)
        label = f"rate of at most {bound} rows at --oversampling {constant}"
        rate = replace(found.comparisons[0], label=label)
        if worst([finding.verdict, found.verdict]) == finding.verdict:
            finding = replace(finding, comparisons=(*finding.comparisons, rate))
        else:
            note = f"stores {trials.rows} rows, over {bound}; {found.note}"
            finding = replace(found, comparisons=(rate, *finding.comparisons), note=note)
    return finding


def exponential_sizes(run: Run, p: mpq, output: Any) -> list[Inequality]:
    """Both bounds of lp.exponentials. A malformed output has failed its trial already."""
    size, whole = len(output.indices), survey(run)
    if size <= whole.rank or bad_scales(run, output):
        return []
    kept = survey(Run(Matrix.holding(scaled_input(run, output))))
    growth = kept.pdet / kept.volume
    witness = {"size": size, "rank": kept.rank, "pdet": kept.pdet, "volume": kept.volume}
    doubled = 2 ** (size - kept.rank) <= growth
    general = whole.integer_bound(size) + 2 * _RANGE_OF_DRAWS * whole.rank / p
    return [
        Inequality("rows stored", size, "≤", kept.rank + log2(growth), doubled, witness),
        Inequality("rows stored, by the entries' size", size, "≤", general, witness=witness),
    ]
