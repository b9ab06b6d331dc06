"""The third step of reading: the rows and columns that were asked for, as exact blocks."""

from collections import defaultdict
from collections.abc import Iterator

from exact.core.block import Block
from proofs_checks.inputs.choices import RowChoice, column_titles, named_columns
from proofs_checks.inputs.decoded import Batch, Decoded
from proofs_checks.inputs.job import Job, counted
from proofs_checks.inputs.seeking import numbered


class Selection:
    """`chosen` stands in for --columns and --drop, where another process has applied them."""

    def __init__(self, job: Job, decoded: Decoded, chosen: list[int] | None = None) -> None:
        self._job, self._height, self._rows = job, decoded.height, RowChoice(job)
        self.columns = decoded.keep(chosen or _chosen_columns(job, decoded))
        self.names = [decoded.names[j] for j in self.columns.kept] if decoded.names else []
        self.incomplete = 0

    def first_pass(self) -> Iterator[Block]:
        """The blocks, after which the faults that only the whole table shows are raised."""
        seen = found = 0
        for batch in self._batches(0):
            seen = batch.first + batch.rows
            for block in self._blocks(batch):
                found += len(block)
                yield block
        self.incomplete = self._rows.kept_of(self._height or seen) - found
        self.columns.finish(seen)
        if self.incomplete:
            self._job.note(f"left out {counted(self.incomplete, 'row')} with a missing value")

    def count(self) -> int:
        """The number of rows. It takes a first pass, unless that could find no fault."""
        if self.columns.sound and self._height is not None:
            return self._rows.kept_of(self._height)
        return sum(map(len, self.first_pass()))

    def seek(self, row: int) -> Iterator[tuple[int, Block]]:
        """From selected row `row` on. Once a row is incomplete, only counting finds another."""
        position = None
        for batch in self._batches(0 if self.incomplete else self._rows.stored(row)):
            position = self._rows.below(batch.first) if position is None else position
            for first, block in numbered(self._blocks(batch), position):
                position = first + len(block)
                yield first, block

    def _batches(self, row: int) -> Iterator[Batch]:
        for batch in self.columns.batches(row):
            yield batch
            if batch.first + batch.rows >= self._rows.end:
                return

    def _blocks(self, batch: Batch) -> Iterator[Block]:
        if (wanted := self._rows.mask(batch.first, batch.rows)).any():
            yield from filter(len, batch.exact(wanted))


def _chosen_columns(job: Job, decoded: Decoded) -> list[int]:
    options, width, names = job.options, decoded.width, decoded.names
    kept = list(range(width))
    if options.columns is not None:
        kept = named_columns(job, "--columns", options.columns, width, names, decoded.appended)
    if options.drop is not None:
        dropped = set(named_columns(job, "--drop", options.drop, width, names))
        kept = [column for column in kept if column not in dropped]
    if not kept:
        raise job.error("no columns are left" if width else "the matrix has no columns")
    if left_out := sorted(set(range(width)) - set(kept)):
        job.note(f"left out as asked: {column_titles(left_out, names)}")
    if options.columns is not None:
        return kept
    reasons = defaultdict(list)
    for column in kept:
        reasons[decoded.optional.get(column)].append(column)
    kept = reasons.pop(None, [])
    for reason, columns in reasons.items():
        if reason:
            it = "it" if len(columns) == 1 else "them"
            job.note(f"left out {column_titles(columns, names)}: {reason}; --columns can keep {it}")
    if not kept:
        raise job.error("; ".join(["no columns are left", *job.notes]))
    return kept
