"""Small exact matrices as lists of rows: their order by simplicity, and their CSV form."""

import os
from collections.abc import Sequence

from gmpy2 import mpq

from proofs_checks.base.files import write_atomically

Rows = list[list[mpq]]


def complexity(rows: Rows) -> tuple[int, int, int, int, int]:
    """Smaller is simpler: rows, columns, fractions, the entries' sizes, then minus signs."""
    entries = [x for row in rows for x in row]
    return (
        len(rows),
        len(rows[0]),
        sum(x.denominator - 1 for x in entries),
        sum(abs(x.numerator) for x in entries),
        sum(x < 0 for x in entries),
    )


def nearest_float(x: mpq) -> mpq | None:
    """The float64 nearest to x, or None past its range."""
    try:
        return mpq(int(x.numerator) / int(x.denominator))
    except OverflowError:
        return None


def fits_float64(rows: Rows) -> bool:
    """Whether float64 holds every entry exactly."""
    return all(nearest_float(x) == x for row in rows for x in row)


def csv_text(rows: Sequence[Sequence[mpq]]) -> str:
    """Integers and fractions p/q. The header keeps a first row 0, 1, 2 from passing for names."""
    header = [f"column{j}" for j in range(len(rows[0]))]
    lines = [header, *([str(mpq(x)) for x in row] for row in rows)]
    return "".join(",".join(cells) + "\n" for cells in lines)


def write_csv(path: str | os.PathLike[str], rows: Sequence[Sequence[mpq]]) -> None:
    """Write a file that the readers take back to the same values."""
    write_atomically(path, csv_text(rows))
