"""Blocks as plain data, for the `to_state` and `from_state` of streaming objects.

A state is made of dicts with text keys, lists, None, bool, int, float, str and mpq. Saved
sketches hold states, so a state's keys and meanings do not change once they are released.
"""

from typing import Any

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.rows import blocks
from exact.core.semidefinite import is_semidefinite

State = dict[str, Any]


def block_from(rows: list[list[Any]], columns: int) -> Block:
    """The inverse of `Block.fractions`."""
    return Block.stack(blocks(iter(rows), columns), columns)


def gram_from(rows: list[list[Any]], columns: int) -> Gram:
    """A stored Gram matrix. Every proof about it assumes that it is one, so that is checked."""
    matrix = block_from(rows, columns)
    if len(matrix) != columns or not is_semidefinite(matrix):
        raise ValueError("the stored Gram matrix is not symmetric positive semidefinite")
    return Gram.of_matrix(matrix)
