"""What a user can say about how an input is read."""

from dataclasses import dataclass, fields

from proofs_checks.base.errors import InputError
from proofs_checks.base.keywords import suggesting_keywords

FORMATS = (
    *("text", "npy", "npz", "mtx", "mat", "parquet", "xlsx", "json", "jsonl", "libsvm"),
    *("arff", "obj", "off", "ply", "qhull", "octave"),
)


@suggesting_keywords
@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How `check` and the other functions that take an input read it.

    Each field is the command's flag of the same name, and None lets the input itself decide.
    No option makes the reading inexact, but for `numbers="binary"`, which rounds as asked.

    Args:
        columns: The columns to keep, as a list such as "0,2:5,height". Positions count from 0.
        drop: The columns to leave out, as such a list.
        rows: The rows to keep, as a rising list such as ":100,250".
        transpose: Swap rows and columns, after those three have been applied.
        numbers: "decimal" takes the float 0.1 as 1/10; "binary" takes the text 0.1 as a float.
        drop_missing: Leave out the rows that have a missing value, which is otherwise an error.
        sheet: The sheet of a workbook.
        saved_values: Accept what a workbook saved for formulas that were never calculated.
        array: The array in an archive, a MATLAB file or a JSON object.
        format: The format, such as "text" or "qhull", where it is not to be recognised.
        encoding: The encoding of text.
        delimiter: What sets the cells of text apart: one character, "tab", "space" or "none".
        decimal: The decimal mark, "." or ",".
        header: Whether the first row holds names.
        comments: Whether #, % and // start a comment line.
        skip_lines: The number of lines to ignore at the top.
        max_columns: The most columns.
        max_entries: The most rows times columns.
        max_digits: The most digits in one entry.
        max_exponent: The largest size of a decimal exponent.
        max_nesting: The greatest depth of JSON.
        max_unpacked_mb: The most megabytes that a packed file may grow to.
        max_loaded_mb: The most megabytes that may have to be held in one piece.

    Raises:
        InputError: If a field has a value that its flag does not take.

    Example:
        >>> from twinbound import ReadOptions, check
        >>> rows = [[1, 0, "a"], [2, None, "b"], [1, 3, "c"]]
        >>> check(rows, read=ReadOptions(columns="0:2", drop_missing=True)).ok
        True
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
