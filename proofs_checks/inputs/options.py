"""What a user can say about how an input is read."""

from dataclasses import dataclass, fields

from proofs_checks.base.errors import InputError

FORMATS = (
    *("text", "npy", "npz", "mtx", "mat", "parquet", "xlsx", "json", "jsonl", "libsvm"),
    *("arff", "obj", "off", "ply", "qhull", "octave"),
)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is the flag of the same name. None means that the file itself decides.

    `columns`, `drop` and `rows` are lists such as "0,2:5,height". They count from 0, in the input
    as it is stored, and `transpose` comes after them.
    """

    columns: str | None = None
    drop: str | None = None
    rows: str | None = None
    transpose: bool = False
    numbers: str | None = None
    drop_missing: bool = False
    sheet: str | None = None
    saved_values: bool = False
    array: str | None = None
    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    comments: bool | None = None
    skip_lines: int = 0
    max_columns: int = 10_000
    max_entries: int = 10**10
    max_digits: int = 100_000
    max_exponent: int = 10_000
    max_nesting: int = 100
    max_unpacked_mb: int = 2048
    max_loaded_mb: int = 256

    def __post_init__(self) -> None:
        choices = {"numbers": ("decimal", "binary"), "decimal": (".", ","), "format": FORMATS}
        for name, allowed in choices.items():
            if getattr(self, name) not in (None, *allowed):
                listed = ", ".join(map(repr, allowed))
                raise InputError(f"--{name} takes one of {listed}, not {getattr(self, name)!r}")
        for field in fields(self):
            value, flag = getattr(self, field.name), "--" + field.name.replace("_", "-")
            least = 1 if field.name.startswith("max_") else 0
            if field.type is int and not (isinstance(value, int) and value >= least):
                raise InputError(f"{flag} takes a whole number from {least} up, not {value!r}")
            if field.type == str | None and not isinstance(value, str | None):
                raise InputError(f"{field.name} takes text, as {flag} does, not {value!r}")


DEFAULTS = ReadOptions()
