"""Assertions for other people's test suites. `strategies` has matrices for Hypothesis."""

from typing import TYPE_CHECKING

from proofs_checks.base.lazy import on_first_use

if TYPE_CHECKING:
    from proofs_checks.testing.assertions import assert_candidate, assert_claims

__all__ = ["assert_candidate", "assert_claims"]

__getattr__, __dir__ = on_first_use(__name__, dict.fromkeys(__all__, "assertions"))
