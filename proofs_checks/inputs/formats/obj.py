"""Wavefront OBJ meshes. The matrix holds the vertices, which are the lines that start with v."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import IO

from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.job import Job, listed, shown
from proofs_checks.inputs.table.declared import NO_COORDINATE, declared_table
from proofs_checks.inputs.table.records import Record, spaced_records

_STATEMENTS = re.compile(
    "v[tnpcw]?|[flpgso]|fo|mg|mtllib|usemtl|maplib|usemap|cstype|deg|bmat|step|curv2?|surf|parm"
    "|trim|hole|scrv|sp|end|con|bevel|[cd]_interp|lod|(shadow|trace)_obj|[cs]tech"
)
_VERTEX = re.compile(r"^[ \t]*+v((?:[ \t]++[-+.\d][^\s#]*+)++)[ \t]*+(?:#.*+)?$", re.MULTILINE)
# Stricter than the statements, since a table may have such letters as its labels.
_USUAL_LINE = re.compile(
    r"\s*+(?:#.*|v[tnp]?\s.*|(?:f|l|p)(?:\s++-?[1-9][-\d/]*+)++\s*+(?:[#\\].*)?|s\s++\w++\s*+"
    r"|[og](?!(?:\s++[-+.\d]++){2}).*|(?:mtllib|usemtl)\b.*)?"
)
_NAMED_LINE = re.compile(r"^[ \t]*+(?:v[tn]|f|mtllib|usemtl)[ \t]", re.MULTILINE)


def looks_like(opening: str, suffix: str) -> bool:
    if suffix == ".obj" and re.search(r"^[ \t]*+v\s", opening, re.MULTILINE):
        return True
    if not (vertex := _VERTEX.search(opening)):
        return False
    size = len(vertex[1].split())
    mesh = size == 3 or (size in (4, 6, 7) and _NAMED_LINE.search(opening) is not None)
    return mesh and all(map(_USUAL_LINE.fullmatch, opening.split("\n")[:-1]))


def decode(job: Job, file: IO[bytes]) -> Decoded:
    vertices = _vertices(job, _joined(job, spaced_records(job, file)))
    if (first := next(vertices, None)) is None:
        raise job.error("there is no vertex: no line starts with v")
    # The v counts as column 0, as a label does in any table.
    width = max(len(first.cells), 3)
    names = ["", "x", "y", "z", *[""] * width][:width]
    optional = {0: ""} | dict.fromkeys(range(4, width), NO_COORDINATE)

    def fitted(vertex: Record) -> Record:
        """Only some vertices may have a weight or a colour."""
        if len(vertex.cells) == width or min(len(vertex.cells), width) < 4:
            return vertex
        return Record(vertex.line, (vertex.cells + [""] * width)[:width])

    return declared_table(job, map(fitted, chain([first], vertices)), names, optional)


def _vertices(job: Job, lines: Iterator[Record]) -> Iterator[Record]:
    others: Counter[str] = Counter()
    for record in lines:
        if (word := record.cells[0]) == "v":
            if len(record.cells) > 8:
                raise job.error("a vertex has at most 7 numbers", f"line {record.line}")
            yield record
        elif word in others or _STATEMENTS.fullmatch(word):
            others[word] += 1
        else:
            cause = f"{shown(word)} starts no statement of an OBJ mesh"
            raise job.error(f"{cause}; --format text reads a table", f"line {record.line}")
    if others:
        job.note(f"read the vertices, and left out the lines that start with {listed(others)}")


def _joined(job: Job, lines: Iterator[Record]) -> Iterator[Record]:
    """A backslash at the end of a line continues it."""
    for record in lines:
        while record.cells[-1].endswith("\\") and (more := next(lines, None)):
            record.cells[-1:] = [*record.cells[-1][:-1].split(), *more.cells]
            job.check_loaded(64 * len(record.cells), "one statement", f"line {record.line}")
        yield record
