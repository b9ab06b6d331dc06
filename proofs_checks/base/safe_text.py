"""Text from a user's file, made harmless for the place where it is shown."""

import re
import unicodedata

# Controls, invisible formatting (bidi overrides among it), surrogates, and line separators.
_INVISIBLE = {"Cc", "Cf", "Cs", "Zl", "Zp"}
_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?)", re.ASCII)
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def printable(text: str) -> str:
    """One line in which every control character is spelled out, as in a Python string.

    Brackets stay as they are: give the result to rich as `Text`, not as markup.
    """
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in _INVISIBLE else c for c in text)


def csv_cell(text: str) -> str:
    """A cell that no spreadsheet runs as a formula. The `csv` module still has to quote it."""
    text = printable(text)
    if text.lstrip().startswith(_FORMULA_STARTS) and not _NUMBER.fullmatch(text):
        return "'" + text
    return text
