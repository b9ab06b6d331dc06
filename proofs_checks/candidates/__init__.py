"""Judges other people's implementations against the theorems, exactly."""
