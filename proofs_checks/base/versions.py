"""The versions that a result depends on."""

import platform
from importlib import metadata

_PACKAGES = ("twinbound", "gmpy2", "python-flint", "numpy", "scipy", "sympy")


def versions() -> dict[str, str]:
    return {name: _version(name) for name in _PACKAGES} | {"python": platform.python_version()}


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "(not installed)"
