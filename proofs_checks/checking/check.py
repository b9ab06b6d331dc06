"""A check from end to end: decide the claims, compare the twins, and gather the report."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from proofs_checks.base.errors import InputError
from proofs_checks.base.keywords import check_keywords
from proofs_checks.base.parameters import Limits, Parameters
from proofs_checks.checking.cluster.executor import distributed
from proofs_checks.checking.figures import exact_figures, refuted_figures
from proofs_checks.claims.common.catalogue import DEFAULT_GROUPS, select
from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.claims.common.streams import standard_mode
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.own.conjecture import Conjecture, names_conjecture, own_claim, unloaded
from proofs_checks.comparison.agreement import compare, float_output
from proofs_checks.inputs.loading import describe, load
from proofs_checks.inputs.options import DEFAULTS, ReadOptions
from proofs_checks.report.model import ClaimResult, Report
from proofs_checks.report.plain import plain
from proofs_checks.runs.coreset import CORESET, DISTORTION
from proofs_checks.runs.leverage import LEVERAGE_SUM, RANK
from proofs_checks.runs.run import Algorithm, Run

_HEADLINE: tuple[Algorithm[Any], ...] = (RANK, LEVERAGE_SUM, CORESET, DISTORTION)
# The search for Δ* is often the dearest step, and these do not wait for it.
_FIRST = ("leverage.sum", "coreset.size", "coreset.sandwich")
# Ids, groups, and conjectures of the user's own, by name or as functions.
Names = str | Conjecture | Iterable[str | Conjecture] | None


@dataclass(frozen=True)
class Known:
    """What a check has found so far, as plain data. The fields fill up in this order."""

    input: dict[str, Any] = field(default_factory=dict)
    findings: dict[str, Finding] = field(default_factory=dict)
    exact: dict[str, Any] = field(default_factory=dict)


def check(
    A: Any,
    claims: Names = None,
    *,
    read: ReadOptions = DEFAULTS,
    limits: Limits | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    sequential: bool = False,
    **parameters: Any,
) -> Report:
    """Decide the paper's claims on a matrix, and compare float64 with exact arithmetic.

    A claim is `proved` only if exact or rigorously enclosed arithmetic shows that it holds on this
    matrix, for every direction. A violated claim comes with an exact witness, and raises no error.

    Args:
        A: A matrix, the path of a file, or the name of a built-in example. A float means its
            exact binary value, and the text "0.1" means 1/10.
        claims: Ids, groups or "all". The default is the groups leverage and coreset. A conjecture
            of your own is a claim too, as a function or as "FILE.py:FUNCTION".
        read: How the input is read, such as which columns.
        limits: Limits on the work.
        workers: Share the rows among this many local processes, with Dask.
        scheduler: Share them on the running Dask cluster at this address.
        sequential: On a cluster, give the report of one process, and not the union of the
            shards' coresets.
        **parameters: The algorithms' parameters, named as the flags are: `seed`, `k`, `p`, `q`,
            `eps`, `ridge`, `objective`, `point`, `response`, `oversampling`, `trials` and
            `batch_size`.

    Returns:
        A `Report`. Its `ok` says that nothing is violated, and `claims` has each verdict with its
        value and bound.

    Raises:
        InputError: If the input cannot be read, or an argument is out of range.

    Example:
        >>> from twinbound import check
        >>> found = check([[2, 0], [0, 2], ["1.5", 1]])["coreset.distortion"]
        >>> print(found.verdict, found.value)
        proved 5/4
    """
    check_keywords(parameters, check, Parameters, limits=Limits, read=ReadOptions)
    chosen = choose(claims)
    standard_mode()
    run = Run(load(A, read), Parameters(**parameters), limits or Limits())
    with distributed(run, workers, scheduler, sequential) as run:
        return report_on(run, chosen)


def choose(names: Names, *, importing: bool = True) -> list[Claim]:
    """Unless `importing`, the user's own claims are only named, and none of their code runs."""
    listed = [names] if isinstance(names, str) or callable(names) else list(names or DEFAULT_GROUPS)
    chosen: dict[str, Claim] = {}
    for name in dict.fromkeys(listed):
        if isinstance(name, str) and not names_conjecture(name):
            chosen |= {claim.id: claim for claim in select([name])}
            continue
        own = own_claim(name) if importing else unloaded(str(name))
        # Two lambdas have one name, and neither may take the other's place.
        while own.id in chosen:
            own = replace(own, id=f"{own.id}'")
        chosen[own.id] = own
    return list(chosen.values())


def report_on(
    run: Run,
    claims: list[Claim],
    announce: Callable[[str], None] = lambda _: None,
    learn: Callable[[Known], None] = lambda _: None,
) -> Report:
    """`announce` is told the name of each stage as it starts, and `learn` what it has added."""
    _keep_freed_blocks()
    known, findings = Known(describe(run.matrix)), {}
    # The headline first, so that a check that is stopped early has the most to show.
    for claim in sorted(claims, key=lambda claim: (claim.id not in _FIRST, not claim.headline)):
        learn(known)
        announce(claim.id)
        try:
            findings[claim.id] = claim.decide(run)
        except InputError as error:
            # One flag reaches many claims, whose ranges differ.
            raise InputError(f"{error} (for {claim.id})") from None
        sent = replace(findings[claim.id], witness=plain(findings[claim.id].witness))
        known = replace(known, findings=known.findings | {claim.id: sent})
    learn(known)
    results = [ClaimResult(claim, findings[claim.id]) for claim in claims]
    if results and all(result.finding.out_of_range for result in results):
        raise InputError(f"{results[0].note} (for {results[0].id})")
    announce("the headline figures")
    figures = exact_figures(run)
    results += [ClaimResult(*refuted) for refuted in refuted_figures(run, findings.keys())]
    described = describe(run.matrix) | {"rank": survey(run).rank}
    learn(replace(known, input=described, exact=figures))
    twins = []
    for algorithm, part in sorted(run.made, key=lambda made: made[0] not in _HEADLINE):
        if algorithm.compared:
            announce(f"{algorithm.name} in float64")
            found = compare(part, algorithm)
            first_row = None if found.first_row is None else part.place(found.first_row)
            twins.append(replace(found, first_row=first_row))
    return Report(results, twins, described, figures, _float_figures(run), run)


def _keep_freed_blocks() -> None:
    """glibc returns freed memory to the system, and pays for it again with the next block of rows.

    It keeps twice as much as the largest array that it has freed, so one large array stops that.
    """
    np.empty(2**24, np.uint8)


def _float_figures(run: Run) -> dict[str, Any]:
    """Each is None where the float twin broke down."""
    rank, total, coreset, distortion = (float_output(run, algorithm) for algorithm in _HEADLINE)
    return {
        "rank": None if isinstance(rank, Exception) else rank,
        "online_leverage_sum": getattr(total, "lower", None),
        "coreset": getattr(coreset, "indices", None),
        "distortion": getattr(distortion, "value", None),
    }
