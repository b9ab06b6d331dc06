"""Sums of squares: a proof that one even norm is under a multiple of another, for all x.

Floats look for a positive definite matrix H with P(y) = z(y)ᵀHz(y), where z holds the monomials of
half P's degree. H is then corrected so that the identity is exact, and tested exactly.
"""

import math
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations_with_replacement

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.lewis.monomials import monomial_count, monomials
from exact.core.online.window import weighted_gram
from exact.core.products import gram_of, product
from exact.core.semidefinite import is_semidefinite
from proofs_checks.claims.common.directions import Norm

# Each monomial is the ascending tuple of its variables.
Polynomial = dict[tuple[int, ...], mpq]

_MOST_MONOMIALS = 60
_MOST_DEGREE = 16
_STEPS = 300


def common_degree(p: mpq | None, q: mpq | None, rank: int) -> int | None:
    """The least power that makes polynomials of both norms, if there is an affordable one."""
    if (
        p is None
        or q is None
        or p % 2
        or q % 2
        or (degree := math.lcm(int(p), int(q))) > _MOST_DEGREE
    ):
        return None
    return degree if monomial_count(rank, degree // 2) <= _MOST_MONOMIALS else None


def power_of(norm: Norm, basis: Block, degree: int) -> Polynomial:
    """norm(basis·y)^degree."""
    p = int(norm.p or 0)
    layout, lifted = _layout(basis.columns, p // 2), monomials(product(norm.rows, basis), p // 2)
    sums = weighted_gram(lifted, norm.weights) if norm.weights else gram_of(lifted)
    terms = np.array(sums.fractions(), object) * np.outer(layout.counts, layout.counts)
    power = base = dict(zip(layout.products, layout.collect(terms), strict=True))
    for _ in range(degree // p - 1):
        factors, power = power, {}
        for left, x in factors.items():
            for right, y in base.items():
                key = tuple(sorted(left + right))
                power[key] = power.get(key, 0) + x * y
    return power


def is_sum_of_squares(polynomial: Polynomial, variables: int, degree: int) -> bool:
    """True is proved, for a homogeneous polynomial. False only says that no proof was found."""
    layout = _layout(variables, degree // 2)
    wanted = np.array([polynomial.get(key, mpq(0)) for key in layout.products], object)
    if (size := max(map(abs, wanted))) == 0:
        return True
    wanted = wanted / size
    if (guess := _definite_guess(layout, wanted.astype(np.float64))) is None:
        return False
    matrix = np.array(Block(np.rint((guess + guess.T) * 2.0**39)).fractions(), object) / 2**40
    missing = (wanted - layout.collect(matrix)) / np.bincount(layout.places.ravel()).astype(object)
    return is_semidefinite(
        Block.of_fractions((matrix + missing[layout.places]).tolist(), len(matrix))
    )


@dataclass(frozen=True)
class _Layout:
    """Entry (i, j) of H multiplies the monomial `products[places[i, j]]`.

    `counts` are the multinomial coefficients of the monomials z.
    """

    counts: Array
    products: list[tuple[int, ...]]
    places: Array

    def collect(self, matrix: Array) -> Array:
        totals = np.zeros(len(self.products), object)
        np.add.at(totals, self.places, matrix)
        return totals


@lru_cache(maxsize=4)
def _layout(variables: int, half: int) -> _Layout:
    halves = list(combinations_with_replacement(range(variables), half))
    products = list(combinations_with_replacement(range(variables), 2 * half))
    place = {key: position for position, key in enumerate(products)}
    repeats = (math.prod(map(math.factorial, Counter(z).values())) for z in halves)
    counts = np.array([math.factorial(half) // each for each in repeats], object)
    places = np.array([[place[tuple(sorted(a + b))] for b in halves] for a in halves])
    return _Layout(counts, products, places)


def _definite_guess(layout: _Layout, wanted: Floats) -> Floats | None:
    """Douglas–Rachford between the matrices that give P and those with no small eigenvalue.

    The monomials are scaled so that the identity gives a power of ‖y‖₂.
    """
    roots, places = np.sqrt(layout.counts.astype(np.float64)), layout.places
    scales = np.outer(roots, roots)
    sizes = np.bincount(places.ravel(), (scales**2).ravel())

    def giving_p(matrix: Floats) -> Floats:
        missing = wanted - np.bincount(places.ravel(), (scales * matrix).ravel())
        return np.asarray(matrix + scales * (missing / sizes)[places])

    point = giving_p(np.zeros(places.shape))
    margin = np.trace(point) / len(point) / 8
    for _ in range(_STEPS if margin > 0 else 0):
        matrix = giving_p(point)
        if np.linalg.eigvalsh(matrix)[0] > 2.0**-30:
            return np.asarray(matrix * scales)
        values, vectors = np.linalg.eigh(2 * matrix - point)
        point = point + (vectors * np.maximum(values, margin)) @ vectors.T - matrix
        margin *= 0.98
    return None
