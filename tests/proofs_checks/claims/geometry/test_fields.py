"""A false field in any geometric result makes some claim say `violated`."""

import pytest
from gmpy2 import mpq

from tests.falsifying import HAIR, Case, times, to

A = "random:n=40,d=3"
# Its points lie in a plane, and on no sphere.
FLAT = [[0, 0, 5], [3, 0, 5], [0, 4, 5], [1, 1, 5], [9, 2, 5]]
# An upper bound is false if it is under the truth, or further over it than the factor allows.
UPPER = {"upper": [times(mpq(1, 100)), times(100)]}
BOUNDED = {"ray": [to([1, 0, 0])]}
SHELL = {
    "centre": [lambda c: c[:-1], lambda c: [*c[:-1], c[-1] + 10**4]],
    "inner_squared": [to(10**9), to(-1)],
    "outer_squared": [times(mpq(1, 100)), times(10**4)],
    "least_width": [times(1 + mpq(1, 1000)), times(mpq(1, 10))],
}


def case(algorithm, claims, rows=A, **settings):
    return Case(algorithm, " ".join(f"geometry.{c}" for c in claims.split()), rows, **settings)


CASES = [
    case("hull", "height"),
    case("height", "height", wrong=UPPER),
    case("hull-membership", "hull-membership"),
    case("width-coreset", "width"),
    case("width", "width", wrong=UPPER),
    case("robust-width-coreset", "robust-width"),
    case("robust-width", "robust-width", wrong=UPPER),
    case("shell", "shell-centre", wrong=SHELL | {"normal": [to([0, 0, 1])]}),
    case(
        "shell",
        "shell-centre",
        FLAT,
        wrong=SHELL | {"normal": [to(None), to([0, 1]), to([HAIR, 0, 1])]},
    ),
    case("ellipsoid", "ellipsoid"),
    case("greedy-ellipsoid", "greedy-ellipsoid"),
    case("hull-ellipsoid", "ellipsoid-polar"),
    case("offline-ellipsoid", "ellipsoid-offline"),
    case("volume", "volume"),
    case("volume-projected", "volume-projected", wrong={"ceiling_squared": [to(mpq(1))]}),
    case("volume-indices", "volume-indices"),
    case("linear-program", "linear-program", wrong=UPPER | BOUNDED),
    case(
        "linear-program-optimum",
        "linear-program-optimum",
        wrong=BOUNDED,
        diagnostics={"passes": "it counts the solver's work, on which nothing is promised"},
    ),
    case("restricted-coreset", "restricted"),
    case("strawman-angles", "strawmen"),
    case("strawman-directions", "strawmen"),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_false_field_is_violated(case):
    assert case.unnoticed() == []
