"""Runs both twins, compares them, and decides the claims of the paper."""

from typing import TYPE_CHECKING

from proofs_checks.base.lazy import on_first_use

if TYPE_CHECKING:
    from proofs_checks.base.errors import InputError
    from proofs_checks.base.parameters import Limits
    from proofs_checks.checking.check import check
    from proofs_checks.inputs.examples import example
    from proofs_checks.inputs.options import ReadOptions
    from proofs_checks.report.model import Report
    from proofs_checks.report.plane import plot
    from proofs_checks.stored.sketches import load_sketch, save_sketch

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

_HOMES = {
    "InputError": "base.errors",
    "Limits": "base.parameters",
    "ReadOptions": "inputs.options",
    "Report": "report.model",
    "check": "checking.check",
    "example": "inputs.examples",
    "load_sketch": "stored.sketches",
    "plot": "report.plane",
    "save_sketch": "stored.sketches",
}
__getattr__, __dir__ = on_first_use(__name__, _HOMES)
