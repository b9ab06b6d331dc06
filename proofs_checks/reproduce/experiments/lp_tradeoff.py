"""Space against distortion for ℓp: the quadratic form, and the samples in ℓq that improve on it."""

import numpy as np
from gmpy2 import mpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import exact
from exact.core.block import Block
from exact.core.online.window import scaled_rows
from proofs_checks.claims.common.directions import Norm, largest_ratio
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.claims.common.reals import Real, ln
from proofs_checks.report.figures import label, panels
from proofs_checks.reproduce.experiment import (
    Experiment,
    Point,
    Record,
    above,
    below,
    column,
    where,
)

_P, _EPS = 8, mpq(1, 2)
# At the constant 1 the stream would drop none of so few rows.
_OVERSAMPLING = mpq(1, 1024)


def points(quick: bool) -> list[Point]:
    shape = {"n": 8_000 if quick else 40_000, "d": 6}
    powers = (3, 4, 8, 16) if quick else (2.5, 3, 4, 6, 8, 12, 16, 32)
    targets = (2, 3, 4, 5, 6) if quick else (2, 2.5, 3, 3.5, 4, 5, 6, 7, 8)
    forms = [{"sketch": "form", "p": p, "q": 2} | shape for p in powers]
    samples = [{"sketch": "sample", "p": _P, "q": q} | shape for q in targets]
    streams = [{"sketch": "stream", "p": _P, "q": q} | shape for q in targets if 2 < q < _P]
    return forms + samples + streams


def _near_axes(n: int, d: int, seed: int) -> Block:
    """‖Ax‖_p is then near a multiple of ‖x‖_p, which is far from every ellipsoid."""
    generator = np.random.default_rng([seed, d])
    lengths = generator.integers(50, 101, (n, 1)) * generator.choice([-1, 1], (n, 1))
    axes = np.eye(d, dtype=np.int64)[generator.integers(0, d, n)]
    return Block(lengths * axes + generator.integers(-5, 6, (n, d)))


def measure(point: Point, seed: int) -> list[Record]:
    n, d, p, q = point["n"], point["d"], mpq(point["p"]), mpq(point["q"])
    A = _near_axes(n, d, seed)
    if point["sketch"] == "form":
        sketch = Norm(A, 2, [weight**2 for weight in exact.lp_sketch_weights(A, p)])
        stored, bound = d * (d + 1) // 2, exact.lp_sketch(A, p).distortion
    elif point["sketch"] == "stream":
        kept = exact.lp_tradeoff_sketch(A, p, q, _EPS, seed=seed, oversampling=_OVERSAMPLING)
        sketch = Norm(scaled_rows(A[np.array(kept.indices)], kept.scales), q)
        stored, bound = len(kept.indices) * (d + 1) + d * (d + 1) // 2, kept.distortion
    else:
        sample = exact.lewis_embedding(A, p, q, _EPS, seed=seed)
        sketch = Norm(A[np.array(sample.indices)], q, sample.weights)
        stored, bound = len(sample.indices) * (d + 1), sample.distortion
    order = (Real.of(d) if point["sketch"] == "sample" else d * ln(n)) ** ((1 - q / p) / 2)
    norm = Norm(A, p)
    up, down = (largest_ratio(*pair, seed=seed).ratio for pair in ((sketch, norm), (norm, sketch)))
    assert up is not None and down is not None
    # A sample may miss its aim on one seed, which violates nothing.
    missed = Verdict.VIOLATED if point["sketch"] == "form" else "missed"
    return [
        {
            "numbers_stored": stored,
            "distortion_lower": below(up * down),
            "bound": above(bound),
            "order": above(order),
            "verdict": Verdict.TESTED if down <= 1 and up <= bound else missed,
        }
    ]


def draw(records: list[Record]) -> Figure:
    figure, (left, middle, right) = panels(3)
    forms, y = where(records, sketch="form"), "distortion of ‖Ax‖ₚ"
    shape = f"n = {records[0]['n']:,}, d = {records[0]['d']}"
    powers = column(forms, "p")
    _curves(left, powers, forms, "proved: T^(1/2−1/p)", "(d·ln n)^(1/2−1/p)")
    left.set_xticks(powers, [f"{p:g}" for p in powers])
    label(left, f"One pass, {forms[0]['numbers_stored']} numbers; {shape}", "p", y)
    streams, samples = where(records, sketch="stream"), where(records, sketch="sample")
    aim = f"the bound at ε = {_EPS}"
    # A stream's size rises and falls as its tiers fill, so it would not do as an axis.
    targets = column(streams, "q")
    _curves(middle, targets, streams, aim, "(d·ln n)^((1−q/p)/2)")
    middle.set_xticks(targets, [f"{x['q']:g}\n{x['numbers_stored']:,}" for x in streams])
    middle.tick_params("x", labelsize=7)
    title = f"One pass in ℓq, p = {_P}, oversampling {_OVERSAMPLING}"
    label(middle, title, "q, and the numbers stored at the end", y)
    _curves(right, column(samples, "numbers_stored"), samples, aim, "d^((1−q/p)/2)")
    for each in samples:
        place = each["numbers_stored"], each["bound"]
        right.annotate(f"q = {each['q']:g}", place, (0, 4), textcoords="offset points", fontsize=7)
    right.margins(x=0.1, y=0.1)
    label(right, f"Offline Lewis samples in ℓq, p = {_P}", "numbers stored", y)
    for axes in (left, middle):
        axes.minorticks_off()
    for axes in (left, middle, right):
        axes.set_ylim(bottom=1)
    return figure


def _curves(axes: Axes, x: list[float], records: list[Record], bound: str, order: str) -> None:
    found = "found in the worst directions"
    axes.semilogx(x, column(records, "distortion_lower"), "o-", label=found)
    axes.semilogx(x, column(records, "bound"), "--", label=bound)
    axes.semilogx(x, column(records, "order"), "k-.", label=order)


def findings(records: list[Record]) -> list[str]:
    said = []
    for sketch, how in ("stream", "in one pass"), ("sample", "offline"):
        samples = where(records, sketch=sketch)
        ends = (
            f"{each['numbers_stored']:,} numbers and {each['distortion_lower']:.2f}"
            f" at q = {each['q']:g}"
            for each in (samples[0], samples[-1])
        )
        said.append(
            f"Evidence, not proof: for p = {_P} {how}, space and the distortion found go from"
            f" {' to '.join(ends)}."
        )
    return said


EXPERIMENT = Experiment(
    "lp-tradeoff", "Space against distortion for ℓp", points, measure, draw, findings
)
