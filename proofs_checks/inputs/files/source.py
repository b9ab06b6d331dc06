"""A path or standard input, as an unpacked file in which a reader can seek."""

import errno
import hashlib
import os
import shutil
import sys
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from importlib import import_module
from typing import IO, Any, NamedTuple
from zipfile import ZipFile

import numpy as np

from exact.core.block import Array
from proofs_checks.inputs.job import MEGABYTE, Job

ZIP = b"PK\x03\x04"

_PACKERS = {
    b"\x1f\x8b": "gzip",
    b"\xfd7zXZ\0": "lzma",
    **{b"BZh%d1AY&SY" % level: "bz2" for level in range(1, 10)},
}
_PACKED_SUFFIXES = (".gz", ".gzip", ".bz2", ".xz", ".zip")


class Source(NamedTuple):
    """`suffix` is in lower case, and is that of what a packed file holds."""

    file: IO[bytes]
    suffix: str
    copied: bool  # from a pipe, or by unpacking


class StoredArray:
    """An array in a file, which stays open for as long as this object lives."""

    def __init__(
        self,
        job: Job,
        file: IO[bytes],
        offset: int,
        shape: tuple[int, int],
        dtype: np.dtype[Any],
        by_columns: bool = False,
    ) -> None:
        self._job, self._offset, self._shape, self._dtype = job, offset, shape, dtype
        self._by_columns, self._lock = by_columns, threading.Lock()
        self._file: Any = os.fdopen(os.dup(file.fileno()), "rb", buffering=0)
        self._stamp = _stamp(self._file.fileno())
        weakref.finalize(self, self._file.close)

    def rows(self, start: int, stop: int) -> Array:
        (rows, width), height = self._shape, stop - start
        runs = np.empty((width, height) if self._by_columns else (1, height * width), self._dtype)
        with self._lock:
            for position, run in enumerate(runs):
                first = position * rows + start if self._by_columns else start * width
                self._file.seek(self._offset + first * self._dtype.itemsize)
                self._file.readinto(run.view(np.uint8))
            if _stamp(self._file.fileno()) != self._stamp:
                raise self._job.error("the file changed while it was in use")
        return np.ascontiguousarray(runs.T) if self._by_columns else runs.reshape(height, width)


def stamps(path: str | os.PathLike[str]) -> object:
    """What changes when a file does, or one in a folder. None if there is nothing to see."""
    try:
        if os.path.isdir(path):
            parts = [(name, _stamp(os.path.join(path, name))) for name in sorted(os.listdir(path))]
            return hashlib.sha256(ascii(parts).encode()).digest()
        return _stamp(path)
    except (OSError, ValueError):
        return None


def _stamp(file: int | str | os.PathLike[str]) -> tuple[int, int]:
    status = os.stat(file)
    return status.st_size, status.st_mtime_ns


def name_of(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else os.fsdecode(path)


@contextmanager
def opened(job: Job, path: str | os.PathLike[str]) -> Iterator[Source]:
    name = os.fsdecode(path).lower()
    with os_errors(job), ExitStack() as stack:
        stored = _opened(job, path, stack)
        file = stored if path != "-" and stored.seekable() else _copy(stored, stack)
        job.stored_bytes = os.fstat(file.fileno()).st_size
        start = file.read(16)
        if packer := next((_PACKERS[m] for m in _PACKERS if start.startswith(m)), None):
            file.seek(0)
            unpack = partial(import_module(packer).open, file)
            file = stack.enter_context(_unpacked(job, unpack, f"{packer} file"))
        elif start.startswith(ZIP) and (member := _only_member(job, file)):
            file = stack.enter_context(unpacked_member(job, ZipFile(file), member))
            name = member.lower()
        stem, suffix = os.path.splitext(name)
        file.seek(0)
        suffix = os.path.splitext(stem)[1] if suffix in _PACKED_SUFFIXES else suffix
        yield Source(file, suffix, file is not stored)


@contextmanager
def os_errors(job: Job) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        causes = {errno.ENOENT: "no such file", errno.EISDIR: "this is a folder, not a file"}
        causes[errno.ENOSPC] = "no room for a temporary copy; TMPDIR names another folder"
        raise job.error(causes.get(error.errno or 0) or error.strerror or str(error)) from None


def _opened(job: Job, path: str | os.PathLike[str], stack: ExitStack) -> IO[bytes]:
    if "\0" in os.fsdecode(path):
        raise job.error("no such file")
    if path == "-" and sys.stdin is None:
        raise job.error("it is closed")
    return sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))


def _copy(file: IO[bytes], stack: ExitStack) -> IO[bytes]:
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(file, copy, MEGABYTE)
    copy.seek(0)
    return copy


def _only_member(job: Job, file: IO[bytes]) -> str | None:
    """The file in a zip archive, unless the archive is itself a workbook or an .npz."""
    with job.decoding("zip archive"):
        names = [n for n in ZipFile(file).namelist() if not n.endswith("/") and "__MACOSX" not in n]
    if "mimetype" in names or "xl/workbook.bin" in names:
        raise job.error("OpenDocument and .xlsb workbooks are not read; save as .xlsx or CSV")
    if "[Content_Types].xml" in names or all(name.endswith(".npy") for name in names):
        return None
    return job.choose(names, "array")


@contextmanager
def unpacked_member(job: Job, archive: ZipFile, name: str) -> Iterator[IO[bytes]]:
    job.check_unpacked(archive.getinfo(name).file_size)
    with _unpacked(job, lambda: archive.open(name), "zip archive") as file:
        yield file


@contextmanager
def _unpacked(job: Job, unpack: Callable[[], IO[bytes]], what: str) -> Iterator[IO[bytes]]:
    with tempfile.TemporaryFile() as copy:
        for piece in _pieces(job, unpack, what):
            job.check_unpacked(copy.tell() + len(piece))
            copy.write(piece)
        copy.seek(0)
        yield copy


def _pieces(job: Job, unpack: Callable[[], IO[bytes]], what: str) -> Iterator[bytes]:
    with job.decoding(what), unpack() as stream:
        while piece := stream.read(MEGABYTE):
            yield piece
