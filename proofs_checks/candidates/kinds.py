"""The algorithms that a candidate can stand in for, and the claims that judge each.

Only claims that read the candidate's output on all rows belong here. Any other would decide
something about our own algorithm, and pass it off as the candidate's verdict.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import mpq

from exact.lewis.weights import LewisWeights
from proofs_checks.base.errors import InputError
from proofs_checks.candidates import answers, scores
from proofs_checks.candidates.statements import restated
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.leverage import OFFLINE_SCORES, ONLINE_SCORES
from proofs_checks.runs.lewis import LEWIS_WEIGHTS, p_of
from proofs_checks.runs.run import Algorithm, Run
from proofs_checks.runs.spectral import SPECTRAL_CORESET
from proofs_checks.runs.spectral import accuracy as eps_of


@dataclass(frozen=True)
class Kind:
    algorithm: Algorithm[Any]
    # From a candidate's plain output and the number of rows, to the algorithm's output.
    interpret: Callable[[Any, int], Any]
    claims: list[Claim]
    # Whether it is judged to an accuracy, which no float code keeps on ill-conditioned rows.
    approximate: bool = False
    parameters: Callable[[Run], dict[str, Any]] = lambda _: {}


def kind_of(names: Iterable[str], accuracy: mpq) -> Kind:
    """The kind that these ids or groups name, with just those claims; by default the coreset."""
    names = ["lewis" if name == "lewis.weights" else name for name in names] or ["coreset"]
    for kind in _kinds(accuracy):
        if all(any(name in (c.id, c.group) for c in kind.claims) for name in names):
            # Numbers that merely have the right sum are not scores, so those claims go together.
            asked = [c for c in kind.claims if kind.approximate or {c.id, c.group} & set(names)]
            return replace(kind, claims=list(map(restated, asked)))
    raise InputError(
        f"a candidate cannot be judged by {', '.join(names)}. Give one of: coreset (or its size, "
        "sandwich or distortion), leverage, leverage.offline-sum, lewis, "
        "lewis.accuracy, spectral."
    )


def _kinds(accuracy: mpq) -> Iterable[Kind]:
    def numbers(algorithm: Algorithm[Any], rules: Mapping[str, Callable[..., Finding]]) -> Kind:
        def as_claim(name: str) -> Claim:
            def decide(run: Run) -> Finding:
                return rules[name](replace(run, replaced={}), run.output(algorithm), accuracy)

            # `restated` words these, since they apply to candidates alone.
            return Claim(name, name, "", "", "", "", "", headline=False, decide=decide)

        return Kind(algorithm, answers.as_scores, list(map(as_claim, rules)), approximate=True)

    ids = ["coreset.sandwich", "coreset.size", "coreset.distortion"]
    yield Kind(CORESET, answers.as_coreset, select(ids))
    yield numbers(ONLINE_SCORES, scores.ONLINE)
    yield numbers(OFFLINE_SCORES, scores.OFFLINE)
    lewis = numbers(LEWIS_WEIGHTS, scores.LEWIS)
    lewis = replace(lewis, parameters=lambda run: {"p": float(p_of(run))})
    yield lewis
    yield replace(
        lewis,
        interpret=lambda value, rows: LewisWeights(answers.as_scores(value, rows), accuracy, 0, 0),
        claims=select(["lewis.accuracy"]),
    )
    yield Kind(
        SPECTRAL_CORESET,
        answers.as_weighted,
        select(["spectral.sandwich", "spectral.size"]),
        parameters=lambda run: {"eps": float(eps_of(run))},
    )
