"""The draws of sketches that keep scaled rows."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.online.window import scaled_rows
from exact.core.scalars import rational
from exact.lp.ledger import Ledger
from proofs_checks.claims.common.directions import Norm
from proofs_checks.claims.common.fields import misreported, wrong_rows
from proofs_checks.claims.common.sampled.constants import Draw, insist
from proofs_checks.claims.common.sampled.draws import positive_logs
from proofs_checks.claims.common.sampled.embedding import Truth, all_rows
from proofs_checks.claims.common.sampled.tiers import Tiers, most_held
from proofs_checks.runs.run import Run


def norm_draw(
    truth: Truth,
    sketch: Callable[[], Norm],
    factors: tuple[mpq, Any],
    seed: int,
    rows: int,
    audit: Callable[[], None],
) -> Draw:
    """The sketch is to lie between the `factors` times the truth. It is built after the audit."""
    built, (low, high) = cache(sketch), factors
    return Draw(
        rows,
        audit,
        lambda: [truth.searched(built(), low, rational(high), seed)],
        lambda trial: truth.settled(trial, built(), low, rational(high)),
    )


def scaled_input(run: Run, output: Any) -> Block:
    """The output's rows, read again from the input, times its scales."""
    positive_logs("scale", output.scales, output.indices, run.matrix.rows)
    return scaled_rows(run.matrix.take(list(output.indices)), list(map(rational, output.scales)))


def audit_copies(run: Run, output: Any, q: mpq) -> None:
    """`query` reads the output's own `rows` and `q`, so those must be right too."""
    positive_logs("scale", output.scales, output.indices, run.matrix.rows)
    insist(wrong_rows(run, output) or misreported("q", output.q, q))


def tiered(
    run: Run, draw: Draw, output: Any, passes: Sequence[tuple[Tiers, Ledger]], constant: mpq
) -> Draw:
    """`draw`, made by these passes of merge-and-reduce, of which the last gave `output`.

    Each pass holds the rows that the one before it kept.
    """
    results: list[Any] = [*(ledger.result for _, ledger in passes[:-1]), output]

    def audit() -> None:
        audit_copies(run, output, passes[-1][0].p)
        for (tiers, ledger), result in zip(passes, results, strict=True):
            tiers.audit(all_rows(run), ledger, result, constant)
        draw.audit()

    before = [0, *(len(result.indices) for result in results[:-1])]
    space = max(kept + most_held(ledger) for kept, (_, ledger) in zip(before, passes, strict=True))
    certain = not any(ledger.reductions for _, ledger in passes)
    return replace(draw, audit=audit, space=space, certain=certain)
