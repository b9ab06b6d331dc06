"""The twins have short top-level names, which a user's own file or another package can take."""

from importlib.util import find_spec
from pathlib import Path

from proofs_checks.base.errors import InputError


class NameClash(ImportError, InputError):
    """`import exact` or `import numeric` would not give our package."""


def require_twins() -> None:
    """Looks without importing, since the import would run the other file."""
    for name in ("exact", "numeric"):
        try:
            spec = find_spec(name)
        except ValueError:  # a module that was made by hand has no spec
            spec = None
        place = spec and (spec.origin or next(iter(spec.submodule_search_locations or []), None))
        if place and _is_twin(Path(place)):
            continue
        found = f"finds {place}" if place else "does not find it"
        raise NameClash(
            f"twinbound needs its own package `{name}`, but `import {name}` {found}.\n"
            "If that is a file of yours, rename it. If it is another package of the same name, "
            "install twinbound in a virtual environment without it."
        )


def _is_twin(path: Path) -> bool:
    # pip lets two packages share a folder, and the later one overwrites __init__.py.
    in_our_folder = path.name == "__init__.py" and (path.parent / "core" / "kept.py").is_file()
    return in_our_folder and b"LinfQuadraticForm" in path.read_bytes()
