"""The search for divergences, tight cases and counterexamples. docs/hunt.md is its manual."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from proofs_checks.hunt.case import Case
    from proofs_checks.hunt.hunts import divergence, tight, violation
    from proofs_checks.hunt.quantity import ln, log2, real, sqrt
    from proofs_checks.hunt.space import Space

__all__ = ["Case", "Space", "divergence", "ln", "log2", "real", "sqrt", "tight", "violation"]

# Loaded on first use, so that the shrinker can be imported without the claims.
_HOMES = {
    "Case": "case",
    "Space": "space",
    **dict.fromkeys(("divergence", "tight", "violation"), "hunts"),
    **dict.fromkeys(("ln", "log2", "real", "sqrt"), "quantity"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
