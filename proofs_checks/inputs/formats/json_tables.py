"""JSON and JSON Lines: rows as lists or objects, and the forms that pandas writes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import IO, Any

from proofs_checks.inputs.decoded import Decoded
from proofs_checks.inputs.files.json_text import parse_json
from proofs_checks.inputs.files.text import chunks, opening, whole_text
from proofs_checks.inputs.job import Job, listed, shown
from proofs_checks.inputs.table.body import decode_table
from proofs_checks.inputs.table.cells import PADDING, Kind, Stored, kind
from proofs_checks.inputs.table.records import Heading, Record, Style

START = re.compile(r'\s*(\[\s*([\[{"\d\]-]|NaN|null|true|false)|\{\s*["}])')

_LIST_OF_ROWS = re.compile(r"\s*\[\s*[\[{]")
_KEYS_FROM_RECORDS = 1000
_SECOND_DOCUMENT = re.compile(r"[\]}][ \t]*+\n\s*+[\[{]")

Rows = Iterable[tuple[int, Any]]


def decode(job: Job, file: IO[bytes]) -> Decoded:
    if _SECOND_DOCUMENT.match(start := opening(job, file).lstrip(), _last_on_first_line(start)):
        return _lines(job, file)
    return _document(job, file)


def _document(job: Job, file: IO[bytes]) -> Decoded:
    number = lru_cache(2**16)(Stored)  # equal numbers share their memory
    document = parse_json(job, whole_text(job, file), number, number)
    names: Sequence[Any] | None = None
    if isinstance(document, dict):
        document, names = _unwrapped(job, document)
    if not isinstance(document, list):
        raise job.error("expected a list of rows, or an object that holds one")
    if document and not any(isinstance(row, list | dict) for row in document):
        job.note("took the vector as one column")
        document = [[value] for value in document]
    return _table(job, enumerate(document, 1), "row", names, len(document))


def _last_on_first_line(text: str) -> int:
    line = text.partition("\n")[0].rstrip()
    closed = line.count("[") + line.count("{") == line.count("]") + line.count("}")
    return len(line) - 1 if closed else len(text)


def decode_lines(job: Job, file: IO[bytes]) -> Decoded:
    if _LIST_OF_ROWS.match(opening(job, file)):
        return _document(job, file)
    return _lines(job, file)


def _lines(job: Job, file: IO[bytes]) -> Decoded:
    def rows() -> Iterator[tuple[int, Any]]:
        for first, text in chunks(job, file, unicode_breaks=False):
            for number, line in enumerate(text.split("\n"), first):
                if line.strip() and number > job.options.skip_lines:
                    row = parse_json(job, line, Stored, Stored, number)
                    yield number, row if isinstance(row, list | dict) else [row]

    return _table(job, rows(), "line", None, _KEYS_FROM_RECORDS)


def _unwrapped(job: Job, document: dict[str, Any]) -> tuple[Any, Sequence[Any] | None]:
    """The rows in an object, and the columns' names if it gives them apart."""
    values, data = list(document.values()), document.get("data")
    if job.options.array is None and isinstance(data, list):
        if isinstance(names := document.get("columns"), list):
            return data, names
        if document.keys() == {"name", "index", "data"}:
            return data, None
        if isinstance(schema := document.get("schema"), dict):
            return _without(job, data, schema.get("primaryKey")), None
    tables = [key for key, value in document.items() if _is_table(value)]
    if job.options.array is not None:
        arrays = [key for key, value in document.items() if isinstance(value, list)]
        return document[job.choose(arrays, "array")], None
    if tables:
        name = job.choose(tables, "array")
        job.note(f"read the array {shown(name)}")
        return document[name], None
    if values and all(isinstance(value, dict) for value in values):
        dated_or_numbered = all(key[:1].isdigit() for key in values[0])
        if all(key.isdigit() for key in document) and not dated_or_numbered:
            job.note("took the outer keys as rows; --transpose makes them columns")
            return values, None
        job.note("took the outer keys as columns; --transpose makes them rows")
        index = dict.fromkeys(chain.from_iterable(values))
        job.check_loaded(8 * len(index) * len(values), "the table")
        return [[column.get(key) for column in values] for key in index], list(document)
    columns = {key: value for key, value in document.items() if isinstance(value, list)}
    if not columns:
        return [document], None
    if others := [key for key in document if key not in columns]:
        job.note(f"left out what is not a list: {listed(others)}")
    if len({len(column) for column in columns.values()}) > 1:
        raise job.error(f"the lists {listed(columns)} differ in length; --array chooses one")
    return [list(row) for row in zip(*columns.values(), strict=True)], list(columns)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list | dict)


def _without(job: Job, rows: list[Any], index: Any) -> list[Any]:
    if not isinstance(index, list):
        return rows
    job.note(f"left out the index: {listed(map(str, index))}")
    return [
        {key: value for key, value in row.items() if key not in index}
        if isinstance(row, dict)
        else row
        for row in rows
    ]


def _table(job: Job, rows: Rows, unit: str, names: Sequence[Any] | None, ahead: int) -> Decoded:
    """Objects' keys are gathered from the first `ahead` rows."""
    rows = iter(rows)
    head = list(islice(rows, ahead))
    first = head[0][1] if head else []
    keys = None
    if isinstance(first, dict):
        keys = dict.fromkeys(key for _, row in head if isinstance(row, dict) for key in row)
        names = list(keys)
    heading = None
    if names is not None:
        heading = Heading(0, len(names), [str(name) for name in names])
    elif isinstance(first, list) and not job.options.header and not all(map(_is_name, first)):
        heading = Heading(0, len(first))
    job.check_shape(len(head), heading.width if heading else 1)

    def records() -> Iterator[Record]:
        for number, row in chain(head, rows):
            place = f"{unit} {number}"
            if not isinstance(row, list if keys is None else dict):
                raise job.error(f"expected {'a list' if keys is None else 'an object'}", place)
            if isinstance(row, dict) and keys is not None:
                for key in row.keys() - keys.keys():
                    raise job.error(f"the key {shown(key)} is not in the rows above", place)
                row = [row.get(key) for key in keys]
            if heading and len(row) != heading.width:
                raise job.error(f"{len(row)} entries, where {heading.width} were expected", place)
            yield Record(number, [_cell(job, value, place, j) for j, value in enumerate(row)])

    return decode_table(job, records(), Style(unit, heading=heading))


def _is_name(value: Any) -> bool:
    return type(value) is str and (not value or kind(value.strip()) is Kind.WORD)


def _cell(job: Job, value: Any, place: str, column: int) -> str:
    if isinstance(value, Stored):
        return value
    if isinstance(value, list | dict):
        cause = "a list or object stands where a number must"
        raise job.error(cause, f"{place}, column {column + 1}")
    # Not the empty cell, since a row or a column of those is taken for spacing.
    return "null" if value is None else str(value).strip(PADDING) or "null"
