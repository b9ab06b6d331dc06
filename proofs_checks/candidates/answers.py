"""A candidate's plain output, taken as what its kind of algorithm returns."""

import os
from contextlib import suppress
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.products import product
from exact.core.rows import whole
from exact.core.scalars import rational
from exact.coreset import Coreset
from exact.spectral import WeightedRows
from proofs_checks.candidates.calling import BadShape, Form
from proofs_checks.candidates.rules.ellipsoids import Ellipsoid
from proofs_checks.inputs.loading import load
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.inputs.stored import load_json
from proofs_checks.runs.run import Run


def as_coreset(value: Any, run: Run) -> Coreset:
    return Coreset(_indices(_field(value, "indices"), run.matrix.rows), [], 0)


def as_scores(value: Any, run: Run) -> list[mpq]:
    scores = _numbers(_field(value, "weights"), "a number for each row")
    if len(scores) != (rows := run.matrix.rows):
        raise BadShape(f"returned {len(scores):,} numbers for {rows:,} rows")
    return scores


def as_weighted(value: Any, run: Run) -> WeightedRows:
    """The weights of a repeated index add up, as in sampling with replacement."""
    if not isinstance(value, dict):
        if not _is_table(value) or len(value) != 2:
            raise BadShape(f"returned {_shape(value)}, not the pair (indices, weights)")
        value = {"indices": value[0], "weights": value[1]}
    indices = _indices(_field(value, "indices"), run.matrix.rows)
    weights = _numbers(_field(value, "weights"), "weights")
    if len(weights) != len(indices):
        raise BadShape(f"returned {len(indices):,} indices and {len(weights):,} weights")
    total: dict[int, mpq] = {}
    for index, weight in zip(indices, weights, strict=True):
        total[index] = total.get(index, 0) + weight
    kept = sorted(total)
    return WeightedRows(kept, [total[index] for index in kept], run.matrix.take(kept).fractions())


def as_sketch(value: Any, run: Run) -> Block | WeightedRows:
    """The sketch SA, or the S that makes it, or weighted rows. For a square A it is SA."""
    if isinstance(value, dict):
        return as_weighted(value, run)
    n, d = run.matrix.rows, run.matrix.columns
    if value == []:
        return Block.zeros(0, d)
    rows = _matrix(value, {d, n}, f"a sketch of {d:,} columns, or a sketching matrix of {n:,}")
    sketch = Block.of_fractions(rows, len(rows[0]))
    return sketch if sketch.columns == d else product(sketch, whole(run.matrix))


def as_ellipsoid(value: Any, run: Run) -> Ellipsoid:
    """Q, or (Q, centre), or a table of Q's rows and then the centre."""
    d, centre = run.matrix.columns, None
    wanted = f"a {d} × {d} matrix Q, or the pair (Q, centre)"
    if isinstance(value, dict):
        value, centre = _field(value, "Q"), value.get("centre", value.get("center"))
    elif _is_table(value) and len(value) == 2 and value[0] and _is_table(value[0]):
        value, centre = value
    elif _is_table(value) and len(value) == d + 1:
        *value, centre = value
    matrix = _matrix(value, {d}, wanted)
    if len(matrix) != d:
        raise BadShape(f"returned {_shape(value)}, not {wanted}")
    return Ellipsoid(matrix, None if centre is None else _vector(centre, d, "centre"))


def as_fit(value: Any, run: Run) -> list[mpq]:
    return _vector(_field(value, "x"), max(run.matrix.columns - 1, 1), "fit x")


def read_output(path: str, options: ReadOptions, form: Form) -> Any:
    """JSON, also as `twinbound run` prints it; or any table, whose columns may be the parts."""
    limits = ReadOptions(**{k: v for k, v in vars(options).items() if k.startswith("max_")})
    if path.lower().endswith(".json"):
        data = load_json(path, limits)
        data = data.get("result", data) if isinstance(data, dict) else data
        return data.get("value", data) if isinstance(data, dict) else data
    if os.path.isfile(path) and os.path.getsize(path) == 0:
        return []
    rows = load(path, limits).fractions()
    return [list(column) for column in zip(*rows, strict=True)] if form == "rows" else rows


def with_mask_restored(value: Any, rows: int) -> Any:
    """A saved mask is 0s and 1s. Past two rows, one of those for each row cannot be indices."""
    with suppress(BadShape):
        items = _flat(value, "a mask")
        if len(items) == rows > 2 and all(item in (0, 1) for item in items):
            return [item == 1 for item in items]
    return value


def _field(value: Any, name: str) -> Any:
    if isinstance(value, dict) and name not in value:
        raise BadShape(f"returned no {name}")
    return value[name] if isinstance(value, dict) else value


def _indices(value: Any, rows: int) -> list[int]:
    """Whole floats count, as R and MATLAB give them, and so does a mask of booleans."""
    items = _flat(value, "row indices")
    if items and all(isinstance(item, bool) for item in items):
        if len(items) != rows:
            raise BadShape(f"returned a mask of length {len(items):,} for {rows:,} rows")
        return [index for index, chosen in enumerate(items) if chosen]
    numbers = _numbers(items, "row indices")
    for number in numbers:
        if number.denominator != 1:
            raise BadShape(f"returned {str(number)[:40]} as an index, which is not whole")
        if not 0 <= number < rows:
            allowed = f"rows count from 0 to {rows - 1}"
            raise BadShape(f"returned the index {str(number)[:40]}, and {allowed}")
    return [int(number) for number in numbers]


def _vector(value: Any, length: int, name: str) -> list[mpq]:
    entries = _numbers(value, f"a {name} of {length:,} numbers")
    if len(entries) != length:
        raise BadShape(f"returned a {name} of {len(entries):,} numbers for {length:,} columns")
    return entries


def _matrix(value: Any, widths: set[int], wanted: str) -> list[list[mpq]]:
    lengths = {len(line) for line in value} if _is_table(value) else set()
    if len(lengths) != 1 or not lengths <= widths:
        raise BadShape(f"returned {_shape(value)}, not {wanted}")
    return [_numbers([line], wanted) for line in value]


def _numbers(value: Any, wanted: str) -> list[mpq]:
    numbers = []
    for place, item in enumerate(_flat(value, wanted)):
        try:
            numbers.append(rational(item))
        except ValueError:
            shown = str(item)[:40]
            raise BadShape(f"returned {shown} at position {place}, not a finite number") from None
    return numbers


def _flat(value: Any, wanted: str) -> list[Any]:
    """A vector, which may come as one row or one column."""
    if _is_table(value) and (len(value) == 1 or all(len(line) == 1 for line in value)):
        value = [item for line in value for item in line]
    if not isinstance(value, list) or any(isinstance(item, list | dict) for item in value):
        raise BadShape(f"returned {_shape(value)}, not {wanted}")
    return value


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(line, list) for line in value)


def _shape(value: Any) -> str:
    if not isinstance(value, list):
        return "None" if value is None else "a single value"
    if value and _is_table(value):
        return f"an array of shape {len(value)} × {len(value[0])}"
    return f"a list of {len(value)}"
