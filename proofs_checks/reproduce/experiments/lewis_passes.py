"""The Lewis iteration's error against the number of passes."""

import numpy as np
from gmpy2 import mpq
from matplotlib.figure import Figure

import exact
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.claims.common.reals import Real, ln
from proofs_checks.report.figures import COLOURS, label, panels
from proofs_checks.reproduce.experiment import (
    Experiment,
    Point,
    Record,
    above,
    below,
    column,
    distinct,
    where,
)

# The reference is proved to this accuracy, and errors are followed down to a thousand times it.
_ACCURACY = mpq(1, 10**9)


def points(quick: bool) -> list[Point]:
    shape = (
        {"n": 300, "d": 6, "most_passes": 12} if quick else {"n": 3000, "d": 8, "most_passes": 24}
    )
    return [{"p": p} | shape for p in ("1/2", "1", "3/2", "3", "7/2")]


def measure(point: Point, seed: int) -> list[Record]:
    n, d, p = point["n"], point["d"], mpq(point["p"])
    generator = np.random.default_rng([seed, d])
    # Lengths spread over three decades, so that the weights are far from uniform.
    lengths = np.ceil(1000 ** generator.random((n, 1)) ** 4).astype(np.int64)
    A = lengths * generator.integers(1, 10, (n, d)) * generator.choice([-1, 1], (n, d))
    reference = exact.lewis_weights(A, p, accuracy=_ACCURACY)
    records: list[Record] = []
    errors = []
    for passes in range(point["most_passes"] + 1):
        weights = exact.lewis_weights(A, p, accuracy=_ACCURACY, rounds=passes).weights
        ratios = [w / true for w, true in zip(weights, reference.weights, strict=True)]
        doubt = Real.between(-reference.error, reference.error)
        errors.append(ln(max(max(ratios), 1 / min(ratios))) + doubt)
        error, bound = errors[-1], errors[0] * abs(p / 2 - 1) ** passes
        if below(error) < 1000 * _ACCURACY:
            break
        records.append(
            {
                "passes": passes,
                "error_lower": below(error),
                "error_upper": above(error),
                "bound": above(bound),
                "verdict": Verdict.TESTED if below(error) <= above(bound) else Verdict.VIOLATED,
            }
        )
    return records


def draw(records: list[Record]) -> Figure:
    figure, [axes] = panels(width=7, height=4.6)
    for p, colour in zip(distinct(records, "p"), COLOURS, strict=False):
        own = where(records, p=p)
        passes, rate = column(own, "passes"), abs(mpq(p) / 2 - 1)
        axes.semilogy(passes, column(own, "error_upper"), "o-", color=colour, label=f"p = {p}")
        axes.semilogy(passes, column(own, "bound"), "--", color=colour, label=f"rate {rate}")
    axes.locator_params("x", integer=True)
    title = f"n = {records[0]['n']:,}, d = {records[0]['d']}; dashed, the bound at rate |p/2 − 1|"
    label(axes, title, "passes", "largest |ln(weight / Lewis weight)|", legend_columns=5)
    return figure


def findings(records: list[Record]) -> list[str]:
    rates = []
    for p in distinct(records, "p"):
        *_, before, last = column(where(records, p=p), "error_upper")
        rates.append(f"{last / before:.3f} for p = {p}")
    return [f"Evidence, not proof: the last pass multiplies the error by {', '.join(rates)}."]


EXPERIMENT = Experiment(
    "lewis-passes", "The Lewis iteration's error against passes", points, measure, draw, findings
)
