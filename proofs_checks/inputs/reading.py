"""A file, standard input or a Python object, as a `Matrix`."""

import os
from collections.abc import Callable
from typing import IO
from zipfile import ZipFile

from proofs_checks.inputs.decoding import opening
from proofs_checks.inputs.formats import (
    delimited,
    json_tables,
    libsvm,
    matlab,
    matrix_market,
    npy,
    parquet,
    xlsx,
)
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.objects import of_object, selected
from proofs_checks.inputs.options import DEFAULTS, ReadOptions
from proofs_checks.inputs.source import ZIP, name_of, opened

_READERS: dict[str, Callable[[Job, IO[bytes]], Matrix]] = {
    "text": delimited.read,
    "npy": npy.read,
    "npz": npy.read_archive,
    "mtx": matrix_market.read,
    "mat": matlab.read,
    "parquet": parquet.read,
    "xlsx": xlsx.read,
    "json": json_tables.read,
    "jsonl": json_tables.read_lines,
    "libsvm": libsvm.read,
}
_SIGNATURES = {
    b"\x93NUMPY": "npy",
    b"PAR1\x15": "parquet",
    b"MATLAB 5": "mat",
    b"MATLAB 7.3": "mat",
}
_REFUSED = {
    b"\xd0\xcf\x11\xe0": "old .xls and encrypted workbooks are not read; save as .xlsx or CSV",
    b"\x89HDF": "HDF5 files are not read; save as .npy or Parquet",
    b"ARROW1\0": "Feather files are not read; save as Parquet",
    b"\x28\xb5\x2f\xfd": "Zstandard is not unpacked; pipe the file through zstd -dc",
    **{b"\x80%c" % protocol: "this is a pickle, which is never loaded" for protocol in range(2, 6)},
}
_SUFFIXES = {f".{name}": name for name in _READERS if name not in ("text", "mat")}
_SUFFIXES |= {".ndjson": "jsonl", ".svm": "libsvm", ".svmlight": "libsvm", ".mm": "mtx"}
# The formats to which an option applies, so that none is ignored in silence.
_ONLY_FOR = {
    "sheet": ("xlsx",),
    "delimiter": ("text",),
    "comments": ("text", "xlsx"),
    "skip_lines": ("text", "xlsx", "jsonl"),
}


def read(path: str | os.PathLike[str], options: ReadOptions = DEFAULTS) -> Matrix:
    """The matrix in a file. The path "-" is standard input."""
    job = Job(name_of(path), options)
    with opened(job, path) as (file, suffix):
        if not (start := file.read(16)):
            raise job.error("it is empty")
        form = options.format or _format(job, file, start, suffix)
        for option, forms in _ONLY_FOR.items():
            if getattr(options, option) and form not in forms:
                job.note(f"--{option.replace('_', '-')} has no effect on the {form} format")
        file.seek(0)
        return _READERS[form](job, file)


def from_python(A: object, options: ReadOptions = DEFAULTS, name: str = "matrix") -> Matrix:
    """A path, or anything that the twins take. An array is not copied, so it must not change."""
    if isinstance(A, str | os.PathLike):
        return read(A, options)
    if isinstance(A, Matrix):
        return select(A, options)
    return of_object(Job(name, options), A)


def select(matrix: Matrix, options: ReadOptions) -> Matrix:
    """The options that choose rows, columns and numbers, applied to a matrix at hand."""
    return selected(Job(matrix.name, options, list(matrix.notes)), matrix)


def _format(job: Job, file: IO[bytes], start: bytes, suffix: str) -> str:
    """By content where it is telling, since names are often wrong and a pipe has none."""
    for signature, cause in _REFUSED.items():
        if start.startswith(signature):
            raise job.error(cause)
    for signature, form in _SIGNATURES.items():
        if start.startswith(signature):
            return form
    if start.startswith(ZIP):
        with job.decoding("zip archive"):
            return "xlsx" if "[Content_Types].xml" in ZipFile(file).namelist() else "npz"
    if suffix == ".mat" and start.count(0) > 8:  # version 4 has no signature
        return "mat"
    if _SUFFIXES.get(suffix) in ("npy", "npz", "parquet", "xlsx"):
        return _SUFFIXES[suffix]
    text = opening(job, file)
    if matrix_market.BANNER.match(text):
        return "mtx"
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    if json_tables.START.match(text) and suffix not in (".csv", ".tsv"):
        return "json"
    return "libsvm" if libsvm.looks_like(text) else "text"
