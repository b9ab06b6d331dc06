"""The kernel's inputs, and an arithmetic so coarse that each term of an error bound shows."""

import math
from contextlib import contextmanager

import numpy as np
import pytest

from proofs_checks.claims.common.cover import form_of as form_from
from proofs_checks.kernel import floats, online
from proofs_checks.kernel.matrices import Exact
from tests.proofs_checks.kernel import truth

COARSE_UNIT = 2.0**-20


def exact(rows):
    """From a numpy array of floats or int64, or else from any rationals."""
    if isinstance(rows, np.ndarray) and rows.dtype != object:
        return Exact.of(rows)
    A = rows if isinstance(rows, np.ndarray) else truth.rationals(rows)
    common = math.lcm(*(int(x.denominator) for x in A.flat))
    whole = np.array([int(x * common) for x in A.flat], object).reshape(A.shape)
    short = all(-(2**63) <= x < 2**63 for x in whole.flat)
    return Exact.of(whole.astype(np.int64) if short else whole, common)


def stream(rows, size=1000, start=0):
    for at in range(0, len(rows), size):
        block = exact(rows[at : at + size])
        yield start + at + np.arange(len(block)), block


def form_of(kept):
    A = truth.rationals(kept)
    return form_from(exact(kept).gram(), truth.basis(A.T))


def integers(seed, *shape, size=9):
    return np.random.default_rng(seed).integers(-size, size + 1, shape)


def coarse_gamma(terms):
    return (terms + 64) * COARSE_UNIT


def coarse_norm(values):
    return math.hypot(*np.ravel(values)) * (1 + coarse_gamma(np.size(values)))


@contextmanager
def coarse(noise=1e-4):
    """Yields the lists of the factors and inverses guessed, each wrong by about `noise`."""
    guesses, rng = {"cholesky": [], "inverse": []}, np.random.default_rng(0)

    def spoiled(name, real):
        def guess(matrix):
            found = np.tril(real(matrix)) * (1 + noise * rng.uniform(-1, 1, matrix.shape))
            guesses[name].append(found)
            return found

        return guess

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(floats, "UNIT", COARSE_UNIT)
        for name, real in (("cholesky", floats.cholesky), ("inverse", floats.inverse)):
            for module in (floats, online):
                patch.setattr(module, name, spoiled(name, real))
        yield guesses


@contextmanager
def calls(owner, name):
    """Yields the list of the arguments of each call."""
    made, real = [], getattr(owner, name)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, name, lambda *given: made.append(given) or real(*given))
        yield made


def close(found, expected):
    return np.allclose(np.array(found, float), np.array(expected, float), rtol=1e-11, atol=1e-14)


def encloses(ends, values):
    return all(low <= x <= high for low, high, x in zip(*ends, values, strict=True))


# Its diagonal lies between 1 and 2, so that a frame does not scale the columns.
GRAM = np.array([[1.5, 0.25, -0.5], [0.25, 1.25, 0.375], [-0.5, 0.375, 1.75]])
