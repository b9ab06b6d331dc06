"""What a hunt found."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exact.core.result import short
from proofs_checks.base.safe_text import for_standard_output, printable
from proofs_checks.report.digits import directed
from proofs_checks.report.plain import plain
from proofs_checks.stored.rows import Rows, write_csv

_SHOWN_ROWS = 24
_HEADLINES = {
    "violation": "a counterexample",
    "divergence": "the twins decide differently",
    "crash": "an error",
    "tight": "the highest ratio found",
    "none": "nothing found",
}


@dataclass(frozen=True, repr=False)
class Outcome:
    """`kind` is violation, divergence, crash, tight or none.

    `rows` is the shrunk input, and `detail` what it does. `ratio` is a proved lower bound on value
    over bound: for `rows`, or the highest met if nothing was found. `inputs` counts the distinct
    matrices judged, by what became of them: holds, fails, crashes, undecided or skipped.
    """

    target: str
    kind: str
    rows: Rows | None
    detail: tuple[str, ...]
    ratio: mpq | None
    inputs: Mapping[str, int]

    @property
    def found(self) -> bool:
        """Whether `rows` is a counterexample, a divergence, or an input that raises an error."""
        return self.kind not in ("tight", "none")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `rows` as a CSV file."""
        if self.rows is None:
            raise ValueError(f"the hunt on {self.target} found no matrix to save")
        write_csv(path, self.rows)

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = plain(self)
        return data

    def __repr__(self) -> str:
        counts = ", ".join(f"{status} {count:,}" for status, count in self.inputs.items() if count)
        first = f"{self.target}: {_HEADLINES[self.kind]}"
        if self.ratio is not None and not self.found:
            first += " is" if self.kind == "tight" else ", ratio up to"
            first += f" {directed(self.ratio, math.floor)}"
        lines = [f"{first} (inputs: {counts or 'none'})"]
        if self.rows is not None:
            lines += [f"  {len(self.rows)} × {len(self.rows[0])}:", *_table(self.rows)]
        lines += [f"  {line}" for line in self.detail]
        return for_standard_output("\n".join(map(printable, lines)))


def _table(rows: Rows) -> list[str]:
    cells = [[short(x) for x in row] for row in rows[:_SHOWN_ROWS]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ["    " + "  ".join(map(str.rjust, row, widths)) for row in cells]
    return lines + ["    …"] * (len(rows) > _SHOWN_ROWS)
