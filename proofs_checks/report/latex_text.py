"""Any text as ASCII that LaTeX prints and never obeys."""

import re
import unicodedata

from proofs_checks.base.safe_text import printable

_MATH = {
    "≤": r"\le", "≥": r"\ge", "≰": r"\nleq", "≱": r"\ngeq", "≠": r"\ne", "≈": r"\approx",
    "×": r"\times", "·": r"\cdot", "−": "-", "±": r"\pm", "∞": r"\infty", "√": r"\surd",
    "‖": r"\|", "ℓ": r"\ell", "∈": r"\in", "⊆": r"\subseteq", "⪯": r"\preceq", "⊥": r"\perp",
    "⟨": r"\langle", "⟩": r"\rangle", "→": r"\to", "∏": r"\prod", "⌈": r"\lceil", "⌉": r"\rceil",
    "<": "<", ">": ">", "|": "|", "\\": r"\backslash", "{": r"\{", "}": r"\}", "~": r"\sim",
}  # fmt: skip
_TEXT = {
    **{mark: "\\" + mark for mark in "#$%&_"},
    **{mark: f"${command}$" for mark, command in _MATH.items()},
    "^": r"\^{}",
    "`": r"\`{}",
    '"': r"\texttt{\char34}",
    "–": "--",
    "…": r"\dots{}",
    "ß": r"\ss{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"


def escaped(text: str) -> str:
    """A character that plain LaTeX cannot print is given by its code, as [U+4E2D]."""
    # The hyphens of a flag must not join into a dash.
    apart = re.split("(?<=-)(?=-)", printable(unicodedata.normalize("NFC", text)))
    character = f"[A-Za-z][{''.join(_ACCENTS)}]|."
    return "{}".join("".join(map(_character, re.findall(character, part))) for part in apart)


def _character(character: str) -> str:
    if character in _TEXT or character.isascii():
        return _TEXT.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    if character in _GREEK:
        name = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{name.title() if character.isupper() else name}$"
    kind, *codes = unicodedata.decomposition(character).split() or [""]
    if kind in ("<super>", "<sub>"):
        return rf"\text{kind[1:-1]}script{{{_character(chr(int(codes[0], 16)))}}}"
    return f"[U+{ord(character):04X}]"
