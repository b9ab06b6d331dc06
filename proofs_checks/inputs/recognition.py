"""The first step of reading: which format a file has."""

import re
from collections.abc import Callable
from typing import IO, NamedTuple
from zipfile import ZipFile

from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.files.source import ZIP, Source
from proofs_checks.inputs.files.text import opening
from proofs_checks.inputs.formats import (
    arff,
    delimited,
    json_tables,
    libsvm,
    matlab,
    matrix_market,
    npy,
    obj,
    octave,
    off,
    parquet,
    ply,
    qhull,
    refused,
    xlsx,
)
from proofs_checks.inputs.job import Job


class Format(NamedTuple):
    """`options` are those of `_PARTICULAR` that apply. `in_place`: a row can be read alone."""

    decode: Callable[[Job, IO[bytes]], Decoded]
    options: tuple[str, ...] = ()
    in_place: bool = False


# So that none of them is ignored in silence.
_PARTICULAR = ("sheet", "delimiter", "comments", "skip_lines", "saved_values")
_FORMATS = {
    "text": Format(delimited.decode, ("delimiter", "comments", "skip_lines")),
    "npy": Format(npy.decode, in_place=True),
    "npz": Format(npy.decode_archive),
    "mtx": Format(matrix_market.decode),
    "mat": Format(matlab.decode),
    "parquet": Format(parquet.decode, in_place=True),
    "xlsx": Format(xlsx.decode, ("sheet", "comments", "skip_lines", "saved_values")),
    "json": Format(json_tables.decode),
    "jsonl": Format(json_tables.decode_lines, ("skip_lines",)),
    "libsvm": Format(libsvm.decode),
    "arff": Format(arff.decode, ("skip_lines",)),
    "obj": Format(obj.decode, ("skip_lines",)),
    "off": Format(off.decode, ("skip_lines",)),
    "ply": Format(ply.decode, in_place=True),
    "qhull": Format(qhull.decode, ("skip_lines",)),
    "octave": Format(octave.decode, ("skip_lines",)),
}
_SIGNATURES = {b"\x93NUMPY": "npy", b"PAR1\x15": "parquet", b"MATLAB 5": "mat"}
_BINARY_SUFFIXES = {f".{name}": name for name in ("npy", "npz", "parquet", "xlsx")}
_TEXT_SUFFIXES = {f".{name}": name for name in ("mtx", "json", "jsonl", "libsvm")}
_TEXT_SUFFIXES |= {".ndjson": "jsonl", ".svm": "libsvm", ".svmlight": "libsvm", ".mm": "mtx"}
# Text that declares its layout, and so must never be guessed at as a table.
_DECLARING: dict[str, Callable[[str, str], object]] = {
    "arff": arff.looks_like,
    "obj": obj.looks_like,
    "off": off.looks_like,
    "ply": ply.looks_like,
    "qhull": qhull.looks_like,
    "octave": octave.looks_like,
}


def recognise(job: Job, source: Source) -> Format:
    if not (start := source.file.read(16)):
        raise job.error("it is empty")
    name = job.options.format or _binary(job, source, start) or _textual(job, source)
    for option in _PARTICULAR:
        if getattr(job.options, option) and option not in _FORMATS[name].options:
            job.note(f"--{option.replace('_', '-')} has no effect on the {name} format")
    return _FORMATS[name]


def _binary(job: Job, source: Source, start: bytes) -> str | None:
    """By content where it is telling, since names are often wrong and a pipe has none."""
    refused.check_bytes(job, source.file, source.suffix, start)
    for signature, name in _SIGNATURES.items():
        if start.startswith(signature):
            return name
    if re.match(rb"ply\s+(format|comment)\s", start) and not job.options.skip_lines:
        return "ply"
    if start.startswith(ZIP):
        with job.decoding("zip archive"):
            return "xlsx" if "[Content_Types].xml" in ZipFile(source.file).namelist() else "npz"
    if source.suffix == ".mat" and start.count(0) > 8:  # version 4 has no signature
        return "mat"
    return _BINARY_SUFFIXES.get(source.suffix)


def _textual(job: Job, source: Source) -> str:
    text, suffix = opening(job, source.file), source.suffix
    if matrix_market.BANNER.match(text):
        return "mtx"
    if suffix in _TEXT_SUFFIXES:
        return _TEXT_SUFFIXES[suffix]
    if json_tables.START.match(text) and suffix not in (".csv", ".tsv"):
        return "json"
    # A declaration that the user skips says nothing, and neither does the name then.
    skipped = job.options.skip_lines
    rest = "".join(text.split("\n", skipped)[skipped:]) if skipped < len(text) else ""
    for name, looks_like in _DECLARING.items():
        if looks_like(rest, "" if skipped else suffix):
            return name
    refused.check_text(job, rest)
    return "libsvm" if libsvm.looks_like(text) else "text"
