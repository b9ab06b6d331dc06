"""The search for divergences, tight cases and counterexamples. docs/guides/hunt.md explains it."""

from typing import TYPE_CHECKING

from proofs_checks.base.lazy import on_first_use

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
__getattr__, __dir__ = on_first_use(__name__, _HOMES)
