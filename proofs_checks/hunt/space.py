"""The matrices that a hunt may try."""

from dataclasses import dataclass
from random import Random

from gmpy2 import mpq

from proofs_checks.base.errors import InputError
from proofs_checks.base.keywords import suggesting_keywords
from proofs_checks.base.parameters import flag_of
from proofs_checks.stored.rows import Rows

_MOST_ROWS, _MOST_COLUMNS = 2000, 64


@suggesting_keywords
@dataclass(frozen=True, kw_only=True)
class Space:
    """Limits on the matrices that a hunt tries. None leaves the choice to the hunt.

    Args:
        min_rows: The fewest rows: 1 by default, and 6 for `tight`.
        max_rows: The most rows: 16 by default, and at most 2,000.
        min_columns: The fewest columns: 1 by default, and 2 for `tight`.
        max_columns: The most columns: 4 by default, and at most 64.
        max_entry: If given, only integers of at most this size are tried.

    Example:
        >>> Space(max_rows=8).region().rows
        range(1, 9)
    """

    min_rows: int | None = None
    max_rows: int | None = None
    min_columns: int | None = None
    max_columns: int | None = None
    max_entry: int | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            most = {"rows": _MOST_ROWS, "columns": _MOST_COLUMNS}.get(name[4:])
            fits = isinstance(value, int) and 1 <= value <= (most or value)
            if value is not None and not fits:
                allowed = f"from 1 to {most}" if most else "from 1 up"
                raise InputError(f"{flag_of(name)} takes a whole number {allowed}, not {value!r}")

    def region(self, least_rows: int = 1, least_columns: int = 1) -> "Region":
        """This space with its open choices made."""
        rows = _span("rows", self.min_rows, self.max_rows, least_rows, 16)
        columns = _span("columns", self.min_columns, self.max_columns, least_columns, 4)
        return Region(rows, columns, self.max_entry)


@dataclass(frozen=True)
class Region:
    rows: range
    columns: range
    max_entry: int | None

    def __contains__(self, rows: Rows) -> bool:
        shaped = len(rows) in self.rows and len(rows[0]) in self.columns
        return shaped and self.fitted(rows) is rows

    def shape(self, draw: Random) -> tuple[int, int]:
        """Small shapes more often, since they are quicker to judge and to read."""
        n, d = (
            sizes[int(len(sizes) * draw.random() ** 1.5)] for sizes in (self.rows, self.columns)
        )
        return n, d

    def fitted(self, rows: Rows) -> Rows:
        """`rows` itself if its entries are allowed, and otherwise scaled down and rounded."""
        if self.max_entry is None:
            return rows
        entries = [x for row in rows for x in row]
        step = max(mpq(1), max(map(abs, entries)) / self.max_entry)
        if step == 1 and all(x.denominator == 1 for x in entries):
            return rows
        return [[mpq(round(x / step)) for x in row] for row in rows]


def _span(what: str, least: int | None, most: int | None, low: int, high: int) -> range:
    least = least or min(low, most or low)
    most = most or max(high, least)
    if least > most:
        raise InputError(f"--min-{what} {least} is above --max-{what} {most}")
    return range(least, most + 1)
