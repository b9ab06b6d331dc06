"""The coreset's keep rule over a block, with one update of the factor for many kept rows."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from numeric.core.factor import HIGH_RANK, Factor, squared_norms
from numeric.core.rows import Floats, dense

# A repeated row often scores exactly 1, and must not be lost to its last few bits.
_THRESHOLD = 1 - 2.0**-40
_WINDOW_ROWS = 256
# A score is lowered by subtraction only from under this, since it loses that factor in accuracy.
_MAX_SCORE = 2.0**10


def keep_rows(factor: Factor, block: Any) -> list[int]:
    """Add to `factor` each row that is outside its span or scores at least 1; return which."""
    if factor.rank <= HIGH_RANK:
        return _keeps(factor, block, screened=False)
    # Each rise of the rank costs an update, so the rows that are covered already go first.
    places = np.flatnonzero(factor.span.doubtful(block) | _may_reach_one(factor, block))
    return list(places[_keeps(factor, block[places], screened=True)].tolist())


def _may_reach_one(factor: Factor, rows: Any) -> NDArray[np.bool_]:
    """Scores only fall as rows are kept, so a row under 1 now needs no second look."""
    return ~(factor.scores(rows) < _THRESHOLD)


def _keeps(factor: Factor, block: Any, *, screened: bool) -> list[int]:
    kept: list[int] = []
    for start, run, new in factor.walk(block):
        if new:
            kept.append(start)
            continue
        suspects = np.arange(run.shape[0])
        suspects = suspects if screened else suspects[_may_reach_one(factor, run)]
        while len(suspects):
            rows = dense(run[suspects[:_WINDOW_ROWS]])
            taken, decided = _leading_keeps(factor.whiten(rows))
            factor.add_spanned(rows[taken])
            kept += (start + suspects[taken]).tolist()
            suspects = suspects[decided:]
    return kept


def _leading_keeps(whitened: Floats) -> tuple[list[int], int]:
    """The positions that the rule keeps among some leading rows, and the number of those rows.

    This is a Cholesky factorisation of I + YYᵀ that skips each row whose score has fallen under 1.
    """
    scores = squared_norms(whitened)
    live = np.flatnonzero(~(scores < _THRESHOLD))
    if len(huge := live[~(scores[live] <= _MAX_SCORE)]) and huge[0] == live[0]:
        return [int(live[0])], int(live[0]) + 1
    decided = int(huge[0]) if len(huge) else len(whitened)
    live = live[live < decided]
    rows, scores = whitened[live], scores[live]
    kernel, lower = rows @ rows.T, np.empty((len(live), len(live)))
    taken: list[int] = []
    for k, position in enumerate(live.tolist()):
        if scores[k] >= _THRESHOLD:
            earlier = lower[: len(taken), k:]
            column = (kernel[k, k:] - earlier[:, 0] @ earlier) / np.sqrt(1 + scores[k])
            lower[len(taken), k:] = column
            scores[k:] -= column**2
            taken.append(position)
    return taken, decided
