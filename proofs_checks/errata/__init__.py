"""Slips in the paper's text, each with a counterexample that runs where one exists."""
