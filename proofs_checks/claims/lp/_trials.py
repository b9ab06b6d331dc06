"""What the randomised ℓp claims share."""

from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from exact.lp.ledger import Ledger
from proofs_checks.claims.common.budget import affordable_head
from proofs_checks.claims.common.directions import Norm
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.sampled.constants import Draw, Sampler
from proofs_checks.claims.common.sampled.densities import audit_embedding
from proofs_checks.claims.common.sampled.draws import ROUNDING, insist_distortion, positive_logs
from proofs_checks.claims.common.sampled.embedding import truth
from proofs_checks.claims.common.sampled.rows import audit_copies, norm_draw, scaled_input, tiered
from proofs_checks.claims.common.sampled.tiers import Tiers
from proofs_checks.runs.run import Run


def trial_head(run: Run) -> Run:
    return affordable_head(run, 36_000)


def scaled_draw(
    run: Run, p: mpq, q: mpq, output: Any, seed: int, audit: Callable[[], None]
) -> Draw:
    """Holds the output's scaled rows, in ℓq, to the distortion that they state."""
    return norm_draw(
        truth(run, p),
        lambda: Norm(scaled_input(run, output), q),
        (mpq(1), output.distortion),
        seed,
        len(output.indices),
        audit,
    )


def one_pass(run: Run, p: mpq, tiers: Tiers, call: Callable[..., Any], distortion: Real) -> Sampler:
    """For a sketch that is one pass of merge-and-reduce."""

    def draw(constant: mpq, seed: int, own: Any) -> Draw:
        ledgers: list[Ledger] = []
        fresh = call(seed=seed, oversampling=constant, ledgers=ledgers)
        output = own or fresh
        plain = scaled_draw(
            run, p, tiers.p, output, seed, lambda: insist_distortion(output.distortion, distortion)
        )
        return tiered(run, plain, output, [(tiers, ledgers[0])], constant)

    rows = run.matrix.rows
    return Sampler(draw, tiers.lowest(rows), lambda c: tiers.most_rows(rows, c), seeds=4)


def audit_for_all(run: Run, p: mpq, q: mpq, constant: mpq, seed: int, output: Any) -> None:
    """The offline embedding at ε = 1/2, whose scales are the q-th roots of its weights."""
    audit_copies(run, output, q)
    logs = float(q) * positive_logs("scale", output.scales, output.indices, run.matrix.rows)
    audit_embedding(run, (p, q, mpq(1, 2)), constant, seed, output, logs, float(q) * ROUNDING)
