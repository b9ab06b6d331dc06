"""The search for divergences, tight cases and counterexamples. docs/guides/hunt.md explains it."""

from proofs_checks.claims.own.case import Case
from proofs_checks.claims.own.quantity import ln, log2, real, sqrt
from proofs_checks.hunt.hunts import divergence, tight, violation
from proofs_checks.hunt.space import Space

__all__ = ["Case", "Space", "divergence", "ln", "log2", "real", "sqrt", "tight", "violation"]
