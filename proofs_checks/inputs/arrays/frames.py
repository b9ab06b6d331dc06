"""Tables whose columns have types and names: data frames, Arrow tables and record arrays."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array
from proofs_checks.inputs.arrays.dense import checked_blocks, describe, is_missing, shortest_decimal
from proofs_checks.inputs.choices import column_title
from proofs_checks.inputs.decoded import (
    Batch,
    Columns,
    Decoded,
    array_place,
    batch_ends,
    batch_rows,
)
from proofs_checks.inputs.job import Job, listed
from proofs_checks.inputs.table.cells import Census, Kind, column_kind
from proofs_checks.inputs.table.numbers import BadCell, Numbers
from proofs_checks.inputs.table.records import is_unnamed, row_names

_DATES = (datetime.date, datetime.time, datetime.timedelta, np.datetime64, np.timedelta64)
_PERIODS = ("Period", "Interval", "UUID", "MonthDayNano")

Batches = Iterator[tuple[int, list[Any]]]


@dataclass(frozen=True)
class Frame:
    """`kinds` are numpy's.

    `batches(columns, row)` starts with the batch that holds that row. Of each, it gives the index
    of the first row, and an array for each of the columns.
    """

    rows: int
    names: Sequence[str]
    kinds: Sequence[str]
    batches: Callable[[list[int], int], Batches]


def of_frame(job: Job, frame: Frame) -> Decoded:
    job.check_shape(frame.rows, len(frame.names))
    keep = partial(_columns, job, frame)
    return Decoded(frame.rows, len(frame.names), keep, frame.names, row_names(frame.names))


def stacked(frames: Sequence[Frame]) -> Frame:
    """Frames with the same names, in any order, one under another."""
    names = frames[0].names
    places = [{name: at for at, name in enumerate(frame.names)} for frame in frames]
    parts = list(zip(frames, places, strict=True))

    def kind(name: str) -> str:
        kinds = {frame.kinds[place[name]] for frame, place in parts}
        return min(kinds) if len(kinds) == 1 or kinds == {"f", "i"} else "O"

    def batches(columns: list[int], row: int) -> Batches:
        above = 0
        for frame, place in parts:
            if above + frame.rows > row:
                own = [place[names[column]] for column in columns]
                for first, arrays in frame.batches(own, max(row - above, 0)):
                    yield above + first, arrays
            above += frame.rows

    return Frame(sum(frame.rows for frame in frames), names, list(map(kind, names)), batches)


def _columns(job: Job, frame: Frame, chosen: list[int]) -> Columns:
    labels = _labels(frame, chosen)
    kept = [column for column in chosen if column not in labels]
    for column, census in labels.items():
        title = column_title(column, frame.names)
        if job.options.columns is not None or not kept:
            raise job.error(f"{title} holds labels or dates, not numbers")
        job.note(census.note(title))
    for column in kept:
        if frame.kinds[column] == "c":
            title = column_title(column, frame.names)
            raise job.error(f"{title} is complex, and entries must be real")
    if kept[0] == 0 and frame.names[0] and is_unnamed(frame.names[0]):
        job.note(f"kept {column_title(0, frame.names)}; if it is an old index, pass --drop 0")
    numbers = Numbers(job)

    def batches(row: int) -> Iterator[Batch]:
        for first, columns in frame.batches(kept, row):
            for position, column in enumerate(kept):
                try:
                    columns[position] = _parsed(numbers, columns[position])
                except BadCell as fault:
                    place = array_place(first + fault.position, column, frame.names)
                    raise job.error(str(fault), place) from None
            table = _side_by_side(job, columns)
            exact = partial(checked_blocks, job, first, table, kept, frame.names)
            yield Batch(first, len(table), exact)

    kinds = {frame.kinds[column] for column in kept}
    # What a text means depends on the decimal mark, which earlier rows may have settled.
    return Columns(kept, describe(job, kinds), batches, seeks=kinds <= set("biuf"))


def _labels(frame: Frame, chosen: list[int]) -> dict[int, Census]:
    """Columns of objects are judged by what they hold, since one typo makes numbers text."""
    censuses = {column: Census() for column in chosen}
    mixed = [column for column in chosen if frame.kinds[column] in "OSUT"]
    for _, columns in frame.batches(mixed, 0) if mixed else ():
        for column, values in zip(mixed, columns, strict=True):
            cells = list(map(_text, values))
            censuses[column].add(cell for cell in cells if isinstance(cell, str))
            for cell in cells:
                if not isinstance(cell, str):
                    censuses[column].count(_object_kind(cell))
    return {j: census for j, census in censuses.items() if frame.kinds[j] in "Mm" or census.labels}


def _text(value: Any) -> Any:
    value = value.decode(errors="replace") if isinstance(value, bytes) else value
    return value.strip() if isinstance(value, str) else value


def _object_kind(value: Any) -> Kind:
    if is_missing(value):
        return Kind.MISSING
    dated = isinstance(value, _DATES) or type(value).__name__ in _PERIODS
    return Kind.WORD if dated else Kind.NUMBER


def _parsed(numbers: Numbers, column: Array) -> Array:
    """The column with its text read as numbers."""
    if column.dtype.kind not in "OSUT":
        return column
    values = np.fromiter(map(_text, column), object, len(column))
    places = [row for row, value in enumerate(values) if isinstance(value, str)]
    cells = values[places].tolist()
    numbers.settle(cells)
    try:
        ratios = numbers.column(cells, column_kind(cells) is Kind.BOOLEAN)
    except BadCell as fault:
        raise BadCell(str(fault), places[fault.position]) from None
    for row, ratio in zip(places, ratios, strict=True):
        values[row] = ratio and mpq(*ratio)
    return values


def _side_by_side(job: Job, columns: list[Array]) -> Array:
    """One array, in a type that rounds nothing."""
    types = {column.dtype for column in columns}
    decimal = job.options.numbers == "decimal"
    if len(types) == 1:
        return np.column_stack(columns)
    if all(np.can_cast(dtype, np.int64) for dtype in types):
        return np.column_stack(columns).astype(np.int64)
    if not decimal and all(map(_fits_a_float, columns)):
        return np.column_stack([column.astype(np.float64) for column in columns])
    table = np.empty((len(columns[0]), len(columns)), object)
    for position, column in enumerate(columns):
        narrow = decimal and column.dtype.kind == "f"
        table[:, position] = (
            np.fromiter(map(shortest_decimal, column), object) if narrow else column
        )
    return table


def _fits_a_float(column: Array) -> bool:
    if column.dtype.kind in "biu":
        return max(int(column.max(initial=0)), -int(column.min(initial=0))) <= 2**53
    return column.dtype.kind == "f" and column.dtype.itemsize <= 8


def of_records(rows: int, dtype: np.dtype[Any], fetch: Callable[[int, int], Array]) -> Frame:
    names = list(dtype.names or ())

    def batches(columns: list[int], row: int) -> Batches:
        for start, stop in batch_ends(row, rows, len(names)):
            records = fetch(start, stop)
            yield start, [_flat(records[names[column]]) for column in columns]

    kinds = ["O" if dtype[name].kind == "V" else dtype[name].kind for name in names]
    return Frame(rows, names, kinds, batches)


def _flat(field: Array) -> Array:
    """A field that nests, or has masked entries, becomes objects, which are checked one by one."""
    if field.ndim == 1 and field.dtype.kind != "V" and not np.ma.is_masked(field):
        return np.asarray(field)
    return np.fromiter(field.tolist(), object, len(field))


def of_pandas(job: Job, table: Any) -> Frame:
    if any(name is not None for name in table.index.names):
        job.note(f"left out the index: {listed(map(str, table.index.names))}")
    series = [table.iloc[:, column] for column in range(table.shape[1])]

    def batches(columns: list[int], row: int) -> Batches:
        for start, stop in batch_ends(row, len(table), len(series)):
            yield start, [_pandas_values(series[column].iloc[start:stop]) for column in columns]

    kinds = [column.dtype.kind for column in series]
    return Frame(len(table), list(map(str, table.columns)), kinds, batches)


def _pandas_values(series: Any) -> Array:
    # With a gap in it, a column of nullable integers would come out as floats.
    native = isinstance(series.dtype, np.dtype) or series.dtype.kind == "f"
    whole = series.dtype.kind in "biu" and not series.hasnans
    return np.asarray((series if native or whole else series.astype(object)).to_numpy())


def of_arrow(
    job: Job, schema: Any, rows: int, batches: Callable[[list[int], int, int], Batches]
) -> Frame:
    """`batches(fields, height, row)` gives Arrow arrays. A pandas index is no column."""
    stored = (schema.pandas_metadata or {}).get("index_columns", [])
    index = [name for name in schema.names if name in stored or name.startswith("__index_level_")]
    if index:
        job.note(f"left out the index: {listed(index)}")
    fields = [position for position, name in enumerate(schema.names) if name not in index]

    def converted(columns: list[int], row: int) -> Batches:
        for first, arrays in batches([fields[j] for j in columns], batch_rows(len(columns)), row):
            yield first, list(map(_arrow_values, arrays))

    kinds = [_arrow_kind(schema.types[position]) for position in fields]
    return Frame(rows, [schema.names[position] for position in fields], kinds, converted)


def _arrow_kind(of_type: Any) -> str:
    from pyarrow import types

    extension = getattr(of_type, "extension_name", "")
    if types.is_temporal(of_type) or extension in ("pandas.period", "pandas.interval"):
        return "M"
    if types.is_integer(of_type) or types.is_boolean(of_type):
        return "i"
    return "f" if types.is_floating(of_type) else "O"


def _arrow_values(array: Any) -> Array:
    of_kind = _arrow_kind(array.type)
    if hasattr(array, "dictionary"):  # its rows share their texts, which may be long
        texts = [*array.dictionary.to_pylist(), None]
        rows = array.indices.to_pylist()
        return np.fromiter((texts[-1 if row is None else row] for row in rows), object, len(rows))
    if of_kind == "f" or (of_kind == "i" and not array.null_count):
        return np.asarray(array.to_numpy(zero_copy_only=False))
    return np.fromiter(array.to_pylist(), object, len(array))
