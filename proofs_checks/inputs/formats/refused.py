"""Formats that are known and not read. Each is refused by name, with a way forward."""

import re
from typing import IO

from proofs_checks.inputs.job import Job

_HDF5 = b"\x89HDF\r\n\x1a\n"
_HDF5_OFFSETS = (512, 1024, 2048, 4096)  # after a header of another program's own
_AS_HDF5 = "this MATLAB file is HDF5, as in version 7.3, which is not read; save it with -v7"
_AS_MESH = "files are not read; save the mesh as OBJ, OFF or PLY"

_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "old .xls and encrypted workbooks are not read; save as .xlsx or CSV",
    b"\x89HDF": "HDF5 files are not read; save as .npy or Parquet, or in Octave with -v7",
    b"MATLAB 7.3": _AS_HDF5,
    b"Octave-1-": "Octave's binary format is not read; in Octave, save with -v7",
    b"ARROW1\0": "Feather files are not read; save as Parquet",
    b"\x28\xb5\x2f\xfd": "Zstandard is not unpacked; pipe the file through zstd -dc",
    **{b"\x80%c" % protocol: "this is a pickle, which is never loaded" for protocol in range(2, 6)},
}
_OPENINGS = {
    r"\s*+solid\b.*+\n\s*+facet normal": f"STL {_AS_MESH}",
    r"# vtk DataFile": f"VTK {_AS_MESH}",
    r"\s*+\$MeshFormat": f"Gmsh {_AS_MESH}",
    r"(?:\s*+#.*+)*+\s*+MeshVersionFormatted": f"Medit {_AS_MESH}",
}
_CDD = re.compile(
    r"^[ \t]*+begin\s++(\d{1,18}|\*++)[ \t]++\d++[ \t]++(?:integer|rational|real)\b", re.MULTILINE
)
_PCD_FIELDS = re.compile(r"(?:\s*+(?:#|VERSION\b).*+)*+\s*+(?:FIELDS|COLUMNS)[ \t](.*+)")
_PCD_DATA = re.compile(r"^DATA[ \t]++(\w++)", re.MULTILINE)


def check_bytes(job: Job, file: IO[bytes], suffix: str, start: bytes) -> None:
    for signature, cause in _SIGNATURES.items():
        if start.startswith(signature):
            raise job.error(cause)
    if suffix == ".stl":
        raise job.error(f"STL {_AS_MESH}")
    for offset in _HDF5_OFFSETS if start.startswith(b"MATLAB") or suffix == ".mat" else ():
        file.seek(offset)
        if file.read(len(_HDF5)) == _HDF5:
            raise job.error(_AS_HDF5)


def check_text(job: Job, opening: str) -> None:
    """`opening` starts below the lines that --skip-lines leaves out."""

    def flags(header: re.Match[str]) -> str:
        lines = job.options.skip_lines + opening.count("\n", 0, header.end()) + 1
        return f"--skip-lines {lines} --no-header"

    for pattern, cause in _OPENINGS.items():
        if re.match(pattern, opening):
            raise job.error(cause)
    if size := _CDD.search(opening):
        rows = f"--rows :{size[1]}" if size[1].isdigit() else "with --rows that stop before 'end'"
        cause = "this is a polyhedron in cddlib's format, whose rows are not plain points"
        first = "1 for a vertex, 0 for a ray, or the constant of an inequality"
        fix = f"{flags(size)} {rows} reads them, and --drop 0 leaves out the first column"
        raise job.error(f"{cause}; {fix}, which is {first}")
    if (fields := _PCD_FIELDS.match(opening)) and (data := _PCD_DATA.search(opening)):
        cause = "this is a point cloud in the PCD format, which is not read"
        if data[1] != "ascii":
            raise job.error(f"{cause}; convert it to PLY, as pcl_pcd2ply does")
        columns = " --columns 0:3" * (fields[1].split()[:3] == ["x", "y", "z"])
        raise job.error(f"{cause} by its header; {flags(data)}{columns} reads its points")
