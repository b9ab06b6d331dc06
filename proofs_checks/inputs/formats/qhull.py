"""qhull's point files, as rbox writes them: the dimension, the number of points, the points."""

import re
import sys
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile
from typing import IO

from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.table.cells import Kind, kind
from proofs_checks.inputs.table.declared import below_counts, count, declared_table, exactly
from proofs_checks.inputs.table.records import Record, spaced_records

_START = re.compile(r"(?:\s*+(?:#|[^\W\d]).*+)*+\s*+\d++\s")


def looks_like(opening: str, suffix: str) -> bool:
    """Two counts, and then a line that is as wide as the first says, and wider than a count's."""
    if not _START.match(opening):
        return False
    text = opening.split("\n", 50)[:50]
    lines = (Record(0, line.partition("#")[0].split()) for line in text)
    top = [record.cells for record in islice(_numbers(lines), 3)]
    above = 1 if top and len(top[0]) == 2 else 2
    counts = [word for cells in top[:above] for word in cells]
    if len(top) <= above or len(counts) != 2 or not all(map(str.isdigit, counts)):
        return False
    named = re.match(r"\s*+\d++(?:\s++\d++)?[ \t]++\S*rbox\b", opening) is not None
    return named or (counts[0] == str(len(top[above])) and len(top[above]) > len(top[0]))


def decode(job: Job, file: IO[bytes]) -> Decoded:
    lines = spaced_records(job, file)
    header: list[Record] = []
    for record in _numbers(lines):
        header.append(record)
        if len(header) == 2 or len(record.cells) > 1:
            break
    counts = [Record(record.line, [word]) for record in header for word in record.cells]
    dimension = count(job, next(iter(counts), None), 0, "the dimension")
    rows = count(job, next(iter(counts[1:]), None), 0, "the number of points")
    place = f"line {header[-1].line}"
    if len(counts) > 2:
        raise job.error("expected only the dimension and the number of points", place)
    job.check_shape(rows, dimension, place)
    points = exactly(job, _numbers(lines, dimension), rows, "points")
    points = below_counts(job, header, points, sys.maxsize, "qhull")
    return declared_table(job, points, [""] * dimension)


def _numbers(lines: Iterable[Record], dimension: int = 1) -> Iterator[Record]:
    """A word starts a comment, unless it stands where a point needs a coordinate."""
    for record in lines:
        if record.cells and not _is_word(record.cells[0]):
            rest = takewhile(lambda word: not _is_word(word), record.cells[dimension:])
            yield Record(record.line, [*record.cells[:dimension], *rest])


def _is_word(word: str) -> bool:
    return not word.lstrip("+-.")[:1].isdigit() and kind(word) is Kind.WORD
