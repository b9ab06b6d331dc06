"""Row scales, held as base-2 logarithms."""

import numpy as np

from numeric.core.rows import Floats, finite


def scales_of(logs: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return finite(np.exp2(logs), "a scaled row")


def scaled(rows: Floats, logs: Floats) -> Floats:
    """Each row times its scale."""
    with np.errstate(all="ignore"):
        return finite(rows * np.exp2(logs)[:, None], "a scaled row")


def exponential_logs(draws: Floats, p: float) -> Floats:
    """log₂ of E^(−1/p), where E = −ln(draw) is a standard exponential variable."""
    return np.asarray(np.log2(-np.log(np.maximum(draws, 2.0**-54))) / -p)
