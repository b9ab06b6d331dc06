"""The counterpart of the exact twin's enclosure."""

from dataclasses import dataclass

from numeric.core.result import Result


@dataclass(frozen=True, repr=False, eq=False)
class Enclosure(Result):
    """Both ends are the same estimate, and prove nothing."""

    lower: float
    upper: float
