"""Slips in the geometric applications."""

from typing import Any

import exact
from proofs_checks.errata.entry import Counterexample, Erratum

_OVERVIEW = "High-Dimensional Computational Geometry in Polynomial Space"


def _width_and_height() -> tuple[Any, Any]:
    points = [0, 1, -1]
    return max(points) - min(points), max(abs(point - points[0]) for point in points)


def _one_sided_polar() -> tuple[Any, Any]:
    a = 1
    return max(abs(a * x) for x in (-2, -1, 0, 1, 2) if a * x <= 1), 1


def _doubled_exponent() -> tuple[Any, Any]:
    k, log_n = 2, 4
    r = k**2 * log_n
    return (r * log_n) ** k, (k * log_n) ** k


def _inner_ellipsoid() -> tuple[Any, Any]:
    form = exact.streaming_ellipsoid([[1, 0], [0, 1]]).matrix
    return sum(map(sum, form)), 1


ERRATA = [
    Erratum(
        id="width-height",
        section=_OVERVIEW,
        place="the reduction to centrally symmetric points, before Theorem 1.8",
        printed="Once a₁ is moved to the origin, the width in a direction equals the height.",
        holds="The width lies between the height and twice the height.",
        claim="geometry.width",
        counterexample=Counterexample(
            "the points 0, 1, −1", "the width = the height", "=", _width_and_height
        ),
    ),
    Erratum(
        id="program-scaling",
        section=_OVERVIEW,
        place="Theorem 1.14 (Streaming Linear Programming)",
        remark=True,
        printed="A feasible x̂ can be computed from the coreset. The text does not say how.",
        holds="The theorem is true, and one step is left to the reader: the optimum of the "
        "coreset's own program is feasible only after it is divided by Δ.",
        claim="geometry.linear-program-scaled",
    ),
    Erratum(
        id="ellipsoid-scale",
        section=_OVERVIEW,
        place="Theorem 1.10 (Löwner–John Ellipsoids in Polynomial Space), and Corollary 4.6",
        printed="E′ is an O(Δ√d)-approximate Löwner–John ellipsoid, which by definition holds K.",
        holds="E′ lies inside K. It meets the definition once it is enlarged by Δ√d.",
        claim="geometry.ellipsoid",
        counterexample=Counterexample(
            "the 2×2 identity, and the corner x = (1, 1) of K",
            "xᵀG_S x ≤ 1",
            "≤",
            _inner_ellipsoid,
        ),
    ),
    Erratum(
        id="shell-infimum",
        section=_OVERVIEW,
        place="Theorem 1.13 (Minimum Width Spherical Shell in Polynomial Space)",
        printed="The shell's width is within a factor of the minimum over all enclosing shells.",
        holds="There may be no minimum. For three points on a line in the plane, the width tends "
        "to 0 as the centre moves away, and is never 0. It holds for centres in the affine hull.",
        claim="geometry.shell-centre",
    ),
    Erratum(
        id="volume-space",
        section="Volume Maximization",
        place="the proof of Theorem 1.12 (volume maximization), for indices alone",
        remark=True,
        printed="The space is O(k²·log³ n) bits, counted as O(log n) for each row of the coreset.",
        holds="Our keep test also needs the projected rows, of k²·log n entries each. Holding "
        "them takes O(k⁴·log⁴ n) bits. We do not see how to reach the smaller bound, and have no "
        "counterexample to it.",
        claim="geometry.volume-indices",
    ),
    Erratum(
        id="volume-exponent",
        section="Volume Maximization",
        place="the last line of the proof of Theorem 1.12 (volume maximization)",
        printed="With r = k²·log n, the distortion is O(√(r·log n))^(2k), which is O(k·log n)^k.",
        holds="The first expression is O(k·log n)^(2k). The theorem is right all the same: "
        "exchanging the best rows for kept ones, one at a time, loses √(r·log n) only k times. The "
        "exponent 2k is that of the squared volume.",
        claim="geometry.volume-indices",
        counterexample=Counterexample(
            "k = 2 and log n = 4, with both constants 1; the ratio grows without limit in n",
            "√(r·log n)^(2k) = (k·log n)^k",
            "=",
            _doubled_exponent,
        ),
    ),
    Erratum(
        id="level-definition",
        section="Directional Width",
        place="Definition 4.2 (Centrally Symmetric k-Robust Directional Width)",
        printed="A point's level compares |⟨aᵢ, x⟩| with ⟨⟨a, x⟩⟩.",
        holds="The outer brackets stand for the absolute value |⟨a, x⟩|.",
        claim="geometry.robust-width",
    ),
    Erratum(
        id="polar-definition",
        section="Convex Hulls",
        place="Lemma 4.4 (Polars and their properties)",
        printed="The polar of K asks for ⟨x, x′⟩ ≤ 1 at every x′ in ℝᵈ.",
        holds="x′ ranges over K. As printed, every polar is {0}.",
        claim="geometry.hull",
    ),
    Erratum(
        id="polar-signs",
        section="Convex Hulls",
        place="Lemma 4.4 (Polars and their properties)",
        printed="The polar of conv(a₁, …, aₙ) is {x : ‖Ax‖∞ ≤ 1}.",
        holds="That is the polar of conv(±a₁, …, ±aₙ), which is how the proofs use it.",
        claim="geometry.hull",
        counterexample=Counterexample(
            "A = [(1)], whose polar holds x = −2", "‖Ax‖∞ ≤ 1", "≤", _one_sided_polar
        ),
    ),
]
