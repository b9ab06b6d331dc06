"""The former place of `Case`."""

from proofs_checks.claims.own.case import Case

__all__ = ["Case"]
