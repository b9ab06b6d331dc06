"""A file, standard input or a Python object, as a `Matrix`.

Every input takes four steps, each once: `recognition` names its format, one of `formats` decodes
it, `selection` takes the rows and columns that were asked for, and `assembly` makes the matrix.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial

from exact.core.block import Block
from proofs_checks.inputs.assembly import assemble
from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.files.source import name_of, opened, stamps
from proofs_checks.inputs.formats import objects, parquet
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.options import DEFAULTS, ReadOptions
from proofs_checks.inputs.recognition import recognise
from proofs_checks.inputs.selection import Selection

# Decodes a source again, in any process.
Origin = Callable[[Job], AbstractContextManager[Decoded]]


def read(path: str | os.PathLike[str], options: ReadOptions = DEFAULTS) -> Matrix:
    """The matrix in a file, or in a folder of Parquet parts. The path "-" is standard input."""
    job, before = Job(name_of(path), options), stamps(path)
    with _decoded(job, path) as (decoded, in_place):
        origin = partial(_file_again, os.path.abspath(path), before) if in_place else None
        return _matrix(job, decoded, origin)


def from_python(A: object, options: ReadOptions = DEFAULTS) -> Matrix:
    """Anything that the twins take. An array is not copied, so it must not change."""
    if isinstance(A, Matrix):
        return select(A, options)
    job = Job("matrix", options)
    return _matrix(job, objects.decode(job, A), None)


def select(matrix: Matrix, options: ReadOptions) -> Matrix:
    """The options that choose rows, columns and numbers, applied to a matrix at hand."""
    choices = {options.columns, options.drop, options.rows, options.numbers}
    if choices == {None} and not options.transpose and matrix.columns <= options.max_columns:
        return matrix
    job, portable = Job(matrix.name, options, list(matrix.notes)), matrix.portion(0, matrix.rows)
    origin = None if portable is None else partial(_matrix_again, portable)
    return _matrix(job, objects.decode(job, matrix), origin)


@contextmanager
def _decoded(job: Job, path: str | os.PathLike[str]) -> Iterator[tuple[Decoded, bool]]:
    """The table, and whether it is read where it lies, with no copy and never loaded whole."""
    if path != "-" and os.path.isdir(path):
        with job.held:
            yield parquet.decode_folder(job, os.fsdecode(path)), True
        return
    with opened(job, path) as source, job.held:
        form = recognise(job, source)
        source.file.seek(0)
        yield form.decode(job, source.file), form.in_place and not source.copied


def _matrix(job: Job, decoded: Decoded, origin: Origin | None) -> Matrix:
    selection = Selection(job, decoded)
    kept = list(selection.columns.kept)
    return assemble(job, selection, origin and partial(_seek, origin, job.name, job.options, kept))


def _seek(
    origin: Origin, name: str, options: ReadOptions, kept: list[int], row: int
) -> Iterator[tuple[int, Block]]:
    with origin(job := Job(name, options)) as decoded:
        yield from Selection(job, decoded, kept).seek(row)


@contextmanager
def _file_again(path: str, before: object, job: Job) -> Iterator[Decoded]:
    with _decoded(job, path) as (decoded, _):
        if stamps(path) != before:
            raise job.error("the file changed while it was in use")
        yield decoded


def _matrix_again(matrix: Matrix, job: Job) -> AbstractContextManager[Decoded]:
    return nullcontext(objects.decode(job, matrix))
