"""Runs both twins, compares them, and decides the claims of the paper."""
