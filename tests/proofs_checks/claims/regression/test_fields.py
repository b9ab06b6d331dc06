"""A false field in any fit makes some claim say `violated`."""

import pytest
from gmpy2 import mpq

from tests.falsifying import Case, times

A = "random:n=40,d=4"
# These fits are only near the best, so a slight change leaves them as good.
MOVED = [lambda x: x[:-1], lambda x: [*x[:-1], x[-1] + mpq(1, 4)]]
SLIGHTLY = [times(mpq(1001, 1000)), times(mpq(999, 1000))]

CASES = [
    Case("least-squares", "regression.least-squares", A),
    Case("minimax-fit", "regression.minimax", A),
    Case("l1-fit", "regression.l1", A),
    Case(
        "lp-fit",
        "regression.enclosure",
        A,
        wrong={"x": MOVED, "dual": MOVED, "lower": SLIGHTLY, "upper": SLIGHTLY},
    ),
    Case("linf-regression", "regression.linf", A),
    Case("lp-regression", "regression.lp", A),
    Case(
        "sketch-and-solve",
        "regression.sketch-and-solve",
        "random:n=150,d=3",
        wrong={"x": MOVED, "factor": [times(mpq(999, 1000)), times(3)]},
    ),
    Case(
        "column-subset",
        "regression.columns",
        A,
        wrong={"coefficients": [lambda V: V[:-1], lambda V: [V[0][:-1], *V[1:]], times(2)]},
        diagnostics={"guess": "it is the search's last threshold, on which no claim relies"},
    ),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_false_field_is_violated(case):
    assert case.unnoticed() == []
