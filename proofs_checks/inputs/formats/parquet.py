"""Parquet files, and folders whose files are the parts of one table."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from io import FileIO
from itertools import accumulate
from typing import IO, Any

from proofs_checks.inputs.arrays.frames import Frame, of_arrow, of_frame, stacked
from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.files.source import os_errors
from proofs_checks.inputs.job import Job, counted, listed, shown

_SUFFIXES = (".parquet", ".parq", ".pq")
_LOGS = ("_delta_log", ".hoodie")


def decode(job: Job, file: IO[bytes]) -> Decoded:
    job.held.enter_context(job.decoding("Parquet file"))  # its text may be no valid Unicode
    return of_frame(job, _frame(job, lambda: nullcontext(file), 0)[0])


def decode_folder(job: Job, folder: str) -> Decoded:
    job.held.enter_context(os_errors(job))
    names = _parts(job, folder)
    paths = [os.path.join(folder, name) for name in names]
    job.stored_bytes = sum(map(os.path.getsize, paths))
    frames: list[Frame] = []
    unpacked = 0
    for name, path in zip(names, paths, strict=True):
        part = replace(job, name=os.path.join(job.name, name))
        frame, unpacked = _frame(part, partial(FileIO, path), unpacked)
        if frames and (odd := set(frame.names) ^ set(frames[0].names)):
            cause = f"it and {shown(names[0])} do not share the columns {listed(sorted(odd))}"
            raise part.error(f"{cause}, so they are no parts of one table")
        frames.append(frame)
    job.note(f"read {counted(len(names), 'part')} in this order: {listed(names, 3)}")
    job.held.enter_context(job.decoding("Parquet file"))
    return of_frame(job, stacked(frames))


def _parts(job: Job, folder: str) -> list[str]:
    """In the order of their names, in which part-2 precedes part-10."""
    entries = os.listdir(folder)
    # Writers start the names of their markers and checksums with _ or a dot.
    names = sorted((name for name in entries if name[0] not in "_."), key=_natural)
    inner = [name for name in names if os.path.isdir(os.path.join(folder, name))]
    parts = [name for name in names if name not in inner and _is_parquet(folder, name)]
    if not parts and not any("=" in name for name in inner):
        raise job.error("this is a folder, not a file, and it holds no Parquet files")
    if inner := inner + [name for name in _LOGS if name in entries]:
        cause = f"with the folder {shown(inner[0])} in it, its files alone are not the table"
        raise job.error(f"{cause}; read it with the program that wrote it, and save one file")
    if others := sorted(set(names) - set(parts)):
        job.note(f"left out what is not Parquet: {listed(others)}")
    return parts


def _natural(name: str) -> tuple[list[Any], str]:
    pieces = re.split(r"([0-9]+)", name)
    return [int(piece) if at % 2 else piece for at, piece in enumerate(pieces)], name


def _is_parquet(folder: str, name: str) -> bool:
    if not os.path.isfile(path := os.path.join(folder, name)) or name.lower().endswith(_SUFFIXES):
        return name.lower().endswith(_SUFFIXES)
    with open(path, "rb") as file:
        return file.read(4) == b"PAR1"


def _frame(
    job: Job, opened: Callable[[], AbstractContextManager[IO[bytes]]], unpacked: int
) -> tuple[Frame, int]:
    """One file, and the unpacked size of the parts so far. Only one part is open at a time."""
    from pyarrow.parquet import ParquetFile

    def batches(fields: list[int], height: int, row: int) -> Iterator[tuple[int, list[Any]]]:
        names = [schema.names[field] for field in fields]
        later = [number for number, end in enumerate(starts[1:]) if end > row]
        first = starts[later[0]] if later else starts[-1]
        with job.decoding("Parquet file"), opened() as file:
            parquet = ParquetFile(file, read_dictionary=shared, pre_buffer=False, buffer_size=2**16)
            for batch in parquet.iter_batches(height, later, names, False) if later else ():
                if first + len(batch) > row:
                    yield first, [batch.column(name) for name in names]
                first += len(batch)
            if first != starts[-1]:
                raise ValueError(f"it has {first:,} of the {starts[-1]:,} rows declared")

    with job.decoding("Parquet file"), opened() as file:
        parquet = ParquetFile(file)
        schema, facts = parquet.schema_arrow, parquet.metadata
        job.check_shape(facts.num_rows, len(schema))
        groups = [facts.row_group(number) for number in range(facts.num_row_groups)]
        starts = [0, *accumulate(group.num_rows for group in groups)]
        if starts[-1] != facts.num_rows:
            raise ValueError("its counts of rows disagree")
        # Runs and dictionaries stay packed in the size that the file declares.
        declared = sum(group.total_byte_size for group in groups)
        chunks = [group.column(j) for group in groups for j in range(group.num_columns)]
        unpacked += max(declared, 8 * sum(chunk.num_values for chunk in chunks))
        job.check_unpacked(unpacked)
        texts = {chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"}
        shared = [name for name in schema.names if name in texts]
        if len(set(schema.names)) < len(schema):
            raise job.error("two columns have the same name")
        return of_arrow(job, schema, facts.num_rows, batches), unpacked
