"""Runs both twins, compares them, and decides the claims of the paper."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from proofs_checks.checking import check
    from proofs_checks.errors import InputError
    from proofs_checks.inputs.examples import example
    from proofs_checks.inputs.options import ReadOptions
    from proofs_checks.parameters import Limits
    from proofs_checks.report.model import Report
    from proofs_checks.report.plane import plot
    from proofs_checks.sketches import load_sketch, save_sketch

__all__ = [
    "InputError",
    "Limits",
    "ReadOptions",
    "Report",
    "check",
    "example",
    "load_sketch",
    "plot",
    "save_sketch",
]

# Loaded on first use, so that the command's help and the pytest plugin start at once.
_HOMES = {
    "InputError": "errors",
    "Limits": "parameters",
    "ReadOptions": "inputs.options",
    "Report": "report.model",
    "check": "checking",
    "example": "inputs.examples",
    "load_sketch": "sketches",
    "plot": "report.plane",
    "save_sketch": "sketches",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
