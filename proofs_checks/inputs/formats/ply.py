"""PLY meshes and point clouds, in text or binary. The matrix holds the vertices."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import IO

import numpy as np

from proofs_checks.inputs.arrays.frames import of_frame, of_records
from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.files.source import StoredArray
from proofs_checks.inputs.job import Job, listed, shown
from proofs_checks.inputs.table.declared import NO_COORDINATE, count, declared_table, exactly
from proofs_checks.inputs.table.records import Record, spaced_records

_START = re.compile(r"ply\s++(?:format|comment)\s")
_END = re.compile(rb"(?<=[\r\n])[ \t]*+end_header[ \t]*+(?:\r\n|\r|\n)")
_LONGEST_HEADER = 2**20
_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_TYPES = {"char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4"}
_TYPES |= {"float": "f4", "double": "f8", "float32": "f4", "float64": "f8"}
_TYPES |= {f"{u}int{8 * size}": f"{u or 'i'}{size}" for u in ("", "u") for size in (1, 2, 4, 8)}


@dataclass
class _Element:
    """`types` has numpy's type of each property, and for a list that of its length."""

    name: str
    rows: int
    types: dict[str, str] = field(default_factory=dict)
    has_lists: bool = False

    @property
    def least_bytes(self) -> int:
        return self.rows * sum(int(code[1]) for code in self.types.values())


def looks_like(opening: str, suffix: str) -> bool:
    return _START.match(opening) is not None


def decode(job: Job, file: IO[bytes]) -> Decoded:
    start = file.read(_LONGEST_HEADER)
    lines: Iterator[Record]
    if binary := re.search(rb"[\r\n]format\s+binary", start) and _END.search(start):
        texts = start[: binary.end()].splitlines()
        words = (line.decode(errors="replace").split() for line in texts)
        lines = (Record(number, cells) for number, cells in enumerate(words, 1) if cells)
    else:
        lines = spaced_records(job, file)
    order, elements = _header(job, lines)
    if "vertex" not in (names := [element.name for element in elements]):
        raise job.error("the header declares no element 'vertex'")
    at = names.index("vertex")
    before, vertex, after = elements[:at], elements[at], elements[at + 1 :]
    job.check_shape(vertex.rows, len(vertex.types))
    if any(element.has_lists for element in [vertex, *(before if order else [])]):
        raise job.error("lists in the vertices, or before binary ones, are not read; save as OBJ")
    if others := [element.name for element in before + after if element.rows]:
        job.note(f"read the vertices, and left out the elements {listed(others)}")
    properties = list(vertex.types)
    optional = {
        j: NO_COORDINATE for j, name in enumerate(properties) if name not in ["x", "y", "z"]
    }
    if not order:
        for element in before:
            sum(1 for _ in islice(lines, min(element.rows, job.options.max_entries)))
        following = sum(element.rows for element in after)
        points = exactly(job, lines, vertex.rows, "vertices", range(following, following + 1))
        return declared_table(job, points, properties, optional)
    if not binary or not properties:
        raise job.error("the header is damaged")
    least, size = binary.end() + sum(e.least_bytes for e in elements), file.seek(0, 2)
    if size < least or (size > least + 2 and not any(e.has_lists and e.rows for e in after)):
        raise job.error(f"the file has {size:,} bytes, and its header calls for {least:,}")
    dtype = np.dtype([(name, order + code) for name, code in vertex.types.items()])
    offset = binary.end() + sum(element.least_bytes for element in before)
    stored = StoredArray(job, file, offset, (vertex.rows, 1), dtype)
    frame = of_records(vertex.rows, dtype, lambda *ends: stored.rows(*ends)[:, 0])
    return replace(of_frame(job, frame), optional=optional)


def _header(job: Job, lines: Iterator[Record]) -> tuple[str, list[_Element]]:
    """The byte order, which is empty for text, and the elements."""
    order: str | None = None
    elements: list[_Element] = []
    for record in lines:
        match record.cells:
            case ["end_header"] if order is not None:
                return order, elements
            case ["format", form, _] if form in _ORDERS:
                order = _ORDERS[form]
            case ["element", name, _] if all(name != other.name for other in elements):
                elements.append(_Element(name, count(job, record, 2, "a count")))
                job.check_shape(1, len(elements), f"line {record.line}")
            case ["property", kind, name] | ["property", "list", kind, _, name] if (
                elements and kind in _TYPES and name not in elements[-1].types
            ):
                elements[-1].types[name] = _TYPES[kind]
                elements[-1].has_lists |= record.cells[1] == "list"
                job.check_shape(1, len(elements[-1].types), f"line {record.line}")
            case ["ply"] | ["comment" | "obj_info" | "Created", *_]:
                pass
            case words:
                cause = f"{shown(' '.join(words))} does not belong in a PLY header here"
                raise job.error(cause, f"line {record.line}")
    raise job.error("the file ends before end_header")
