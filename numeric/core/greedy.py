"""The coreset's keep rule over a block."""

from typing import Any

import numpy as np

from numeric.core.factor import Factor
from numeric.core.rows import dense

_FIRST_WINDOW = 32


def keep_rows(factor: Factor, block: Any) -> list[int]:
    """Add to `factor` each row that is outside its span or scores at least 1; return which."""
    kept: list[int] = []
    for start, run, new in factor.walk(block):
        if new:
            kept.append(start)
            continue
        # Scores only fall as rows are kept, so a row under 1 now needs no second look.
        suspects, window = np.flatnonzero(~(factor.scores(run) < 1)), _FIRST_WINDOW
        while len(suspects):
            rows = dense(run[suspects[:window]])
            hits = np.flatnonzero(~(factor.scores(rows) < 1))
            if len(hits) == 0:
                suspects, window = suspects[window:], 4 * window
            else:
                factor.add_spanned(rows[hits[:1]])
                kept.append(start + int(suspects[hits[0]]))
                suspects, window = suspects[hits[0] + 1 :], max(_FIRST_WINDOW, window // 4)
    return kept
