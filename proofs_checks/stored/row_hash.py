"""The hash that binds a certificate, a baseline or a checkpoint to its input's exact values."""

import hashlib

import numpy as np

from exact.core.block import Block
from proofs_checks.inputs.matrix import Matrix


def digest(matrix: Matrix) -> str:
    hashed = hashlib.sha256()
    for block in matrix:
        hashed.update(canonical_text(block))
    return hashed.hexdigest()


def canonical_text(block: Block) -> bytes:
    """The rows as CSV: integers and fractions in lowest terms, and nothing else."""
    block = block.dense().narrowed()
    short = block.values.dtype == np.int64 and block.denominator == 1
    rows = block.values.tolist() if short else block.fractions()
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
