"""Public names that load on first use, so that `--help` and the pytest plugin start at once."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any

from proofs_checks.base.clashes import require_twins


def on_first_use(
    package: str, homes: Mapping[str, str]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`. `homes` gives each name's module inside it."""

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        require_twins()
        return getattr(import_module(f"{package}.{homes[name]}"), name)

    return find, lambda: sorted(homes)


def stand_for(alias: str, package: str) -> None:
    """Called by the module `alias`, so that importing it gives `package` itself."""
    require_twins()
    sys.modules[alias] = import_module(package)
