"""The Gram matrix and the leverage scores."""

from typing import Any

from gmpy2 import mpq

from exact.enclosure import Enclosure
from exact.leverage_sum import LeverageSum
from proofs_checks.runs import arguments, partings
from proofs_checks.runs.in_parts import leverage
from proofs_checks.runs.in_parts.twins import either
from proofs_checks.runs.run import Algorithm, Run


def ridge(run: Run) -> mpq:
    return arguments.number(run, "ridge", 1, "a number above 0", lambda value: value > 0)


def sum_width(run: Run) -> float:
    """The error bounds grow with d, so 10⁻⁶ would cost a wide matrix far more than it tells."""
    return 1e-6 if run.matrix.columns <= 256 else 1e-3


GRAM: Algorithm[list[list[mpq]]] = Algorithm(
    "gram", "the Gram matrix AᵀA", lambda run: run.twin.gram(run.rows)
)
RANK: Algorithm[int] = Algorithm(
    "rank",
    "the rank of A",
    either(lambda run: run.twin.rank(run.rows), leverage.rank),
    explain=partings.of_ranks,
)
# Not compared: ordinary data has a pdet past float64's range, and loses nothing by it.
PDET: Algorithm[mpq] = Algorithm(
    "pdet", "the pseudodeterminant of AᵀA", lambda run: run.twin.gram_pdet(run.rows), compared=()
)
OFFLINE_SCORES: Algorithm[list[mpq]] = Algorithm(
    "offline-leverage",
    "each row's score against all rows",
    lambda run: run.twin.offline_leverage(run.rows),
    explain=partings.of_ranks,
)
ONLINE_SCORES: Algorithm[list[mpq]] = Algorithm(
    "online-leverage",
    "each row's score against the rows before it",
    lambda run: run.twin.online_leverage(run.rows),
    explain=partings.of_ranks,
)
RIDGE_SCORES: Algorithm[list[mpq]] = Algorithm(
    "ridge-leverage",
    "the online scores with --ridge added to the diagonal",
    lambda run: run.twin.online_ridge_leverage(run.rows, ridge(run)),
)
LEVERAGE_SUM: Algorithm[LeverageSum] = Algorithm(
    "leverage-sum",
    "an enclosure of the sum of the online scores",
    either(
        lambda run: run.twin.online_leverage_sum(run.rows, relative_width=sum_width(run)),
        lambda run: leverage.leverage_sum(run, sum_width(run)),
    ),
    compared=("lower:upper",),
    judged_by=("leverage.sum",),
    explain=partings.of_ranks,
    sketch=lambda run: run.twin.OnlineLeverageSum(
        run.matrix.columns, relative_width=sum_width(run)
    ),
)
CONDITION: Algorithm[Enclosure] = Algorithm(
    "condition-number",
    "the online condition number",
    either(lambda run: run.twin.online_condition_number(run.rows), leverage.condition_number),
    compared=("lower:upper",),
    explain=partings.of_ranks,
)

ALGORITHMS: list[Algorithm[Any]] = [
    GRAM,
    RANK,
    PDET,
    OFFLINE_SCORES,
    ONLINE_SCORES,
    RIDGE_SCORES,
    LEVERAGE_SUM,
    CONDITION,
]
