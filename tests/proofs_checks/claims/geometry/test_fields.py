"""A false field in any geometric result makes some claim say `violated`."""

import pytest

from tests.falsifying import Case

A = "random:n=40,d=3"

CASES = [
    Case(
        "hull-ellipsoid",
        "geometry.ellipsoid-polar",
        A,
        wrong={"factor_squared": [lambda x: x - 1], "matrix": [lambda m: m[::-1]]},
    ),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_false_field_is_violated(case):
    assert case.unnoticed() == []
