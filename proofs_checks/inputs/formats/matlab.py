"""MATLAB's .mat files, up to version 7.

Versions 5 to 7 are parsed here, since scipy's compiled parser unpacks without a limit, and one
damaged byte can crash it. A file is a run of elements: a type, a size, and that many bytes.
"""

import struct
import warnings
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from exact.core.block import Array
from proofs_checks.inputs.arrays.dense import matrix_shape, of_dense, of_scipy
from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.formats.npy import check_compressed
from proofs_checks.inputs.formats.refused import check_bytes
from proofs_checks.inputs.job import MEGABYTE, Job, counted, shown

_HEADER_BYTES = 128
_NAME_BYTES = 4096  # enough of a variable to hold its class, shape and name

_MATRIX, _COMPRESSED = 14, 15
_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
_TYPES |= {12: "i8", 13: "u8", 16: "u1"}
_SPARSE, _NUMERIC = 5, range(5, 16)
_LOGICAL, _COMPLEX = 0x200, 0x800


@dataclass(frozen=True)
class _Variable:
    offset: int
    size: int
    packed: bool


def decode(job: Job, file: IO[bytes]) -> Decoded:
    header = file.read(_HEADER_BYTES)
    check_bytes(job, file, ".mat", header)  # --format mat skips recognition
    with job.decoding("MATLAB file"):
        order = {b"IM": "<", b"MI": ">"}.get(header[_HEADER_BYTES - 2 :])
        if order is None and 0 not in header[:4]:
            raise ValueError("its header is damaged")
        value = _version_4(job, file) if 0 in header[:4] else _version_5(job, file, order or "")
    return of_scipy(job, value) if hasattr(value, "tocsr") else of_dense(job, value)


def _version_4(job: Job, file: IO[bytes]) -> Any:
    from scipy.io import loadmat, whosmat

    job.check_loaded(file.seek(0, 2), "the file")
    file.seek(0)
    with warnings.catch_warnings(action="error", category=UserWarning):
        shapes = {name: shape for name, shape, kind in whosmat(file) if kind != "char"}
        name = job.choose(list(shapes), "array")
        matrix_shape(job, shapes[name])
        return loadmat(file, variable_names=[name])[name]


def _version_5(job: Job, file: IO[bytes], order: str) -> Any:
    numeric, others = {}, 0
    for variable in _variables(file, order):
        parts = _elements(_content(file, variable, _NAME_BYTES), order)
        if int(next(parts)[0]) & 0xFF in _NUMERIC:
            _, name = next(parts), next(parts).tobytes().decode(errors="replace")
            if name:  # a nameless array holds the objects of MATLAB's own classes
                numeric[name] = variable
        else:
            others += 1
    if others:
        left_out = f"{counted(others, 'variable')} of another class, such as struct, cell or table"
        if not numeric:
            raise job.error(f"there is only {left_out}; save the matrix as a variable of its own")
        job.note(f"left out {left_out}")
    name = job.choose(list(numeric), "array")
    job.note(f"read the array {shown(name)}")
    start = _content(file, numeric[name], _NAME_BYTES)
    (size,) = struct.unpack_from(order + "I", start, 4)
    parts = _elements(start, order)
    flags, shape = int(next(parts)[0]), matrix_shape(job, next(parts).tolist())
    if flags & _COMPLEX:
        raise job.error("the entries are complex, and must be real")
    job.check_unpacked(size)
    job.check_loaded(size, "one variable")
    _, _, _, *data = _elements(_content(file, numeric[name], 8 + size, whole=True), order)
    if flags & 0xFF == _SPARSE:
        return _sparse(shape, flags, *data)
    (values,) = data
    return values.reshape(shape, order="F")


def _sparse(shape: tuple[int, int], flags: int, rows: Array, starts: Array, values: Array) -> Any:
    from scipy.sparse import csc_array

    count = int(starts[-1])
    if flags & _LOGICAL and len(values) < count:  # single bytes, which MATLAB tags as doubles
        values = values.view(np.uint8)
    native = values[:count].astype(values.dtype.newbyteorder("="))
    matrix = csc_array((native, rows[:count].astype(np.int64), starts.astype(np.int64)), shape)
    check_compressed(matrix)
    return matrix


def _variables(file: IO[bytes], order: str) -> Iterator[_Variable]:
    end, offset = file.seek(0, 2), _HEADER_BYTES
    while offset < end:
        file.seek(offset)
        kind, size = struct.unpack(order + "II", file.read(8))
        if kind not in (_MATRIX, _COMPRESSED) or offset + 8 + size > end:
            raise ValueError("it is damaged or cut short")
        packed = kind == _COMPRESSED
        yield _Variable(offset + 8, size, True) if packed else _Variable(offset, 8 + size, False)
        offset += 8 + size


def _content(file: IO[bytes], variable: _Variable, most: int, whole: bool = False) -> bytearray:
    """At most so many bytes of the variable's element. Only a `whole` one has its checksum."""
    file.seek(variable.offset)
    if not variable.packed:
        return bytearray(file.read(min(most, variable.size)))
    unpacker, content = zlib.decompressobj(), bytearray()
    for start in range(0, variable.size, MEGABYTE):
        piece = file.read(min(MEGABYTE, variable.size - start))
        content += unpacker.decompress(piece, most + 1 - len(content))
        if len(content) > most:
            break
    if whole and (len(content) != most or not unpacker.eof):
        raise ValueError("a variable is not of the size that it declares")
    return content


def _elements(content: bytearray, order: str) -> Iterator[Array]:
    """The arrays inside a variable. One of up to four bytes shares a word with its size."""
    offset = 8
    while offset < len(content):
        kind, size = struct.unpack_from(order + "II", content, offset)
        if kind >> 16:
            kind, size, start, offset = kind & 0xFFFF, kind >> 16, offset + 4, offset + 8
        else:
            start, offset = offset + 8, offset + 8 + size + -size % 8
        if kind not in _TYPES or start + size > min(offset, len(content)):
            raise ValueError("a variable is damaged or cut short")
        dtype = np.dtype(order + _TYPES[kind])
        tagged = dtype if size % dtype.itemsize == 0 else np.dtype(np.uint8)
        yield np.frombuffer(content, tagged, size // tagged.itemsize, start)
