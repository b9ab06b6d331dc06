"""numpy's .npy files, read in blocks on every pass, and its .npz archives."""

import io
import warnings
from typing import IO, Any
from zipfile import ZipFile

import numpy as np
from numpy.lib import format as npy_format

from proofs_checks.inputs.arrays.dense import check_real, matrix_shape, of_scipy, of_slices
from proofs_checks.inputs.arrays.frames import of_frame, of_records
from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.files.source import StoredArray, unpacked_member
from proofs_checks.inputs.job import Job

_LONGEST_HEADER = 2**19


def decode(job: Job, file: IO[bytes]) -> Decoded:
    stored_shape, fortran, dtype = _header(job, file)
    records = dtype.names and len(stored_shape) == 1
    rows, width = matrix_shape(job, (*stored_shape, 1) if records else stored_shape)
    offset = file.tell()
    if (needed := offset + rows * width * dtype.itemsize) != (size := file.seek(0, 2)):
        fault = "is cut short" if size < needed else "goes on after its array"
        raise job.error(f"the file {fault}: it has {size:,} bytes, and its header says {needed:,}")
    fetch = StoredArray(job, file, offset, (rows, width), dtype, fortran).rows
    if dtype.names and width == 1:
        job.held.enter_context(job.decoding(".npy file"))  # its text may be no valid Unicode
        return of_frame(job, of_records(rows, dtype, lambda *ends: fetch(*ends)[:, 0]))
    return of_slices(job, (rows, width), dtype, fetch)


def _header(job: Job, file: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    with job.decoding(".npy file"), warnings.catch_warnings(action="ignore"):
        file.seek(0)
        version = npy_format.read_magic(file)[0]
        size = int.from_bytes(file.read(2 if version == 1 else 4), "little")
        if size > _LONGEST_HEADER:
            raise ValueError("its header is too long")
        if len(raw := file.read(size)) < size:
            raise ValueError("its header is cut short")
        # numpy has no public reader for version 3, which differs from 2 only in being UTF-8.
        encoding = "utf-8" if version >= 3 else "latin-1"
        text = raw.decode(encoding).encode("ascii", "backslashreplace")
        header = io.BytesIO(len(text).to_bytes(4, "little") + text)
        shape, fortran, dtype = npy_format.read_array_header_2_0(header, max_header_size=len(text))
    if dtype.hasobject:
        raise job.error("it holds pickled Python objects, which are never loaded; save numbers")
    if not dtype.itemsize or dtype.subdtype:
        raise job.error(f"the entries are of type {dtype}, not numbers")
    if not dtype.names:
        check_real(job, dtype)
    return shape, fortran, dtype


def decode_archive(job: Job, file: IO[bytes]) -> Decoded:
    with job.decoding(".npz archive"):
        archive = ZipFile(file)
    names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
    if {"format", "shape", "data"} <= set(names) and job.options.array is None:
        return of_scipy(job, _sparse(job, archive, names))
    member = unpacked_member(job, archive, job.choose(names, "array") + ".npy")
    return decode(job, job.held.enter_context(member))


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
