"""What certificates, baselines and saved sketches share: JSON that names its format and version."""

import json
import os
from typing import Any

from proofs_checks.base.errors import InputError
from proofs_checks.base.files import write_atomically
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.inputs.stored import load_json

PathLike = str | os.PathLike[str]


def write_stored(
    path: PathLike, kind: str, version: int, content: dict[str, Any], indent: int | None = 1
) -> None:
    data = {"format": f"twinbound-{kind}", "version": version} | content
    write_atomically(path, json.dumps(data, indent=indent, allow_nan=False) + "\n")


def read_stored(path: PathLike, kind: str, newest: int, options: ReadOptions) -> dict[str, Any]:
    """The file's data, if it is of this kind and of a version from 1 to `newest`."""
    data = load_json(path, options)
    if not isinstance(data, dict) or data.get("format") != f"twinbound-{kind}":
        raise InputError(f"{path}: this is not a twinbound {kind}")
    version = data.get("version")
    if type(version) is not int or not 1 <= version < 10**9:
        raise InputError(f"{path}: the {kind} has no valid version number")
    if version > newest:
        known = f"this twinbound reads up to version {newest}; upgrade it"
        raise InputError(f"{path}: the {kind} is of the newer version {version}, and {known}")
    return data
