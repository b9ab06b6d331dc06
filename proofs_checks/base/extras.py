"""Libraries that come with an extra."""

from importlib import import_module
from typing import Any

from proofs_checks.base.errors import InputError


def require(module: str, extra: str, purpose: str) -> Any:
    """The module, or an error with the command that installs it."""
    try:
        return import_module(module)
    except ImportError:
        command = f"pip install '.[{extra}]'"
        advice = f"Install it with `{command}` in a clone of twinbound."
        raise InputError(f"{purpose} needs the extra '{extra}'. {advice}") from None
