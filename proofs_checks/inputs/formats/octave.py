"""Octave's text format, whose comments say what follows them. One dense matrix is read."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import IO

from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.table.declared import count, declared_table, exactly
from proofs_checks.inputs.table.records import Record, spaced_records

_START = re.compile(r"# Created by Octave|# name: \w++\n# type: .*matrix\n# (?:rows|ndims|nnz):")


def looks_like(opening: str, suffix: str) -> bool:
    return _START.match(opening) is not None


def decode(job: Job, file: IO[bytes]) -> Decoded:
    declared: dict[str, Record] = {}

    def values() -> Iterator[Record]:
        for record in spaced_records(job, file, remarks=False):
            if not record.cells[0].startswith("#"):
                yield record
            elif (key := "".join(record.cells[1:2])) in ("type:", "rows:", "columns:", "ndims:"):
                dense = key != "type:" or record.cells[2:] in (["matrix"], ["scalar"])
                if key in declared or key == "ndims:" or not dense:
                    cause = "Octave's text format is read only for one dense matrix; use save -v7"
                    raise job.error(cause, f"line {record.line}")
                declared[key] = record

    lines = values()
    if (first := next(lines, None)) is None:
        raise job.error("there are no rows of numbers")
    rows: Iterator[Record] = chain([first], lines)
    width = len(first.cells)
    if "rows:" in declared:
        height = count(job, declared["rows:"], 2, "the number of rows")
        width = count(job, declared.get("columns:", first), 2, "the number of columns")
        job.check_shape(height, width, f"line {declared['rows:'].line}")
        rows = exactly(job, rows, height, "rows")
    return declared_table(job, rows, [""] * width)
