"""Streaming objects saved to a file, and continued from it."""

from proofs_checks.stored.sketches.storage import load_sketch, save_sketch

__all__ = ["load_sketch", "save_sketch"]
