import numpy as np
import pytest
from gmpy2 import mpq

from tests.falsifying import Case, times

A = np.random.default_rng(0).integers(-9, 10, (100, 2))
FEW = A[:6]
# Weights and scales are rounded to about 20 bits, and a stated distortion may be a little high.
NUDGED = [times(1 + mpq(1, 2**10)), times(1 - mpq(1, 2**10))]
SHORT = [lambda listed: listed[:-1]]
HALVED = [times(mpq(1, 2))]
SKETCH = {"scales": NUDGED + SHORT, "distortion": [*HALVED, times(4)]}

CASES = [
    Case(
        "lewis-weights",
        "lewis.weights lewis.accuracy",
        A,
        wrong={"error": [times(mpq(1, 1000))]},
        diagnostics={"rounds": "how long the search took"},
    ),
    Case("lewis-sample", "lewis.sampling", A, wrong={"weights": NUDGED + SHORT}),
    Case(
        "lewis-embedding",
        "lewis.embedding",
        A,
        wrong={"weights": NUDGED + SHORT, "distortion": NUDGED},
    ),
    Case(
        "change-of-density",
        "lewis.overestimates",
        A,
        wrong={"weights": NUDGED + SHORT, "density.distortion": NUDGED},
    ),
    Case("lewis-quadratic", "lewis.stream-quadratic", A),
    Case("lewis-tensor", "lewis.stream-tensor", A),
    Case("lewis-averaged", "lewis.stream-averaged", A),
    Case(
        "tensor-coreset",
        "lewis.tensor-coreset",
        FEW,
        wrong={"scales": NUDGED + SHORT, "distortion": NUDGED},
    ),
    *(
        Case(f"sketch-{method}", "lewis.stream-sketch", A[:3], wrong=SKETCH)
        for method in ("quadratic", "tensor", "averaged")
    ),
]


@pytest.mark.parametrize("case", CASES, ids=str)
def test_each_false_field_is_noticed(case):
    assert case.unnoticed() == []
