"""The flags that say how an input is read: one for each field of `ReadOptions`."""

from typing import Any

import typer

from proofs_checks.inputs.options import FORMATS


def _reading(flag: str, text: str, metavar: str | None = None) -> Any:
    return typer.Option(flag, help=text, metavar=metavar, rich_help_panel="Reading")


def _limit(flag: str, text: str) -> Any:
    return typer.Option(flag, help=text, metavar="N", rich_help_panel="Limits on input")


READ_FLAGS: dict[str, Any] = {
    "columns": _reading("--columns", "Keep these columns: 0,2:5,height. Counts from 0.", "LIST"),
    "drop": _reading("--drop", "Leave these columns out.", "LIST"),
    "rows": _reading("--rows", "Keep these rows: 0:100,250. Counts from 0.", "LIST"),
    "transpose": _reading("--transpose", "Swap rows and columns, after selecting."),
    "numbers": _reading(
        "--numbers", "Take 0.1 as 1/10 (decimal) or as the nearest float (binary).", "KIND"
    ),
    "drop_missing": _reading("--drop-missing", "Leave out rows that have a missing value."),
    "sheet": _reading("--sheet", "The sheet of a workbook.", "NAME"),
    "saved_values": _reading(
        "--saved-values", "Accept what a workbook saved for formulas that were never calculated."
    ),
    "array": _reading("--array", "The array in an archive, MATLAB file or JSON object.", "NAME"),
    "format": _reading("--format", f"One of {', '.join(FORMATS)}.", "NAME"),
    "encoding": _reading("--encoding", "The text's encoding, such as cp1252.", "NAME"),
    "delimiter": _reading("--delimiter", "One character, or tab, space or none.", "MARK"),
    "decimal": _reading("--decimal", "The decimal mark: a point or a comma.", "MARK"),
    "header": _reading("--header/--no-header", "Whether the first row holds names."),
    "comments": _reading("--comments/--no-comments", "Whether #, % and // start a comment line."),
    "skip_lines": _reading("--skip-lines", "Ignore this many lines at the top.", "N"),
    "max_columns": _limit("--max-columns", "Columns."),
    "max_entries": _limit("--max-entries", "Rows times columns, zeros included."),
    "max_digits": _limit("--max-digits", "Digits in one entry."),
    "max_exponent": _limit("--max-exponent", "Size of a decimal exponent."),
    "max_nesting": _limit("--max-nesting", "Depth of JSON."),
    "max_unpacked_mb": _limit("--max-unpacked-mb", "Megabytes that a packed file grows to."),
    "max_loaded_mb": _limit("--max-loaded-mb", "Megabytes that must be read in one piece."),
}
