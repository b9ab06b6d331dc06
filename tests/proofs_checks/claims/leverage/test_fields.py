"""Each field of each leverage result, made false, is `violated`."""

import pytest
from gmpy2 import mpq

from tests.falsifying import Case, times

A = "random:n=40,d=3"
COUNT = {"exact_rows": "It counts the work done, and promises nothing."}
# An end that moves outwards by a hair is still true, so these move inwards, or far out.
ENDS = {
    "lower": [times(mpq(1001, 1000)), times(mpq(1, 2))],
    "upper": [times(mpq(999, 1000)), times(2)],
}
CASES = [
    Case("gram", "leverage.pdet-product", A),
    Case("rank", "leverage.integer-gram", A),
    Case("pdet", "leverage.pdet-product", A),
    Case("offline-leverage", "leverage.dominance", A),
    Case("online-leverage", "leverage.supremum", A),
    Case("ridge-leverage", "leverage.ridge", A),
    Case("leverage-sum", "leverage.sum", A, wrong=ENDS, diagnostics=COUNT),
    Case("condition-number", "leverage.sum", A, wrong=ENDS),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_no_false_field_goes_unnoticed(case):
    assert case.unnoticed() == []
