"""Parquet files."""

from collections.abc import Iterator
from typing import IO, Any

from proofs_checks.inputs.frames import of_arrow, read_frame
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix


def read(job: Job, file: IO[bytes]) -> Matrix:
    from pyarrow.parquet import ParquetFile

    with job.decoding("Parquet file"):
        parquet = ParquetFile(file)
        schema, facts = parquet.schema_arrow, parquet.metadata
        job.check_shape(facts.num_rows, len(schema))
        groups = [facts.row_group(number) for number in range(facts.num_row_groups)]
        if sum(group.num_rows for group in groups) != facts.num_rows:
            raise ValueError("its counts of rows disagree")
        # Runs and dictionaries stay packed in the size that the file declares.
        declared = sum(group.total_byte_size for group in groups)
        chunks = [group.column(j) for group in groups for j in range(group.num_columns)]
        job.check_unpacked(max(declared, 8 * sum(chunk.num_values for chunk in chunks)))
        texts = {chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"}
        shared = [name for name in schema.names if name in texts]
        parquet = ParquetFile(file, read_dictionary=shared, pre_buffer=False, buffer_size=2**16)
        if len(set(schema.names)) < len(schema):
            raise job.error("two columns have the same name")

        def batches(fields: list[int], height: int) -> Iterator[list[Any]]:
            names, rows = [schema.names[field] for field in fields], 0
            for batch in parquet.iter_batches(height, columns=names, use_threads=False):
                rows += len(batch)
                yield [batch.column(name) for name in names]
            if rows != facts.num_rows:
                raise ValueError(f"it has {rows:,} of the {facts.num_rows:,} rows declared")

        return read_frame(job, of_arrow(job, schema, facts.num_rows, batches))
