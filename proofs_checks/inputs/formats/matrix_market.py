"""Matrix Market files, in array or coordinate form."""

import re
from collections.abc import Iterator
from typing import IO

import numpy as np

from proofs_checks.inputs.arrays.sparse import Entries
from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.files.text import spaced_lines
from proofs_checks.inputs.job import Job, counted, shown

BANNER = re.compile(r"\s*%%?MatrixMarket", re.IGNORECASE)

_FIELDS = ("real", "double", "integer", "unsigned-integer", "pattern")
# The sign of the mirrored entry. A real Hermitian matrix is symmetric.
_MIRRORS = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
_WHOLE = re.compile(r"\+?\d{1,18}", re.ASCII)

Lines = Iterator[tuple[int, list[str]]]
Places = Iterator[tuple[int, int, str, str]]


def decode(job: Job, file: IO[bytes]) -> Decoded:
    lines = spaced_lines(job, file)
    coordinate, field, mirror = _banner(job, *next(lines, (1, [""])))
    lines = (line for line in lines if not line[1][0].startswith("%"))
    number, size = next(lines, (0, []))
    if len(size) != 2 + coordinate or not all(map(_WHOLE.fullmatch, size)):
        expected = "rows, columns and entries" if coordinate else "rows and columns"
        raise job.error(f"expected the numbers of {expected}", f"line {number}" if number else "")
    height, width, *declared = map(int, size)
    job.check_shape(height, width, f"line {number}")
    if mirror and height != width:
        raise job.error("a symmetric or skew matrix must be square", f"line {number}")
    if coordinate:
        places = _coordinates(job, lines, (height, width, declared[0]), field)
    else:
        places = _by_columns(job, lines, height, width, mirror)
    entries = Entries(job)
    for row, column, text, place in places:
        value = entries.value(text, place)
        if value and field.endswith("integer") and value[0] % value[1]:
            raise job.error(f"{shown(text)} is not an integer, as the first line says", place)
        if value and value[0] and mirror < 0 and row == column:
            raise job.error("a skew-symmetric matrix has zeros on its diagonal", place)
        entries.add(row, column, value, place)
        if mirror and row != column:
            entries.add(column, row, value and (mirror * value[0], value[1]), place)
    if coordinate:
        _check_repeats(job, entries, width, summed=not mirror and field != "pattern")
    return entries.decoded(height, width)


def _banner(job: Job, number: int, words: list[str]) -> tuple[bool, str, int]:
    lowered = [word.lower() for word in words] + ["general"] * (len(words) == 4)
    if "complex" in lowered:
        raise job.error("the entries are complex, and must be real", f"line {number}")
    if len(lowered) == 5 and BANNER.fullmatch(words[0]):
        _, thing, form, field, symmetry = lowered
        known = thing == "matrix" and field in _FIELDS and symmetry in _MIRRORS
        if known and (form == "coordinate" or (form == "array" and field != "pattern")):
            return form == "coordinate", field, _MIRRORS[symmetry]
    expected = "a line such as '%%MatrixMarket matrix coordinate real general'"
    raise job.error(f"expected {expected}, not {' '.join(words)[:80]!r}", f"line {number}")


def _coordinates(job: Job, lines: Lines, size: tuple[int, int, int], field: str) -> Places:
    height, width, declared = size
    if declared > job.options.max_entries:
        raise job.past("max_entries", f"a count of {declared:,} entries")
    fields, found = 2 if field == "pattern" else 3, 0
    for found, (number, words) in enumerate(lines, 1):
        if found > declared:
            raise job.error(f"more entries than the {declared:,} declared", f"line {number}")
        if len(words) != fields:
            raise job.error(f"expected {fields} numbers, not {len(words)}", f"line {number}")
        for position, most in enumerate((height, width)):
            if not _WHOLE.fullmatch(words[position]) or not 1 <= int(words[position]) <= most:
                cause = f"{shown(words[position])} is not an index from 1 to {most}"
                raise job.error(cause, f"line {number}, column {position + 1}")
        text = "1" if field == "pattern" else words[2]
        yield int(words[0]) - 1, int(words[1]) - 1, text, f"line {number}, column 3"
    if found < declared:
        raise job.error(f"the file ends after {found:,} of the {declared:,} entries declared")


def _by_columns(job: Job, lines: Lines, height: int, width: int, mirror: int) -> Places:
    """One value a line: in a file with more, their order would be a guess."""
    for column in range(width):
        for row in range(column + (mirror < 0) if mirror else 0, height):
            number, words = next(lines, (0, []))
            if not words:
                raise job.error(f"the file ends before entry ({row + 1}, {column + 1})")
            if len(words) != 1:
                raise job.error(f"expected one number, not {len(words)}", f"line {number}")
            yield row, column, words[0], f"line {number}, column 1"
    for number, _ in lines:
        raise job.error(f"more entries than a {height} × {width} matrix has", f"line {number}")


def _check_repeats(job: Job, entries: Entries, width: int, summed: bool) -> None:
    places = np.array(entries.rows, np.int64) * width + np.array(entries.columns, np.int64)
    distinct, counts = np.unique(places, return_counts=True)
    if len(repeated := distinct[counts > 1]) and not summed:
        row, column = divmod(int(repeated[0]), width)
        raise job.error(f"entry ({row + 1}, {column + 1}) is given twice, or in both triangles")
    if len(repeated):
        job.note(f"added up the entries given more than once, at {counted(len(repeated), 'place')}")
