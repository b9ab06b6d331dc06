"""What each ℓp sketch and Lewis-weight algorithm holds at its fullest, beside the naive method.

An offline algorithm reads the whole matrix, and only its sketch is counted.
"""

from dataclasses import dataclass, field, replace
from typing import Any

from gmpy2 import mpq
from matplotlib.figure import Figure

import exact
from exact.core import rounding
from exact.core.lewis.monomials import monomials
from exact.lp.ledger import Ledger
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.directions import Norm
from proofs_checks.claims.common.sampled.embedding import Truth, all_rows, truth
from proofs_checks.claims.common.sampled.rows import scaled_input
from proofs_checks.claims.common.sampled.tiers import most_held
from proofs_checks.claims.common.success_rate import Trial
from proofs_checks.claims.lp._buckets import linear_draw
from proofs_checks.inputs.examples import example_matrix
from proofs_checks.reproduce.experiment import Experiment, Point, Record
from proofs_checks.reproduce.experiments import space
from proofs_checks.reproduce.sweeps import decided
from proofs_checks.runs.run import Run


@dataclass(frozen=True)
class _Case:
    """A twin's function on n × d random rows. A `claim` decides one that is deterministic."""

    function: str
    n: int
    d: int
    arguments: tuple[Any, ...]
    settings: dict[str, Any] = field(default_factory=dict)
    claim: str = ""
    slow: bool = False


def _tiered(
    function: str, n: int, d: int, *arguments: Any, constant: str, **settings: Any
) -> _Case:
    return _Case(function, n, d, arguments, {"oversampling": constant, **settings}, slow=True)


_CASES = {
    "lp-sketch": _Case("lp_sketch", 4000, 6, (4,), claim="lp.sketch"),
    "lp-coreset": _Case("lp_coreset", 4000, 6, (4,), claim="lp.coreset"),
    "lewis-quadratic": _Case("lewis_quadratic", 4000, 6, (3,), claim="lewis.stream-quadratic"),
    "lewis-tensor": _Case("lewis_tensor_quadratic", 4000, 6, (5,), claim="lewis.stream-tensor"),
    "lewis-averaged": _Case(
        "lewis_averaged_quadratics", 4000, 4, (6,), claim="lewis.stream-averaged"
    ),
    "lp-exponentials": _Case("exponential_sketch", 4000, 6, (4,)),
    "lewis-sample": _Case("lewis_sample", 4000, 6, (3,)),
    "lewis-embedding": _Case("lewis_embedding", 4000, 6, (4,)),
    "lp-for-all": _Case("lp_for_all_sketch", 4000, 6, (4, 3)),
    "lp-for-each": _Case("lp_for_each_sketch", 4000, 6, (4, 3)),
    "moment-sketch": _Case("moment_sketch", 20_000, 3, (4,)),
    "moment-median": _Case(
        "moment_sketch", 300_000, 2, (3, "1/2"), {"oversampling": "1/2"}, slow=True
    ),
    "merge-and-reduce": _tiered("merge_and_reduce", 10_000, 3, 4, constant="1/2048"),
    "lp-tradeoff": _tiered("lp_tradeoff_sketch", 10_000, 3, 4, 3, constant="1/1024"),
    "sketch-quadratic": _tiered("lewis_stream_sketch", 10_000, 3, 3, 2, constant="1/512"),
    "sketch-averaged": _tiered("lewis_stream_sketch", 10_000, 3, 6, 2, constant="1/512"),
    "sketch-tensor": _tiered(
        "lewis_stream_sketch", 48_000, 2, 4, 2, "1/6", constant="1/2048", method="tensor"
    ),
    "tensor-coreset": _tiered("tensor_coreset", 30_000, 2, 8, "9/10", constant="1/1024"),
}
# The d × d forms that these hold beside their rows.
_FORMS = {"lp_coreset": 3, "exponential_sketch": 1, "lp_tradeoff_sketch": 1}
_IN_TIERS = ("merge_and_reduce", "lp_tradeoff_sketch", "lewis_stream_sketch", "tensor_coreset")


def points(quick: bool) -> list[Point]:
    chosen = {name: case for name, case in _CASES.items() if not (quick and case.slow)}
    return [{"algorithm": name, "n": case.n, "d": case.d} for name, case in chosen.items()]


def measure(point: Point, seed: int) -> list[Record]:
    case, n, d = _CASES[point["algorithm"]], point["n"], point["d"]
    run = Run(example_matrix("random", n, d, seed), Parameters(seed=seed, p=case.arguments[0]))
    ledgers: list[Ledger] = []
    settings = case.settings | ({} if case.claim else {"seed": seed})
    settings |= {"ledgers": ledgers} if case.function in _IN_TIERS else {}
    found = getattr(exact, case.function)(run.rows, *case.arguments, **settings)
    stored, naive = _stored(found, ledgers, d) + _FORMS.get(case.function, 0) * d * d, n * d
    if hasattr(found, "floor"):
        naive = n  # One weight a row.
    elif case.function == "tensor_coreset":
        naive = min(naive, d ** (2 * case.arguments[0]))
    verdict = (
        decided(case.claim, run).verdict if case.claim else _word(_trial(run, case, found, seed))
    )
    constant, share = case.settings.get("oversampling", ""), round(stored / naive, 6)
    return [
        {
            "oversampling": constant,
            "stored": stored,
            "naive": naive,
            "share": share,
            "verdict": verdict,
        }
    ]


def _stored(found: Any, ledgers: list[Ledger], d: int) -> int:
    """The most numbers held at once. A kept row has an index and a scale beside its entries."""
    if ledgers:
        before = [0, *(len(each.result.indices) for each in ledgers[:-1] if each.result)]
        rows = max(kept + most_held(each) for kept, each in zip(before, ledgers, strict=True))
        return rows * (d + 2) + len(ledgers[-1].forms) * d * d
    if hasattr(found, "indices"):
        return len(found.indices) * (d + 2)
    return sum(
        len(row) for form in getattr(found, "matrices", None) or [found.matrix] for row in form
    )


def _trial(run: Run, case: _Case, found: Any, seed: int) -> Trial:
    p, low = mpq(case.arguments[0]), mpq(1)
    if hasattr(found, "tables"):
        # The promise is for each query alone, so one stands for it, and no proof covers all x.
        return replace(linear_draw(run, p, found, seed, lambda: None).searched[0], proved=False)
    if case.function == "tensor_coreset":
        plain, sketch = (
            Norm(monomials(x, int(p)), 2) for x in (all_rows(run), scaled_input(run, found))
        )
        judge, high = Truth(plain), rounding.sqrt_down(1 + mpq(case.arguments[1]))
    elif hasattr(found, "scales"):
        judge, sketch, high = (
            truth(run, p),
            Norm(scaled_input(run, found), found.q),
            found.distortion,
        )
    else:
        q, low, high = (
            (2, low, found.distortion)
            if hasattr(found, "distortion")
            else (p, low / 2, 3 * low / 2)
        )
        judge, sketch = truth(run, p), Norm(all_rows(run)[found.indices], q, found.weights)
    return judge.settled(judge.searched(sketch, low, high, seed), sketch, low, high)


def _word(trial: Trial) -> str:
    """A sample that misses on this seed violates nothing."""
    return "missed" if trial.failure else "proved" if trial.proved else "tested"


def draw(records: list[Record]) -> Figure:
    figure = space.draw(records)
    [axes] = figure.axes
    axes.set_title("At the fullest moment of the stream")
    axes.set_xlabel("numbers held over those of the naive method")
    axes.get_legend().get_texts()[-1].set_text("the naive method")  # type: ignore[union-attr]
    return figure


def findings(records: list[Record]) -> list[str]:
    met = [
        each
        for each in records
        if 5 * each["share"] < 1 and each["verdict"] in ("proved", "tested")
    ]
    proved, most = (
        sum(each["verdict"] == "proved" for each in met),
        max(records, key=lambda each: each["share"]),
    )
    return [
        f"{len(met)} of {len(records)} algorithms hold under a fifth of what the naive method holds"
        f" and meet their guarantee, {proved} of them with a proof for all x. The largest share is"
        f" {most['share']:.1%}, by {most['algorithm']}."
    ]


EXPERIMENT = Experiment("lp-space", "What each ℓp algorithm holds", points, measure, draw, findings)
