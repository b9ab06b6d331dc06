"""Space against distortion for ℓp: the quadratic form, and the samples in ℓq that improve on it."""

import numpy as np
from gmpy2 import mpq
from matplotlib.figure import Figure

import exact
from exact.core.block import Block
from proofs_checks.claims.directions import Norm, largest_ratio
from proofs_checks.claims.finding import Verdict
from proofs_checks.claims.reals import Real, ln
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


def points(quick: bool) -> list[Point]:
    shape = {"n": 8_000 if quick else 40_000, "d": 6}
    powers = (3, 4, 8, 16) if quick else (2.5, 3, 4, 6, 8, 12, 16, 32)
    targets = (2, 3, 4, 5, 6) if quick else (2, 2.5, 3, 3.5, 4, 5, 6, 7, 8)
    forms = [{"sketch": "form", "p": p, "q": 2} | shape for p in powers]
    return forms + [{"sketch": "sample", "p": _P, "q": q} | shape for q in targets]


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
        order = (d * ln(n)) ** ((1 - q / p) / 2)
    else:
        sample = exact.lewis_embedding(A, p, q, _EPS, seed=seed)
        sketch = Norm(A[np.array(sample.indices)], q, sample.weights)
        stored, bound = len(sample.indices) * (d + 1), sample.distortion
        order = Real.of(d) ** ((1 - q / p) / 2)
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
    figure, (left, right) = panels(2)
    forms, samples = where(records, sketch="form"), where(records, sketch="sample")
    found, y = "found in the worst directions", "distortion of ‖Ax‖ₚ"
    shape = f"n = {records[0]['n']:,}, d = {records[0]['d']}"
    powers = column(forms, "p")
    left.semilogx(powers, column(forms, "distortion_lower"), "o-", label=found)
    left.semilogx(powers, column(forms, "bound"), "--", label="proved: T^(1/2−1/p)")
    left.semilogx(powers, column(forms, "order"), "k-.", label="(d·ln n)^(1/2−1/p)")
    left.set_xticks(powers, [f"{p:g}" for p in powers])
    left.minorticks_off()
    label(left, f"One pass, {forms[0]['numbers_stored']} numbers; {shape}", "p", y)
    sizes = column(samples, "numbers_stored")
    right.semilogx(sizes, column(samples, "distortion_lower"), "o-", label=found)
    right.semilogx(sizes, column(samples, "bound"), "--", label=f"the bound at ε = {_EPS}")
    right.semilogx(sizes, column(samples, "order"), "k-.", label="d^((1−q/p)/2)")
    for each in samples:
        place = each["numbers_stored"], each["bound"]
        right.annotate(f"q = {each['q']:g}", place, (0, 4), textcoords="offset points", fontsize=7)
    right.margins(x=0.1, y=0.1)
    label(right, f"Lewis samples in ℓq, p = {_P}; {shape}", "numbers stored", y)
    for axes in (left, right):
        axes.set_ylim(bottom=1)
    return figure


def findings(records: list[Record]) -> list[str]:
    samples = where(records, sketch="sample")
    ends = (
        f"{each['numbers_stored']:,} numbers and {each['distortion_lower']:.2f}"
        f" at q = {each['q']:g}"
        for each in (samples[0], samples[-1])
    )
    return [
        f"Evidence, not proof: for p = {_P}, space and the distortion found go from"
        f" {' to '.join(ends)}."
    ]


EXPERIMENT = Experiment(
    "lp-tradeoff", "Space against distortion for ℓp", points, measure, draw, findings
)
