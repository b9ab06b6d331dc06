import numpy as np
from flint import arb
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exact.core import balls
from exact.core.lewis import logarithms


def true_log2(number):
    with balls.precision(200):
        return balls.ends(balls.ball(mpq(number)).log() / arb(2).log())[0]


def true_exp2(log):
    with balls.precision(200):
        return balls.ends(arb(2) ** balls.ball(mpq(log)))[0]


def test_log2_is_within_its_slack_across_the_range():
    edges = [5e-324, 1.7e308, 0.7071, np.nextafter(0.7071, 0), 1, np.nextafter(1, 0), 1.4142]
    for value in [*edges, *np.random.default_rng(0).uniform(0.5, 2, 500)]:
        [found] = logarithms.log2(np.array([value], float))
        assert abs(mpq(found) - true_log2(float(value))) < logarithms.slack(found) / 4


def test_exp2_is_within_its_error():
    logs = np.array([0.5, -0.5, 1.5, 0, -5000.25, *np.random.default_rng(0).uniform(-9, 9, 500)])
    for log, found in zip(logs.tolist(), logarithms.rationals(logs), strict=True):
        assert abs(found / true_exp2(log) - 1) < logarithms.EXP2_ERROR / 4
        assert logarithms.below(log) < true_exp2(log) < logarithms.above(log)


@given(st.integers(1, 10**500), st.integers(1, 10**500))
def test_rationals_of_any_size_have_logarithms(top, bottom):
    [found] = logarithms.log2_of([mpq(top, bottom)])
    assert abs(mpq(found) - true_log2(mpq(top, bottom))) < logarithms.slack(found)
