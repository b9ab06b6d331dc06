"""A first column of words that says of what kind each row is, as v and f do in a mesh."""

from collections.abc import Sequence

import numpy as np

from exact.core.block import Block
from proofs_checks.inputs.job import Job, shown

_MOST_TAGS = 8
_TELLING_ROWS = 3


class Tags:
    """Watches for a tag whose rows are all indices, beside one whose rows are measurements."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._counts: dict[str, list[int]] = {}  # the rows, and those that could be indices

    def add(self, tags: Sequence[str], block: Block) -> None:
        for tag in set(tags):
            if len(self._counts) <= _MOST_TAGS:
                self._counts.setdefault(tag, [0, 0])
        if len(self._counts) > _MOST_TAGS:
            return
        values = block.values if block.denominator < 2**62 else block.values.astype(object)
        indices = ((values >= 0) & (values % block.denominator == 0)).all(axis=1)
        indices &= (np.diff(np.sort(values)) != 0).all(axis=1)  # no face has a corner twice
        column = np.array(tags, object)
        for tag, counts in self._counts.items():
            counts[0] += int(np.count_nonzero(its := column == tag))
            counts[1] += int(np.count_nonzero(its & indices))

    def check(self, columns: int) -> None:
        counts = self._counts if len(self._counts) <= _MOST_TAGS and columns > 1 else {}
        common = {tag: counts[tag] for tag in sorted(counts) if counts[tag][0] >= _TELLING_ROWS}
        whole = [tag for tag, (rows, indices) in common.items() if indices == rows]
        measured = [tag for tag, (rows, indices) in common.items() if 4 * indices <= rows]
        if "v" in counts and (of_mesh := sorted({"f", "vn", "vt"} & set(counts))):
            measured, whole = ["v"], of_mesh
        if whole and measured:
            tags = f"{shown(measured[0])} and those that start with {shown(whole[0])}"
            cause = f"the rows that start with {tags} may be of different kinds"
            fix = "--rows keeps those of one kind, and --drop 0 takes them all as one table"
            raise self._job.error(f"{cause}, such as points and faces; {fix}")
