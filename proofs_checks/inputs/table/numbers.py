"""Columns of cells as exact ratios, under one decimal mark for the whole table."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

from proofs_checks.inputs.job import Job, shown
from proofs_checks.inputs.table import cells
from proofs_checks.inputs.table.cells import Kind, Ratio, Stored

MISSING_HINT = "--drop-missing leaves out such rows"

# Whole columns that Python's own exact types read as `cells.parse` would, and sooner.
_INTEGERS = re.compile(r"(?:-?\d{1,80}+\0)*+", re.ASCII)
_DECIMALS = re.compile(r"(?:-?\d{1,40}+(?:\.\d{1,40}+)?+(?:[eE][+-]?\d\d?)?+\0)*+", re.ASCII)


class BadCell(ValueError):
    """The cause, and the cell's position in its column."""

    def __init__(self, cause: str, position: int) -> None:
        super().__init__(cause)
        self.position = position


class Numbers:
    """`mark` stays None until a cell shows it, which may be far into the table."""

    def __init__(self, job: Job, point_is_usual: bool = True) -> None:
        self.mark = job.options.decimal
        self._job = job
        self._point_is_usual = point_is_usual

    def settle(self, batch: Iterable[str]) -> None:
        """Take the mark from the cells that fit only one, since 1,234 and 1.234 fit both."""
        if self.mark is not None:
            return
        proof: Counter[str] = Counter()
        unsure: Counter[str] = Counter()
        for cell in batch:
            if ("." in cell or "," in cell or "．" in cell) and not isinstance(cell, Stored):
                marks = cells.decimal_marks(cell)
                if len(marks) == 1:
                    proof[marks] += 1
                elif marks:
                    unsure["," if "," in cell else "."] += 1
        if proof:
            mark, count = proof.most_common(1)[0]
            # One slip of the finger must not multiply the other cells by a thousand.
            regrouped = unsure["," if mark == "." else "."]
            if regrouped <= (2 if count == 1 else 10 * count):
                self.mark = mark
        elif unsure["."] and not unsure[","] and self._point_is_usual:
            self.mark = "."
        if self.mark == ",":
            self._job.note("took the comma as the decimal mark")

    def column(self, column: Sequence[str], boolean: bool = False) -> list[Ratio | None]:
        """Each cell's value, or None for a missing one whose row is to be dropped."""
        joined = "\0".join(column) + "\0"
        options = self._job.options
        roomy = options.max_digits >= 80 and options.max_exponent >= 99
        if roomy and joined.count("\0") == len(column):
            if _INTEGERS.fullmatch(joined):
                return [(int(cell), 1) for cell in column]
            pointed = self.mark == "." or set(map(type, column)) == {Stored}
            if pointed and _DECIMALS.fullmatch(joined):
                return [Decimal(cell).as_integer_ratio() for cell in column]
        values: list[Ratio | None] = []
        try:
            for cell in column:
                truth = cells.BOOLEANS.get(cell.lower()) if boolean else None
                values.append(truth or self.value(cell))
        except ValueError as error:
            raise BadCell(str(error), len(values)) from None
        return values

    def value(self, cell: str) -> Ratio | None:
        options = self._job.options
        mark = "." if isinstance(cell, Stored) else self.mark or self._any_mark(cell)
        try:
            ratio = cells.parse(cell, mark, options)
        except ValueError:
            if cells.kind(cell) is not Kind.MISSING:
                raise
            if options.drop_missing:
                return None
            what = f"{shown(cell)} marks a missing value" if cell else "the value is missing"
            raise ValueError(f"{what}; {MISSING_HINT}") from None
        other = "," if mark == "." else "."
        suspect = other in cell or " " in cell or "'" in cell or not cell.isascii()
        if suspect and cells.is_grouped(cell, mark):
            self._job.note("took separators between groups of three digits as thousands")
        return ratio

    def _any_mark(self, cell: str) -> str:
        """While the mark is open, a cell is read only if it has one meaning."""
        if "." not in cell and "," not in cell:
            return "."
        marks = cells.decimal_marks(cell)
        if len(marks) == 2:
            cause = f"{shown(cell)} is ambiguous: its mark may set off decimals or thousands"
            raise ValueError(f"{cause}; name the decimal mark with --decimal . or --decimal ,")
        return marks or "."
