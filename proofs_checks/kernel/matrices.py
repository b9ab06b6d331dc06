"""Exact matrices. Short entries are cut into digits, whose products BLAS sums without rounding."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np
from flint import fmpz_mat, nmod_mat
from gmpy2 import mpq, next_prime

from proofs_checks.kernel.floats import Array, Refusal, require_standard_mode

# A sum of 2¹³ products of two 20-bit digits is an integer that float64 holds.
_BITS = 20
_TERMS = 2**13
_HALF = 2 ** (_BITS - 1)
# Longer entries go to FLINT.
_DIGITS = 10


@dataclass(frozen=True, eq=False)
class Exact:
    """The matrix scale · Σₖ planes[k] · 2^(20k), with a positive scale.

    There is one plane of finite float64, int64 or Python integers, unless `in_digits`. Digits are
    floats under 2²⁰ in size, and an entry's lower digits never cancel much of its highest.
    """

    planes: Array
    scale: mpq
    in_digits: bool = False

    @staticmethod
    def of(values: Array, denominator: int = 1) -> Exact:
        """The matrix `values / denominator`. A float stands for its exact binary value."""
        require_standard_mode()
        floats = values.dtype == np.float64 and denominator == 1 and np.isfinite(values).all()
        long = values.dtype == object and set(map(type, values.flat)) <= {int}
        if denominator < 1 or not (floats or long or values.dtype == np.int64):
            raise Refusal("a matrix holds finite float64, or integers over a positive denominator")
        return Exact(values[None], mpq(1, denominator))

    @staticmethod
    def stack(parts: Sequence[Exact]) -> Exact:
        """The rows of all the parts, of which there is at least one."""
        if len({(len(p.planes), p.planes.dtype, p.scale, p.in_digits) for p in parts}) > 1:
            parts = _aligned(parts)
        return replace(parts[0], planes=np.concatenate([part.planes for part in parts], axis=1))

    def __len__(self) -> int:
        return int(self.planes.shape[1])

    def __getitem__(self, rows: Any) -> Exact:
        return Exact(self.planes[:, rows], self.scale, self.in_digits)

    @property
    def width(self) -> int:
        return int(self.planes.shape[2])

    @property
    def T(self) -> Exact:
        return Exact(self.planes.transpose(0, 2, 1), self.scale, self.in_digits)

    def columns(self, chosen: Sequence[int]) -> Exact:
        if list(chosen) == list(range(self.width)):
            return self
        return replace(self, planes=self.planes.take(np.array(chosen, np.intp), axis=2))

    def __neg__(self) -> Exact:
        return replace(self._split, planes=-self._split.planes)

    def __add__(self, other: Exact) -> Exact:
        left, right = _aligned([self, other])
        total = left.planes + right.planes
        return replace(left, planes=_carried(total.astype(np.int64)) if left.in_digits else total)

    def __matmul__(self, other: Exact, mirrored: bool = False) -> Exact:
        """`mirrored` promises that this matrix is the transpose of the other."""
        left, right = self._split, other._split
        if left.is_long or right.is_long:
            (whole, unit), (factor, scale) = self.integers(), other.integers()
            return _of_flint(_flint(whole) * _flint(factor), unit * scale)
        if self.width > _TERMS:
            first, rest = slice(_TERMS), slice(_TERMS, None)
            return left.T[first].T @ right[first] + left.T[rest].T @ right[rest]
        count = len(left.planes) + len(right.planes) - 1
        sums = np.zeros((count, len(left), right.width), np.int64)
        for j, low in enumerate(left.planes):
            for k in range(j if mirrored else 0, len(right.planes)):
                product = (low @ right.planes[k]).astype(np.int64)
                sums[j + k] += product + product.T if mirrored and j != k else product
        return Exact(_carried(sums), left.scale * right.scale, True)

    def gram(self) -> Exact:
        return self._split.T.__matmul__(self._split, True)

    def determinant(self, bits: int | None = None) -> mpq:
        """It saves much work to know that it is not 0, and at most 2^bits in size."""
        whole, unit = self.integers()
        whole, of_rows = shortest(whole)  # FLINT is far quicker without common factors
        whole, of_columns = shortest(whole.T)
        matrix, factor = _flint(whole), math.prod([*of_rows, *of_columns]) * unit ** len(self)
        if bits is None:
            return int(matrix.det()) * factor
        # A solution's denominator divides the determinant. Remainders then give the quotient.
        probe = np.random.default_rng(0).integers(-99, 99, (len(self), 1))
        divisor = int(matrix.solve(_flint(probe)).numer_denom()[1])
        rest, modulus, prime = 0, 1, 2**62
        while modulus * divisor * factor <= mpq(2) ** (bits + 1):
            if math.gcd(divisor * modulus, prime := int(next_prime(prime))) == 1:
                missing = int(nmod_mat(matrix, prime).det()) - rest * divisor
                rest += modulus * (missing * pow(modulus * divisor, -1, prime) % prime)
                modulus *= prime
        return (rest - modulus if 2 * rest > modulus else rest) * divisor * factor

    def solve(self, right: Exact) -> Exact:
        """M⁻¹ · right, for an invertible M."""
        (left, unit), (whole, other) = self.integers(), right.integers()
        common = math.gcd(*left.flat) or 1
        found, denominator = _flint(left // common).solve(_flint(whole)).numer_denom()
        return _of_flint(found, other / (unit * common * int(denominator)))

    def nonzero(self) -> Array:
        return np.asarray((self.planes != 0).any(axis=0))

    def integers(self) -> tuple[Array, mpq]:
        """Python integers, and the positive number that they are multiples of."""
        if self.planes.dtype != np.float64:
            return self.planes[0].astype(object, copy=False), self.scale
        split = self._split
        return _joined(split.planes) if split.in_digits else split.planes[0], split.scale

    def fractions(self) -> list[list[mpq]]:
        whole, unit = self.integers()
        return [[unit * entry for entry in row] for row in whole.tolist()]

    def diagonal(self) -> list[mpq]:
        return replace(self, planes=self.planes.diagonal(axis1=1, axis2=2)[:, None]).fractions()[0]

    def largest(self) -> mpq:
        """The largest size of an entry."""
        values, unit = (self.planes, self.scale) if len(self.planes) == 1 else self.integers()
        return _peak(values) * unit

    def least_denominator(self) -> int:
        """The least positive integer that makes every entry of `Exact.of(...)` whole."""
        # The lowest digits of floats are not all zero, so they hold the lowest power of 2.
        source = self._split if self.planes.dtype == np.float64 else self
        values, denominator = source.planes[0].ravel(), int(source.scale.denominator)
        if math.gcd(denominator, *map(int, values[:32])) == 1:
            return denominator
        content = np.gcd.reduce(values if source.is_long else values.astype(np.int64), initial=0)
        return denominator // math.gcd(denominator, int(content))

    def floats(self, shifts: Array) -> Array:
        """The entries times 2^shifts, within a relative gamma(0)/4 where they stay in range."""
        exponent = binary_exponent(self.scale)
        values, shifts = self.planes[-1], shifts + exponent
        if self.is_long:
            excess = np.frompyfunc(lambda x: max(x.bit_length() - 64, 0), 1, 1)(values)
            values, shifts = values >> excess, shifts + excess.astype(np.int64)
        values = values.astype(np.float64, copy=False)
        for plane in self.planes[-2::-1]:
            values = values * 2.0**_BITS + plane
        with np.errstate(all="ignore"):
            # One product by a power of 2 is far quicker than ldexp, and as exact.
            tame = np.abs(shifts).max(initial=0) < 1000
            scaled = values * np.ldexp(1.0, shifts) if tame else np.ldexp(values, shifts)
            mantissa = float(self.scale / mpq(2) ** exponent)
            return np.asarray(scaled if mantissa == 1 else scaled * mantissa)

    def unseen(self, places: Array, seen: set[Any]) -> Array:
        """Those of the rows at `places` that `seen` does not hold yet. It is told of them."""
        if len(seen) * self.width > 2**22:
            seen.clear()
        found, content = [], tuple if self.is_long else np.ndarray.tobytes
        for place in places.tolist():
            key = self.scale, self.planes.dtype, content(self.planes[:, place].ravel())
            found += [] if key in seen else [place]
            seen.add(key)
        return np.array(found, np.intp)

    @property
    def is_long(self) -> bool:
        return bool(self.planes.dtype == object)

    def flint(self) -> fmpz_mat:
        return _flint(self.integers()[0])

    @property
    def _split(self) -> Exact:
        """The same matrix in at most `_DIGITS` planes of digits, or else in Python integers."""
        return self if self.in_digits and len(self.planes) <= _DIGITS else self._converted

    @cached_property
    def _converted(self) -> Exact:
        if self.in_digits:
            return Exact(_joined(self.planes)[None], self.scale)
        if self.planes.dtype == np.float64:
            return _split_floats(self.planes[0], self.scale)
        if (peak := _peak(self.planes)) >= 2 ** (_BITS * _DIGITS - 2):
            return Exact(self.planes, self.scale)
        narrow = self.planes.astype(np.int64, copy=False) if peak < 2**63 else self.planes
        return Exact(narrow * 1.0 if peak < _HALF else _carried(narrow), self.scale, True)


def binary_exponent(number: mpq) -> int:
    """An e with 2^(e−1) < number < 2^(e+1)."""
    return int(number.numerator.bit_length() - number.denominator.bit_length())


def shortest(rows: Array) -> tuple[Array, Array]:
    """Each row of Python integers over its greatest common divisor, and those divisors."""
    common = np.array([math.gcd(*row) or 1 for row in rows.tolist()], object)
    return rows // common[:, None], common


def _peak(values: Array) -> mpq:
    ends = np.array([values.min(initial=0), values.max(initial=0)], values.dtype).tolist()
    return max(-mpq(ends[0]), mpq(ends[1]))


def _joined(digits: Array) -> Array:
    planes = (plane.astype(np.int64).astype(object) for plane in digits[::-1])
    return np.asarray(reduce(lambda total, plane: (total << _BITS) + plane, planes))


def _flint(whole: Array) -> fmpz_mat:
    return fmpz_mat(*whole.shape, whole.ravel().tolist())


def _of_flint(matrix: fmpz_mat, scale: mpq) -> Exact:
    values = np.array([int(entry) for entry in matrix.entries()], object)
    return Exact(values.reshape(1, matrix.nrows(), matrix.ncols()), scale)


def _carried(sums: Array) -> Array:
    """Σₖ sums[k] · 2^(20k) as digits from −2¹⁹ to 2¹⁹ − 1."""
    digits, rest = [], sums[0]
    while True:
        low = ((rest & (2 * _HALF - 1)) ^ _HALF) - _HALF
        digits.append(low.astype(np.float64))
        rest = (rest >> _BITS) + (low < 0)
        if len(digits) < len(sums):
            rest += sums[len(digits)]
        elif not rest.any():
            while len(digits) > 1 and not digits[-1].any():
                digits.pop()
            return np.array(digits)


def _split_floats(values: Array, scale: mpq) -> Exact:
    """Digits are peeled from the top. Each step is exact, also among subnormal numbers."""
    place = (math.frexp(_peak(values))[1] - 1) // _BITS * _BITS
    digits: list[Array] = []
    rest = values
    while len(digits) < _DIGITS and abs(place) <= 1000:
        digits.append(np.trunc(rest * 2.0**-place))
        rest = rest - digits[-1] * 2.0**place
        if not rest.any():
            return Exact(np.array(digits[::-1]), scale * mpq(2) ** place, True)
        place -= _BITS
    mantissas, exponents = np.frexp(values)
    lowest = int(exponents.min())
    whole = _joined(np.ldexp(mantissas, 53)[None]) << (exponents - lowest).astype(object)
    return Exact(whole[None], scale * mpq(2) ** (lowest - 53))


def _aligned(parts: Sequence[Exact]) -> list[Exact]:
    """The same matrices with one scale, and as many planes of one type."""
    parts = [part if part.is_long else part._split for part in parts]
    top = math.gcd(*(int(part.scale.numerator) for part in parts))
    scale = mpq(top, math.lcm(*(int(part.scale.denominator) for part in parts)))
    factors = [int(part.scale / scale) for part in parts]
    raised = [factor.bit_length() // _BITS for factor in factors]
    count = max(up + len(part.planes) for up, part in zip(raised, parts, strict=True))
    whole_planes = factors == [1 << _BITS * up for up in raised]
    if count > _DIGITS or not whole_planes or any(part.is_long for part in parts):
        pairs = zip(parts, factors, strict=True)
        return [Exact(part.integers()[0][None] * factor, scale) for part, factor in pairs]
    padded = [np.zeros((count, len(part), part.width)) for part in parts]
    for planes, up, part in zip(padded, raised, parts, strict=True):
        planes[up : up + len(part.planes)] = part.planes
    return [Exact(planes, scale, True) for planes in padded]
