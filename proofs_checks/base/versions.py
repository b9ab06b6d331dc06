"""The versions that a result depends on."""

import hashlib
import platform
from functools import cache
from importlib import metadata
from pathlib import Path

_PACKAGES = ("twinbound", "gmpy2", "python-flint", "numpy", "scipy", "sympy")


def versions() -> dict[str, str]:
    return {name: _version(name) for name in _PACKAGES} | {"python": platform.python_version()}


@cache
def release() -> tuple[str, str]:
    """Our version, and a hash of our code, which tells two checkouts of one version apart."""
    root, hashed = Path(__file__).parents[2], hashlib.sha256()
    for package in ("exact", "numeric", "proofs_checks"):
        for name in sorted(path.as_posix() for path in (root / package).rglob("*.py")):
            if "/." not in name.removeprefix(root.as_posix()):  # an editor's copy
                hashed.update(Path(name).read_bytes().replace(b"\r\n", b"\n"))
    return _version("twinbound"), hashed.hexdigest()[:12]


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "(not installed)"
