"""Each field of each coreset result, made false, is `violated`."""

import pytest

from tests.falsifying import Case

A = "random:n=40,d=3"
COUNT = {"exact_rows": "It counts the work done, and promises nothing."}
CASES = [
    Case("coreset", "coreset.size coreset.bits", A, diagnostics=COUNT),
    Case("batched-coreset", "coreset.batched", A, diagnostics=COUNT),
    Case("merged-coreset", "coreset.merge", A, diagnostics=COUNT),
    Case("quadratic-form", "coreset.quadratic-form", A),
    Case("distortion", "coreset.distortion", A),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_no_false_field_goes_unnoticed(case):
    assert case.unnoticed() == []
