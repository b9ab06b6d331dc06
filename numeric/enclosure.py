"""The counterpart of the exact twin's enclosure."""

from dataclasses import dataclass

from numeric.core.result import Result


@dataclass(frozen=True, repr=False, eq=False)
class Enclosure(Result):
    """An estimate of a number that the exact twin encloses. It proves nothing.

    Attributes:
        lower: The estimate.
        upper: The same number.

    Example:
        >>> import numeric
        >>> numeric.online_condition_number([[5]])
        Enclosure(lower=1.0, upper=1.0)
    """

    lower: float
    upper: float
