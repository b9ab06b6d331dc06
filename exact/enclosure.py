"""A real number that is known through two bounds."""

from dataclasses import dataclass

from gmpy2 import mpq

from exact.core.result import Result


@dataclass(frozen=True, repr=False)
class Enclosure(Result):
    """It is proved that lower ≤ the number ≤ upper."""

    lower: mpq
    upper: mpq
