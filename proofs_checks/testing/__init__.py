"""Assertions for other people's test suites. `strategies` has matrices for Hypothesis."""

from proofs_checks.testing.assertions import assert_candidate, assert_claims

__all__ = ["assert_candidate", "assert_claims"]
