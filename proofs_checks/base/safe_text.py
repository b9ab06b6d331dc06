"""Text from a user's file, made harmless for the place where it is shown."""

import re
import sys
import unicodedata

# Controls, invisible formatting (bidi overrides among it), surrogates, and line separators.
_INVISIBLE = {"Cc", "Cf", "Cs", "Zl", "Zp"}
_NUMBER = re.compile(r"[+-]?(\d+/\d+|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?)", re.ASCII)
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_IN_ASCII = {"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "⪯": "<=", "≰": "not <=", "≱": "not >="}
_IN_ASCII |= {"−": "-", "×": "x", "·": "*", "√": "sqrt ", "∞": "inf", "‖": "||", "ᵀ": "^T"}
_IN_ASCII |= {"⟨": "<", "⟩": ">", "→": "->", "…": "...", "Σ": "sum ", "∏": "prod ", "±": "+-"}
_IN_ASCII |= {"⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")", "′": "'", "λ": "lambda"}
_IN_ASCII |= {"∈": "in", "⊆": "within", "ℓ": "l", "─": "-", "│": "|", "—": "-"}


def printable(text: str) -> str:
    """One line in which every control character is spelled out, as in a Python string.

    Brackets stay as they are: give the result to rich as `Text`, not as markup.
    """
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in _INVISIBLE else c for c in text)


def for_standard_output(text: str) -> str:
    """`text`, with what `print` could not encode spelled in ASCII, as cp1252 needs for ≤ and Δ."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    lost = {ord(c): _spelled(c) for c in set(text) if not c.encode(encoding, "ignore")}
    # A power of several digits takes one caret, whichever of them the encoding has.
    powers = re.compile("[⁰¹²³⁴-⁹⁺⁻]+")
    text = powers.sub(lambda m: _power(m[0]) if lost.keys() & map(ord, m[0]) else m[0], text)
    return text.translate(lost)


def _power(raised: str) -> str:
    return "^" + unicodedata.normalize("NFKC", raised).replace("−", "-")


def _spelled(character: str) -> str:
    if character in _IN_ASCII:
        return _IN_ASCII[character]
    plain = unicodedata.normalize("NFKC", character)
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(plain[0], "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    lift = {"<super>": "^", "<sub>": "_"}.get(
        unicodedata.decomposition(character).split(" ")[0], ""
    )
    return lift + plain if plain.isascii() else ascii(character)[1:-1]


def csv_cell(text: str) -> str:
    """A cell that no spreadsheet runs as a formula. The `csv` module still has to quote it."""
    text = printable(text)
    if text.lstrip().startswith(_FORMULA_STARTS) and not _NUMBER.fullmatch(text):
        return "'" + text
    return text
