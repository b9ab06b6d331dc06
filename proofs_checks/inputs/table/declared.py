"""Text whose header says what its rows are: what such formats share."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice

from proofs_checks.inputs.choices import RowChoice
from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.job import Job, counted, shown
from proofs_checks.inputs.table.body import decode_table
from proofs_checks.inputs.table.records import Heading, Record, Style

NO_COORDINATE = "no coordinate"
# Blank lines and comments, as they may stand above a header.
LEADING_REMARKS = r"(?:\s*+#.*+)*+\s*+"

_COUNT = re.compile(r"\+?\d{1,30}", re.ASCII)


def declared_table(
    job: Job,
    rows: Iterable[Record],
    names: Sequence[str],
    optional: Mapping[int, str] | None = None,
) -> Decoded:
    """A row for each record and a column for each name, with nothing left to a guess."""
    job.check_shape(1, len(names))
    style = Style(heading=Heading(0, len(names), names), declared=True)
    return replace(decode_table(job, rows, style), optional=optional or {})


def count(job: Job, record: Record | None, position: int, what: str) -> int:
    """The whole number that a header must have at this place."""
    if record is None:
        raise job.error(f"the file ends before {what}")
    word = "".join(record.cells[position : position + 1])
    if not _COUNT.fullmatch(word):
        raise job.error(f"expected {what}, not {shown(word)}", f"line {record.line}")
    return int(word)


def exactly(
    job: Job, lines: Iterator[Record], rows: int, noun: str, rest: range = range(1)
) -> Iterator[Record]:
    """The next `rows` lines. The number of those that follow them must be in `rest`.

    With a wrong count, points would be lost, or faces taken for points.
    """
    found = 0
    for record in islice(lines, rows):
        found += 1
        yield record
    if found < rows:
        raise job.error(f"the file ends after {found:,} of the {rows:,} {noun} that it declares")
    first = next(lines, None)
    if (others := sum(1 for _ in lines) + bool(first)) not in rest:
        cause = f"the {rows:,} {noun} are followed by {counted(others, 'line')}"
        place = f"line {first.line}" if first else ""
        raise job.error(f"{cause}, and the header declares {rest.start:,}", place)


def below_counts(
    job: Job, header: list[Record], points: Iterator[Record], stop: int, form: str
) -> Iterator[Record]:
    """Where --rows steps over a header of numbers, as in any table, those lines count as rows.

    `stop` is the number of rows within which such a choice would have to stay.
    """
    choice = RowChoice(job)
    if job.options.format or choice.stored(0) < len(header) or choice.end > stop:
        return points
    above = counted(len(header), "line")
    job.note(f"--rows counted {above} of the header; with --format {form} it counts only points")
    return chain(header, points)
