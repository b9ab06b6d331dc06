"""One format for every streaming class of either twin. docs/reference/sketches.md describes it."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import exact
import numeric
from proofs_checks.base.errors import InputError
from proofs_checks.base.keywords import suggesting_keywords
from proofs_checks.inputs.job import Job, past_limit
from proofs_checks.inputs.options import DEFAULTS, ReadOptions
from proofs_checks.stored.envelope import PathLike, read_stored, write_stored
from proofs_checks.stored.sketches.encoding import decode, encode

VERSION = 2
TWINS = {"exact": exact, "float": numeric}
_CONTENT = ("twin", "class", "progress", "state")
# What an entry of a matrix costs, with its working copies, and what an empty level costs.
_ENTRY_BYTES, _LEVEL_ENTRIES = 32, 500


@dataclass(frozen=True)
class Saved:
    sketch: Any
    twin: str
    # What `twinbound run` needs to go on; None for a sketch that was saved from Python.
    progress: Any


def streaming_classes() -> dict[tuple[str, str], Any]:
    """By twin and name. No file can make anything else be called."""
    named = {
        (key, name): getattr(twin, name) for key, twin in TWINS.items() for name in twin.__all__
    }
    return {key: item for key, item in named.items() if hasattr(item, "from_state")}


def save_sketch(sketch: Any, path: PathLike) -> None:
    """Write a streaming object of `exact` or `numeric` to a file, for `load_sketch`.

    Nothing is rounded, and a crash leaves the old file whole.

    Args:
        sketch: The streaming object, such as a `LinfCoreset`.
        path: The file to write.

    Returns:
        None.

    Example:
        >>> from twinbound import exact, load_sketch, save_sketch
        >>> save_sketch(exact.LinfCoreset(2), "empty.json")
        >>> load_sketch("empty.json").indices
        []
    """
    write(sketch, path, None)


@suggesting_keywords
def load_sketch(path: PathLike, *, read: ReadOptions = DEFAULTS) -> Any:
    """Read a streaming object that `save_sketch` wrote.

    It goes on as if the stream had never been broken. The file is plain data, so that reading it
    runs no code, and a damaged one raises `InputError`.

    Args:
        path: The file to read.
        read: Only its limits apply, such as `max_columns`.

    Returns:
        The streaming object, ready for more rows.

    Example:
        >>> from twinbound import exact, load_sketch, save_sketch
        >>> sketch = exact.LinfCoreset(2)
        >>> _ = sketch.update([[2, 0], [0, 2]])
        >>> save_sketch(sketch, "sketch.json")
        >>> resumed = load_sketch("sketch.json")
        >>> _ = resumed.update([[1, 1], [5, 5]])
        >>> resumed.indices
        [0, 1, 3]
    """
    return restore(path, read).sketch


def write(sketch: Any, path: PathLike, progress: dict[str, Any] | None) -> None:
    names = [key for key, item in streaming_classes().items() if item is type(sketch)]
    if not names:
        kind = type(sketch).__name__
        raise InputError(f"only a streaming object, such as LinfCoreset, can be saved, not {kind}")
    content = dict(zip(_CONTENT, (*names[0], progress, encode(sketch.to_state())), strict=True))
    write_stored(path, "sketch", VERSION, {"sha256": checksum(content)} | content, indent=None)


def restore(path: PathLike, options: ReadOptions) -> Saved:
    data, damaged = read_stored(path, "sketch", VERSION, options), f"{path}: the sketch is damaged"
    try:
        if not set(_CONTENT) <= data.keys() or data.get("sha256") != checksum(data):
            raise InputError(f"{damaged}: its content does not match its checksum")
        twin, name = str(data["twin"]), str(data["class"])
        if (kind := streaming_classes().get((twin, name))) is None:
            unknown = f"the {twin[:20]} twin has no streaming class {name[:60]!r}"
            raise InputError(f"{path}: {unknown}; a newer twinbound may have written it")
        state = decode(data["state"], str(path), options)
        for part in parts_of(state):
            _check_sizes(part, str(path), options)
        return Saved(kind.from_state(state), twin, data["progress"])
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"{damaged}: its state has no {error}") from None
    except (ArithmeticError, AttributeError, IndexError, TypeError, ValueError) as error:
        raise InputError(f"{damaged}: {str(error)[:200]}") from None


def checksum(data: dict[str, Any]) -> str:
    content = json.dumps([data[key] for key in _CONTENT], sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(content.encode()).hexdigest()


def parts_of(state: Any) -> Iterator[dict[str, Any]]:
    """The state, and those of the sketches inside it."""
    if isinstance(state, dict):
        yield state
    for item in state.values() if isinstance(state, dict) else state:
        if isinstance(item, dict) or (item and isinstance(item, list) and type(item[0]) is dict):
            yield from parts_of(item)


def _check_sizes(state: dict[str, Any], where: str, options: ReadOptions) -> None:
    """Some settings make a sketch take memory before it looks at what is stored."""
    for name in state.keys() & {"d", "rows_seen", "exact_rows"}:
        if type(state[name]) is not int or state[name] < 0:
            raise ValueError(f"{name} is not a count")
    d = state.get("d", 1)
    if d > options.max_columns:
        raise InputError(f"{where}: {past_limit(options, 'max_columns', 'd')}")
    dimension, count = (abs(int(state.get(name) or 0)) for name in ("dimension", "count"))
    # Each level holds square matrices, however few rows it has.
    levels = max(1, sum(isinstance(level, dict) for level in state.get("levels", ())))
    entries = levels * (max(d, dimension) ** 2 + _LEVEL_ENTRIES) + d * (dimension + count)
    Job(where, options).check_loaded(_ENTRY_BYTES * entries, "a sketch with these settings")
