"""The algorithms that a candidate can stand in for, and the claims that judge each.

Only claims that read the candidate's output on all rows belong here. Any other would decide
something about our own algorithm, and pass it off as the candidate's verdict.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from exact.lewis.weights import LewisWeights
from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import flag_of
from proofs_checks.candidates import answers
from proofs_checks.candidates.assumptions import Reading
from proofs_checks.candidates.calling import Form
from proofs_checks.candidates.rules import contract, ellipsoids, embedding, fits, scores
from proofs_checks.candidates.rules.statements import restated
from proofs_checks.candidates.settings import Settings
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Finding
from proofs_checks.runs.arguments import eps_of
from proofs_checks.runs.coreset import CORESET
from proofs_checks.runs.leverage import ridge
from proofs_checks.runs.lewis import LEWIS_WEIGHTS, p_of
from proofs_checks.runs.run import Algorithm, Run
from proofs_checks.runs.spectral import SPECTRAL_CORESET

Rule = Callable[[Run, Any, Settings], Finding]


@dataclass(frozen=True)
class Kind:
    # The candidate's output replaces this algorithm's in the run.
    algorithm: Algorithm[Any]
    # From a candidate's plain output and the run, to the output that the claims read.
    interpret: Callable[[Any, Run], Any]
    claims: list[Claim]
    # The settings of the contract that apply to it.
    terms: tuple[str, ...]
    battery: str = "realistic"
    parameters: Callable[[Run], dict[str, Any]] = lambda _: {}
    form: Form = "rows"
    reading: Reading = "vectors"


def kind_of(names: Iterable[str], settings: Settings) -> Kind:
    """The kind that these ids or groups name, under this contract; by default the coreset."""
    names = list(names) or ["coreset"]
    for known, build in _KINDS:
        if set(names) <= set(known.split()):
            kind = build(names, settings)
            _check_terms(kind, settings)
            return replace(kind, claims=list(map(restated, kind.claims)))
    raise InputError(
        f"a candidate cannot be judged by {', '.join(names)}. Give one of: "
        f"{', '.join(known.split()[0] for known, _ in _KINDS)}."
    )


def _check_terms(kind: Kind, settings: Settings) -> None:
    """A term that is passed over in silence would look as if it had been met."""
    for name in ("factor", "max_size", "max_distortion", "counts_own_row", "slack"):
        if name in settings.changed and name not in kind.terms:
            raise InputError(f"{flag_of(name)} does not apply to {kind.algorithm.name}")
    if "accuracy" in kind.terms and settings.exact("accuracy") >= 1:
        advice = "; --factor C allows a factor C either way" * ("factor" in kind.terms)
        raise InputError(
            f"--accuracy {settings.accuracy} is an error of 100% or more, which a useless output "
            f"meets too. Give a number below 1{advice}."
        )


def _output(name: str) -> Algorithm[Any]:
    """For an output that only candidates give, which the rules keep apart from our own."""

    def call(_: Run) -> None:
        raise LookupError(f"only a candidate gives the output {name}")

    return Algorithm(name, name, call)


def _claims(
    algorithm: Algorithm[Any], settings: Settings, rules: Mapping[str, Rule]
) -> list[Claim]:
    def as_claim(name: str) -> Claim:
        def decide(run: Run) -> Finding:
            return rules[name](run, run.output(algorithm), settings)

        # `restated` words these, since they apply to candidates alone.
        return Claim(name, name, "", "", "", "", "", headline=False, decide=decide)

    return list(map(as_claim, rules))


def _asked(names: list[str], *ids: str) -> list[Claim]:
    return [each for each in select(ids) if {each.id, each.group} & set(names)]


def _size_rule(group: str, settings: Settings) -> dict[str, Rule]:
    return {} if settings.max_size is None else {f"{group}.max-size": contract.max_size}


def _coreset(names: list[str], settings: Settings) -> Kind:
    terms, rules = ("max_size", "max_distortion", "slack"), _size_rule("coreset", settings)
    if settings.max_distortion is not None:
        rules["coreset.max-distortion"] = contract.max_distortion
    elif rules:
        rules["coreset.span"] = contract.finite_distortion
    if rules:
        return Kind(CORESET, answers.as_coreset, _claims(CORESET, settings, rules), terms)
    claims = _asked(names, "coreset.sandwich", "coreset.size", "coreset.distortion")
    return Kind(CORESET, answers.as_coreset, claims, terms, "full")


def _scores(name: str, stem: str, truth: scores.Truth, _: list[str], settings: Settings) -> Kind:
    """Numbers that merely have the right sum are not scores, so those claims go together."""
    by = "accuracy" if settings.factor is None else "factor"
    rules: dict[str, Rule] = {f"{stem}{by}": partial(scores.each_row, truth)}
    if settings.factor is None and not truth.ridged:
        rules[f"{stem}sum"] = scores.online_sum if truth.online else scores.offline_sum
    algorithm, terms = _output(name), ("accuracy", "factor", *["counts_own_row"] * truth.online)
    kind = Kind(algorithm, answers.as_scores, _claims(algorithm, settings, rules), terms)
    if truth.ridged:
        return replace(kind, parameters=lambda run: {"ridge": float(ridge(run))})
    return replace(kind, battery="moderate")


def _lewis(names: list[str], settings: Settings) -> Kind:
    """Their accuracy is a factor 1 + δ either way, which means something at any size."""
    claims = _claims(LEWIS_WEIGHTS, settings, scores.LEWIS)
    kind = Kind(LEWIS_WEIGHTS, answers.as_scores, claims, ("factor",), "moderate")
    kind = replace(kind, parameters=lambda run: {"p": float(p_of(run))})
    if settings.factor is None and "lewis.accuracy" not in names:
        return kind
    error = settings.exact("accuracy") if settings.factor is None else settings.exact("factor") - 1
    return replace(
        kind,
        interpret=lambda value, run: LewisWeights(answers.as_scores(value, run), error, 0, 0),
        claims=select(["lewis.accuracy"]),
    )


def _eps(run: Run) -> dict[str, Any]:
    return {"eps": float(eps_of(run))}


def _spectral(names: list[str], settings: Settings) -> Kind:
    claims = _asked(names, "spectral.sandwich", "spectral.size")
    if limited := _claims(SPECTRAL_CORESET, settings, _size_rule("spectral", settings)):
        claims = [*select(["spectral.sandwich"]), *limited]
    terms = ("max_size", "slack")
    return Kind(SPECTRAL_CORESET, answers.as_weighted, claims, terms, "full", _eps)


def _embedding(_: list[str], settings: Settings) -> Kind:
    algorithm = _output("l2-embedding")
    rules = {"spectral.embedding": embedding.embedding, **_size_rule("spectral", settings)}
    claims, terms = _claims(algorithm, settings, rules), ("accuracy", "max_size", "slack")
    return Kind(algorithm, answers.as_sketch, claims, terms, parameters=_eps, form="sketch")


def _ellipsoid(_: list[str], settings: Settings) -> Kind:
    algorithm = _output("ellipsoid")
    rules: dict[str, Rule] = {"geometry.ellipsoid": ellipsoids.containment}
    claims = _claims(algorithm, settings, rules | {"geometry.ellipsoid-volume": ellipsoids.volume})
    terms = ("accuracy", "factor")
    return Kind(algorithm, answers.as_ellipsoid, claims, terms, form="ellipsoid", reading="points")


def _fit(name: str, p: float, names: list[str], settings: Settings) -> Kind:
    algorithm = _output(name)
    claims = _claims(algorithm, settings, {names[0]: partial(fits.fit, p)})
    terms = ("accuracy", "factor")
    return Kind(algorithm, answers.as_fit, claims, terms, form="fit", reading="fit")


def _leverage(name: str, stem: str, **truth: bool) -> Callable[[list[str], Settings], Kind]:
    return partial(_scores, name, stem, scores.Truth(**truth))


# The names that ask for each kind, with the usual one first.
_KINDS: list[tuple[str, Callable[[list[str], Settings], Kind]]] = [
    ("coreset coreset.sandwich coreset.size coreset.distortion", _coreset),
    (
        "leverage leverage.accuracy leverage.sum",
        _leverage("online-leverage", "leverage.", online=True, ridged=False),
    ),
    (
        "leverage.offline-sum leverage.offline-accuracy leverage",
        _leverage("offline-leverage", "leverage.offline-", online=False, ridged=False),
    ),
    ("leverage.ridge", _leverage("ridge-leverage", "leverage.ridge-", online=True, ridged=True)),
    (
        "leverage.offline-ridge",
        _leverage("offline-ridge-leverage", "leverage.offline-ridge-", online=False, ridged=True),
    ),
    ("lewis lewis.weights lewis.one-sided lewis.sum", _lewis),
    ("lewis.accuracy lewis lewis.weights", _lewis),
    ("spectral spectral.sandwich spectral.size", _spectral),
    ("spectral.embedding", _embedding),
    ("geometry.ellipsoid geometry.ellipsoid-volume", _ellipsoid),
    ("regression.least-squares", partial(_fit, "least-squares", 2)),
    ("regression.l1", partial(_fit, "l1-fit", 1)),
    ("regression.minimax", partial(_fit, "minimax-fit", math.inf)),
]
