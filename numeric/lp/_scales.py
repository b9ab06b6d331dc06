"""Row scales, held as base-2 logarithms."""

import numpy as np

from numeric.core.rows import Floats


def scales_of(logs: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return _finite(np.exp2(logs))


def scaled(rows: Floats, logs: Floats) -> Floats:
    """Each row times its scale."""
    with np.errstate(all="ignore"):
        return _finite(rows * np.exp2(logs)[:, None])


def exponential_logs(draws: Floats, p: float) -> Floats:
    """log₂ of E^(−1/p), where E = −ln(draw) is a standard exponential variable."""
    return np.asarray(np.log2(-np.log(np.maximum(draws, 2.0**-54))) / -p)


def _finite(values: Floats) -> Floats:
    if not np.isfinite(values).all():
        raise OverflowError("a scaled row is past float64's range")
    return values
