"""A false field in either spectral result makes some claim say `violated`."""

import pytest
from gmpy2 import mpq

from tests.falsifying import Case, times

CASES = [
    # Only the sandwich is promised of these weights, and a slight change keeps to it.
    Case(
        "spectral-coreset",
        "spectral.sandwich",
        "random:n=80,d=3",
        wrong={"weights": [times(2), times(mpq(1, 3)), lambda weights: weights[:-1]]},
    ),
    Case("leverage-sample", "spectral.sample-size spectral.sampling", "random:n=200,d=1"),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_false_field_is_violated(case):
    assert case.unnoticed() == []
