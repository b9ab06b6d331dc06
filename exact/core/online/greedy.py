"""The coreset's keep rule over a block: floats guess, a bound confirms, and exact solves decide
what is left."""

import numpy as np

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.online.pivots import Run
from exact.core.online.window import leading

_LEAST_WINDOW, _FIRST_WINDOW, _MAX_WINDOW = 4, 32, 512


def keep_rows(gram: Gram, block: Block) -> list[int]:
    """Add to `gram` each row that is outside its span or scores at least 1; return which."""
    kept = gram.add_new(block)
    if len(kept) == len(block):
        return kept
    suspects = gram.suspects(block)
    suspects = np.setdiff1d(suspects, kept) if kept else suspects
    window = max(_FIRST_WINDOW, min(2 * gram.rank, _MAX_WINDOW))
    while len(suspects):
        rows = block[suspects[:window]].dense()
        count, hits = _confirmed(gram, rows)
        if count == 0:
            hit = gram.first_reaching_one(rows)
            count, hits = (len(rows), []) if hit is None else (hit + 1, [hit])
        if hits:
            gram.add_spanned(rows[hits])
            kept += suspects[hits].tolist()
        suspects, window = suspects[count:], min(max(4 * count, _LEAST_WINDOW), _MAX_WINDOW)
    return sorted(kept)


def _confirmed(gram: Gram, rows: Block) -> tuple[int, list[int]]:
    """How many leading rows the filter decides, and those of them that are kept."""
    if (whitener := gram.filter_for(len(rows))) is None:
        return 0, []
    added, lower, upper = Run.of(whitener, whitener.apply(rows)).greedy_scores()
    as_guessed = upper < 1
    as_guessed[added] = lower[added] > 1
    # The bounds of a row hold only if every guess before it was right.
    count = leading(as_guessed)
    return count, added[added < count].tolist()
