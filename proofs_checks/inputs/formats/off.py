"""Geomview's OFF meshes: a keyword, the counts, the vertices, and then the faces."""

import re
import sys
from itertools import chain
from typing import IO

from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.table.declared import (
    LEADING_REMARKS,
    NO_COORDINATE,
    below_counts,
    count,
    declared_table,
    exactly,
)
from proofs_checks.inputs.table.records import Record, spaced_records

# Some programs write the first count straight after the keyword.
_KEYWORD = r"(?:ST)?C?N?C?(4?)(n?)OFF(\d*+)"
_COUNTS = rf"{LEADING_REMARKS}(?:\d++{LEADING_REMARKS})??\d++(?:[ \t]++\d++){{1,3}}[ \t]*+"
_HEADER = rf"{_COUNTS}(?:#.*+)?\n{LEADING_REMARKS}(?:[-+−.\d]|\Z)"
# A table may have OFF as a name or a label, so the counts and a number must follow.
_START = re.compile(rf"{LEADING_REMARKS}(?:ST)?[CN4n]{{0,5}}OFF(?:[ \t]++BINARY|{_HEADER})")
_BARE_START = re.compile(rf"{LEADING_REMARKS}(?:\w{{0,7}}OFF|{_HEADER})")
_BY_QHULL = re.compile(r"(\d\d?)\n\d++ \d++ \d++\n(.*\..*)")


def looks_like(opening: str, suffix: str) -> bool:
    if (bare := _BY_QHULL.match(opening)) and len(bare[2].split()) == int(bare[1]):
        return True
    return bool(_START.match(opening) or (suffix == ".off" and _BARE_START.match(opening)))


def decode(job: Job, file: IO[bytes]) -> Decoded:
    lines = spaced_records(job, file)
    if (first := next(lines, None)) is None:
        raise job.error("the file ends before the keyword OFF")
    if "BINARY" in first.cells:
        raise job.error("binary OFF files are not read; save the mesh as text, or as PLY")
    keyword = re.fullmatch(_KEYWORD, first.cells[0])
    # The keyword is optional, and qhull writes the dimension in its place.
    fourth, sized, glued = keyword.groups() if keyword else ("", "n" * (len(first.cells) == 1), "")
    rest = [*glued.split(), *first.cells[bool(keyword) :]]
    header = first._replace(cells=rest) if rest else next(lines, None)
    dimension = 3
    if sized:
        dimension = count(job, header, 0, "the dimension")
        more = header is not None and header.cells[1:]
        header = Record(header.line, more) if header and more else next(lines, None)
    vertices = count(job, header, 0, "the number of vertices")
    faces = count(job, header, 1, "the number of faces")
    assert header is not None
    others = [count(job, header, j, "a count") for j in range(2, len(header.cells))]
    job.check_shape(vertices, (dimension := dimension + bool(fourth)), f"line {header.line}")
    if faces:
        job.note("read the vertices, and left out the faces")
    if fourth:
        job.note("kept the last coordinate, which OFF calls homogeneous, as a column")
    # Few programs write out the edges that they count.
    points = exactly(job, lines, vertices, "vertices", range(faces, faces + sum(others) + 1))
    if (top := next(points, None)) is None:
        raise job.error("the mesh has no vertices")
    width = max(len(top.cells), dimension)
    names = [*"xyz"[: dimension * (dimension <= 3)], *[""] * width][:width]
    stop = vertices + 1 if faces else sys.maxsize
    rows = below_counts(job, [header], chain([top], points), stop, "off")
    return declared_table(job, rows, names, dict.fromkeys(range(dimension, width), NO_COORDINATE))
