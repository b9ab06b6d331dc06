"""numpy's .npy files, read in blocks on every pass, and its .npz archives."""

import os
import threading
import warnings
from typing import IO, Any
from zipfile import ZipFile

import numpy as np
from numpy.lib import format as npy_format

from exact.core.block import Array
from proofs_checks.inputs.arrays import check_real, matrix_shape, of_scipy, of_slices
from proofs_checks.inputs.frames import of_records, read_frame
from proofs_checks.inputs.job import Job
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.source import Kept, unpacked_member

_LONGEST_HEADER = 2**19


def read(job: Job, file: IO[bytes]) -> Matrix:
    stored_shape, fortran, dtype = _header(job, file)
    rows, width = matrix_shape(job, stored_shape)
    offset, stamp = file.tell(), _stamp(file)
    if (needed := offset + rows * width * dtype.itemsize) != (size := stamp[0]):
        fault = "is cut short" if size < needed else "goes on after its array"
        raise job.error(f"the file {fault}: it has {size:,} bytes, and its header says {needed:,}")
    kept, lock = Kept(file), threading.Lock()

    def fetch(start: int, stop: int) -> Array:
        height = stop - start
        runs = np.empty((width, height) if fortran else (1, height * width), dtype)
        with lock:
            for position, run in enumerate(runs):
                first = position * rows + start if fortran else start * width
                kept.file.seek(offset + first * dtype.itemsize)
                kept.file.readinto(run.view(np.uint8))
            if _stamp(kept.file) != stamp:
                raise job.error("the file changed while it was in use")
        return np.ascontiguousarray(runs.T) if fortran else runs.reshape(height, width)

    if dtype.names and width == 1:
        with job.decoding(".npy file"):  # its text may be no valid Unicode
            return read_frame(job, of_records(rows, dtype, lambda *ends: fetch(*ends)[:, 0]))
    return of_slices(job, (rows, width), dtype, fetch)


def _stamp(file: IO[bytes]) -> tuple[int, int]:
    status = os.fstat(file.fileno())
    return status.st_size, status.st_mtime_ns


def _header(job: Job, file: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    with job.decoding(".npy file"), warnings.catch_warnings(action="ignore"):
        file.seek(0)
        old = npy_format.read_magic(file)[0] == 1
        if not old and int.from_bytes(file.read(4), "little") > _LONGEST_HEADER:
            raise ValueError("its header is too long")
        file.seek(npy_format.MAGIC_LEN)
        reader = npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
        shape, fortran, dtype = reader(file, max_header_size=_LONGEST_HEADER)
    if dtype.hasobject:
        raise job.error("it holds pickled Python objects, which are never loaded; save numbers")
    if not dtype.itemsize or dtype.subdtype:
        raise job.error(f"the entries are of type {dtype}, not numbers")
    if not dtype.names:
        check_real(job, dtype)
    return shape, fortran, dtype


def read_archive(job: Job, file: IO[bytes]) -> Matrix:
    with job.decoding(".npz archive"):
        archive = ZipFile(file)
    names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
    if {"format", "shape", "data"} <= set(names) and job.options.array is None:
        return of_scipy(job, _sparse(job, archive, names))
    with unpacked_member(job, archive, job.choose(names, "array") + ".npy") as member:
        return read(job, member)


def _sparse(job: Job, archive: ZipFile, names: list[str]) -> Any:
    """What scipy.sparse.save_npz writes. Its own loader trusts the sizes and the indices."""
    from scipy import sparse

    job.check_loaded(sum(member.file_size for member in archive.infolist()), "the sparse matrix")
    with job.decoding("sparse .npz archive"):
        parts = {}
        for name in names:
            with archive.open(name + ".npy") as member:
                parts[name] = npy_format.read_array(member, allow_pickle=False)
        form = parts["format"].astype(str).item()
        shape = matrix_shape(job, parts["shape"].tolist())
        job.check_loaded(4 * shape[0], "an index of the rows")
        if form == "coo":
            places = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
            return sparse.coo_array((parts["data"], tuple(places)), shape)
        if form == "dia":
            return sparse.dia_array((parts["data"], parts["offsets"]), shape)
        make = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[form]
        matrix = make((parts["data"], parts["indices"], parts["indptr"]), shape)
        check_compressed(matrix)
        return matrix


def check_compressed(matrix: Any) -> None:
    """scipy's compiled code reads wherever a damaged index points."""
    matrix.check_format(full_check=True)
    if (np.diff(matrix.indptr) < 0).any():
        raise ValueError("its index is out of order")
