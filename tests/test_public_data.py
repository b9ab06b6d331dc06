"""The headline results on public data, against values that a separate program computed."""

import json
from fractions import Fraction

import pytest

from proofs_checks import check

REAL = ["covertype", "digits", "letter", "pendigits", "shuttle"]
HARD = """collinear-decimals huge-row-hides-rank int64-overflow near-equal-integers offset-cube
repeated-row singular-decimals ties timestamps tiny-scale"""
FILES = [f"real/{name}.csv" for name in REAL] + [f"hard/{name}.csv" for name in HARD.split()]


@pytest.mark.parametrize("name", [*FILES, "nist/filip-design.csv"])
def test_the_default_check(data, name):
    expected = json.loads((data / "expected.json").read_text())[name]
    report = check(data / name).to_json()
    found, claims = report["exact"], {claim["id"]: claim for claim in report["claims"]}
    assert report["input"]["rank"] == expected["rank"]
    for key in ("pdet", "basis_gram_det", "coreset"):
        assert found[key] == expected[key]
    lower, upper = map(Fraction, found["online_leverage_sum"])
    assert lower - 1e-11 <= expected["online_leverage_sum"] <= upper + 1e-11
    assert upper - lower <= lower / 10**6
    bound = Fraction(claims["leverage.sum"]["bound"])
    assert float(bound) == pytest.approx(expected["online_leverage_bound"], rel=1e-12)
    if "distortion" in expected:
        assert round(float(Fraction(found["distortion"])), 7) == expected["distortion"]
    assert claims["leverage.sum"]["verdict"] == claims["coreset.distortion"]["verdict"] == "proved"
    assert {claim["verdict"] for claim in claims.values()} <= {"proved", "tested"}
