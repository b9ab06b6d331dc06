"""What the kernel assumes of float64, and the two bounds from which all others are built."""

import math
from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

Array = NDArray[Any]
Ends = tuple[mpq, mpq]

# Covers all that underflow can lose, once the columns are scaled so that 1 is an ordinary size.
TINY = 2.0**-400
# Twice the error of one operation in any rounding mode, since BLAS's threads may have their own.
UNIT = 2.0**-51


class Refusal(ValueError):
    """The kernel cannot answer, because a hint is wrong or the arithmetic is not IEEE's."""


def require_standard_mode() -> None:
    """A library can change the mode at any time, and for one thread alone."""
    probe = np.array([1, 2], np.int64).view(np.float64)  # the least subnormal numbers
    if (probe[:1] + probe[1:]).view(np.int64)[0] != 3:
        mode = "flush-to-zero or denormals-are-zero, as a library built with -ffast-math sets it"
    elif (np.ones(2) + np.array([2.0**-54, 3 * 2.0**-54])).tolist() != [1, 1 + math.ulp(1.0)]:
        mode = "directed rounding"
    else:
        return
    raise Refusal(f"this thread's floating-point mode is {mode}, in which nothing can be proved")


def gamma(terms: int) -> float:
    """A float sum of that many products errs by less than this share of their absolute sum."""
    return (terms + 64) * UNIT  # 64 more roundings convert the entries and work out the bound


@np.errstate(all="ignore")
def norm(values: Array) -> float:
    """At least the Frobenius norm. It is infinite or NaN after an overflow."""
    return float(np.linalg.norm(values)) * (1 + gamma(values.size)) + TINY


@np.errstate(all="ignore")
def row_norms(values: Array) -> tuple[Array, Array]:
    """Lower and upper bounds on each row's Euclidean norm."""
    found, share = np.sqrt(np.einsum("ij,ij->i", values, values)), gamma(values.shape[1])
    return found * (1 - share) - TINY, found * (1 + share) + TINY


def usable(lower: Array, upper: Array) -> tuple[Array, Array]:
    """Bounds on numbers that are not negative, with 0 and ∞ wherever something overflowed."""
    finite = np.isfinite(lower) & np.isfinite(upper)
    return np.where(finite, np.maximum(lower, 0), 0), np.where(finite, upper, np.inf)


def times_upper(rows: Array, upper: Array) -> Array:
    """The product with an upper triangular matrix, without most of its zeros."""
    found = np.empty(rows.shape)
    for stop in range(128, len(upper) + 128, 128):
        panel = slice(stop - 128, stop)
        np.matmul(rows[:, :stop], upper[:stop, panel], out=found[:, panel])
    return found


def cholesky(matrix: Array) -> Array:
    """A guess at the lower triangular factor, or NaNs. Every caller checks it."""
    try:
        return np.asarray(np.linalg.cholesky(matrix))
    except np.linalg.LinAlgError:
        return np.full_like(matrix, np.nan)


def inverse(lower: Array) -> Array:
    """A guess at the inverse of a lower triangular matrix. Every caller checks it."""
    half = len(lower) // 2
    if half < 32:
        try:
            return np.asarray(np.linalg.inv(lower.T).T)
        except np.linalg.LinAlgError:
            return np.full_like(lower, np.nan)
    found = np.zeros_like(lower)
    found[:half, :half] = inverse(lower[:half, :half])
    found[half:, half:] = inverse(lower[half:, half:])
    found[half:, :half] = -found[half:, half:] @ (lower[half:, :half] @ found[:half, :half])
    return found
