import gmpy2
import pytest
from gmpy2 import mpq

from proofs_checks.kernel.logarithm import under_logarithm

# log₂ 3, cut after 40 decimals: OEIS A020857.
LOG_3 = mpq("1.5849625007211561814537389439478165087598")
STEP = mpq(1, 10**40)


def point(number):
    return lambda _: (mpq(number), mpq(number))


@pytest.mark.parametrize(
    ("value", "ratio", "precision", "answer"),
    [
        (3, 8, 64, True),
        (0, 1, 64, True),
        (3 + STEP, 8, 64, False),
        (3, 8 - STEP, 64, None),
        (3, 8 - STEP, 256, False),
        (3 + STEP / 99, 8 + STEP, 64, None),
        (3 + STEP / 99, 8 + STEP, 256, True),
        (LOG_3, 3, 100, None),
        (LOG_3, 3, 200, True),
        (LOG_3 + STEP, 3, 200, False),
        (-5000, mpq(1, 2**5000), 64, True),
    ],
)
def test_a_near_tie_is_decided_rightly_or_not_at_all(value, ratio, precision, answer):
    assert under_logarithm(point(value), point(ratio), precision) is answer


def test_enclosures_that_overlap_decide_nothing():
    asked = []

    def value(bits):
        asked.append(bits)
        return mpq(3), mpq(4)

    assert under_logarithm(value, point(8), 2000) is None
    assert asked == [64, 256, 1024, 2000]
    assert under_logarithm(point(3), lambda _: (mpq(7), mpq(9)), 64) is None


def test_the_callers_precision_is_neither_used_nor_changed():
    with gmpy2.context(precision=5):
        assert under_logarithm(point(LOG_3), point(3), 200)
        assert gmpy2.get_context().precision == 5
