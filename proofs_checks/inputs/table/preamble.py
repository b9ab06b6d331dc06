"""Where the numbers start, in text whose first lines could not be read as a table."""

import re
from itertools import groupby

from proofs_checks.inputs.table.cells import Kind, is_numeric, kind
from proofs_checks.inputs.table.splitting import find_delimiter, is_comment, split

_JUDGED_CELLS = 50
_BLOCK_LINES = 8


def advice(first_line: int, head: str, place: str) -> str:
    """An addition to an error at `place`, if a preamble in `head` may well have caused it."""
    lines = [(n, line) for n, line in enumerate(head.split("\n"), first_line) if line.strip()]
    lines = [(number, line[:2000]) for number, line in lines if not is_comment(line)]
    if len(lines) < 2:
        return ""
    delimiter = find_delimiter([line for _, line in lines[-max(len(lines) // 4, 2) :]])
    shapes = [_shape(split(line, delimiter)[0]) for _, line in lines]
    runs = [list(run) for _, run in groupby(range(len(lines)), shapes.__getitem__)]
    # The first block of bare numbers, or else the largest; few lines above it may have its shape.
    blocks = (run for run in runs if len(run) >= _BLOCK_LINES and all(shapes[run[0]]))
    start = next(blocks, max(runs, key=lambda run: len(run) ** 2 * sum(shapes[run[0]])))[0]
    shape = shapes[start]
    if 3 * sum(shape) < len(shape) or 4 * shapes[:start].count(shape) >= start:
        return ""
    line = lines[start][0]
    if at := re.match(r"line (\d+)", place):
        caused = int(at[1]) < line
    else:
        caused = any(is_numeric(word) for _, text in lines[:start] for word in text.split())
    hint = f"; the numbers start at line {line}, and --skip-lines {line - 1} reads from there"
    return hint if caused else ""


def _shape(cells: list[str]) -> tuple[bool, ...]:
    """Which cells could belong to a column of numbers."""
    numbers = any(map(is_numeric, cells[:_JUDGED_CELLS]))
    return tuple(numbers and kind(cell) is not Kind.WORD for cell in cells[:_JUDGED_CELLS])
