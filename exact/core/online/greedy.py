"""The coreset's keep rule over a block: the filter first, exact arithmetic where it must."""

from exact.core.block import Block
from exact.core.gram import Gram

_FIRST_WINDOW = 32


def keep_rows(gram: Gram, block: Block) -> list[int]:
    """Add to `gram` each row that is outside its span or scores at least 1; return which."""
    kept: list[int] = []
    for start, run, new in gram.walk(block):
        if new:
            kept += range(start, start + len(run))
            continue
        # Every keep changes the scores, so the suspects are rescored only a few at a time.
        suspects, window = gram.suspects(run), _FIRST_WINDOW
        while len(suspects):
            rows = run[suspects[:window]].dense()
            hit = gram.first_reaching_one(rows)
            if hit is None:
                suspects, window = suspects[window:], 4 * window
            else:
                gram.add_spanned(rows[hit : hit + 1])
                kept.append(start + int(suspects[hit]))
                suspects, window = suspects[hit + 1 :], max(_FIRST_WINDOW, window // 4)
    return kept
