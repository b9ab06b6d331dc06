"""The coreset's keep rule on a block. Floats guess, a bound confirms, and ties are solved."""

from collections.abc import Iterable, Iterator

import numpy as np

from exact.core.block import Array, Block
from exact.core.gram import Gram
from exact.core.online.pivots import Run
from exact.core.online.window import leading
from exact.core.whitener import HIGH_RANK, Whitener

_LEAST_WINDOW = 4
# One factorisation takes twice as many rows as the rank, within these limits.
_LEAST_RUN, _MAX_RUN = 64, 512
_GATHERED_ROWS = 256


def may_be_kept(gram: Gram, rows: Block) -> Array:
    """The positions of the rows that are outside the span, or not proved to score under 1."""
    return np.union1d(np.flatnonzero(gram.span.outside(rows)), gram.suspects(rows))


def screened(gram: Gram, blocks: Iterable[Block]) -> Iterator[tuple[Block, Array, int]]:
    """Yield (rows, places, count): of the next `count` rows, only those at `places` may be kept.

    A whitener of high rank costs more than the screening of a block. So the suspects of several
    blocks are gathered, and `gram` stays as it is meanwhile.
    """
    rows: list[Block] = []
    places, count = np.arange(0), 0
    for block in blocks:
        if gram.rank <= HIGH_RANK:
            yield block, np.arange(len(block)), len(block)
            continue
        found = may_be_kept(gram, block)
        rows.append(block[found].dense())
        places, count = np.append(places, count + found), count + len(block)
        if len(places) >= _GATHERED_ROWS or len(rows) >= _GATHERED_ROWS:
            yield Block.stack(rows, gram.columns), places, count
            rows, places, count = [], np.arange(0), 0
    if count:
        yield Block.stack(rows, gram.columns), places, count


def keep_rows(gram: Gram, block: Block) -> list[int]:
    """Add to `gram` each row that is outside its span or scores at least 1; return which."""
    kept = gram.add_new(block)
    if len(kept) == len(block):
        return kept
    suspects = gram.suspects(block)
    suspects = np.setdiff1d(suspects, kept) if kept else suspects
    window = longest_run = min(max(2 * gram.rank, _LEAST_RUN), _MAX_RUN)
    while len(suspects):
        rows = block[suspects[:window]].dense()
        count, hits = _confirmed(gram.filter_for(len(rows)), rows, longest_run)
        if count == 0:
            count, hits = _confirmed(gram.sharp_whitener(), rows, longest_run)
        if count == 0:
            hit = gram.first_reaching_one(rows)
            count, hits = (len(rows), []) if hit is None else (hit + 1, [hit])
        if hits:
            gram.add_spanned(rows[hits])
            kept += suspects[hits].tolist()
        suspects, window = suspects[count:], max(4 * count, _LEAST_WINDOW)
    return sorted(kept)


def _confirmed(whitener: Whitener | None, rows: Block, longest_run: int) -> tuple[int, list[int]]:
    """How many leading rows the filter decides, and those of them that are kept."""
    if whitener is None:
        return 0, []
    whitened = whitener.apply(rows)
    # The rows kept since the block was screened have covered most of the suspects.
    if len(live := np.flatnonzero(whitener.enclose(whitened)[1] >= 1)) == 0:
        return len(rows), []
    added, lower, upper = Run.of(whitener, whitened[live[:longest_run]]).greedy_scores()
    as_guessed = upper < 1
    as_guessed[added] = lower[added] > 1
    # The bounds of a row hold only if every guess before it was right.
    count = leading(as_guessed)
    decided = len(rows) if count == len(live) else int(live[count])
    return decided, live[added[added < count]].tolist()
