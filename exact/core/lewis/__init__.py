"""Proved logarithms, and the search for Lewis weights."""
