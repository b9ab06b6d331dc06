import numpy as np
import pytest
from gmpy2 import mpq

from tests.falsifying import Case, times

A = np.random.default_rng(0).integers(-9, 10, (24, 2))
A[-1] = 7, -9
# Scales are rounded to 21 bits, and a stated distortion may be a little high.
NUDGED = [times(1 + mpq(1, 2**10)), times(1 - mpq(1, 2**10))]
SHORT = [lambda listed: listed[:-1]]
SCALED = {"scales": NUDGED + SHORT, "distortion": NUDGED}
LINEAR = {"matrix": NUDGED + SHORT, "distortion": NUDGED}
HALVED = [times(mpq(1, 4))]

CASES = [
    Case("lp-sketch", "lp.sketch", A, wrong={"distortion": NUDGED[1:]}),
    Case("lp-sketch-weights", "lp.sketch", A),
    Case("lp-coreset", "lp.coreset", A, wrong={"scales": HALVED + SHORT, "distortion": HALVED}),
    Case(
        "lp-sensitivities",
        "lp.sensitivities",
        A,
        wrong={"lower": NUDGED[:1] + SHORT, "upper": NUDGED[1:] + SHORT},
    ),
    Case("merge-and-reduce", "lp.merge-and-reduce", A[:6], wrong=SCALED),
    Case("lp-tradeoff", "lp.tradeoff", A[:6], wrong=SCALED),
    Case("lp-exponentials", "lp.exponentials", A[:6], wrong=SCALED),
    Case("lp-for-all", "lp.for-all", A[:6], wrong=SCALED),
    Case("lp-for-each", "lp.for-each", A[:6], wrong=LINEAR),
    Case("moment-sketch", "lp.moments", A[:6], wrong=LINEAR),
    Case("moment-median", "lp.moments", A[:6], wrong=LINEAR),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_each_false_field_is_noticed(case):
    assert case.unnoticed() == []
