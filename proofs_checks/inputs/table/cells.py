"""What one cell of text is, and the exact number that it spells."""

import re
from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache

from gmpy2 import mpz

from proofs_checks.inputs.job import past_limit, shown
from proofs_checks.inputs.options import ReadOptions

Ratio = tuple[int, int]


class Stored(str):
    """A number that its format stores as a number, so that no locale applies to it."""

    __slots__ = ()


class Unreadable(str):
    """A cell that is an error if it is selected. Its text is that of a spreadsheet's errors."""

    cause: str

    def __new__(cls, cause: str) -> "Unreadable":
        cell = super().__new__(cls, "#VALUE!")
        cell.cause = cause
        return cell


class Kind(Enum):
    NUMBER = auto()
    MISSING = auto()
    BOOLEAN = auto()
    GARBLED = auto()  # meant as a number, but not one that can be read: 12%, inf, (3, 1+2j
    WORD = auto()


PADDING = " \t\n\v\f\xa0\u2007\u2009\u200b\u200e\u200f\u202f\u2060\u3000\ufeff"
BOOLEANS = {"true": (1, 1), "false": (0, 1)}
_MISSING = {"", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "+nan", "nat", "null", "none"}
_MISSING |= {"missing", "\\n", "?", ".", "..", "...", "…", "-", "--", "—"}

_SPELLINGS = str.maketrans(
    dict.fromkeys("−–‒‐‑﹣－", "-")
    | dict.fromkeys("\xa0\u2009\u202f", " ")
    | {"’": "'", "⁄": "/"}
    | dict(zip("０１２３４５６７８９＋．", "0123456789+.", strict=True))
)


def _decimal_pattern(mark: str, separators: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<by>[{separators}])\d{{3}}(?:(?P=by)\d{{3}})*+"
    # Fortran drops the E before an exponent of three digits.
    unlettered = r"(?(places)(?<=\d{4})(?=[+-][1-9]\d\d\Z)|(?!))"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?\d)(?P<whole>{grouped}|\d*+)"
        rf"(?:[{mark}](?P<places>\d*+))?(?:(?:[eEdD]|{unlettered})(?P<exponent>[+-]?\d++))?",
        re.ASCII,
    )


_DECIMALS = {".": _decimal_pattern(".", ",' "), ",": _decimal_pattern(",", ".' ")}
# With a leading zero, as in 01/02, it is a date.
_FRACTION = re.compile(r"([+-]?(?:0|[1-9]\d*+)) ?/ ?([1-9]\d*+)", re.ASCII)
_INFINITE = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)
_COMPLEX = re.compile(
    r"\(?(?:[-+\d.eE ]*[\d.] ?[-+] ?|[-+])?\.?\d[-+\d.eE]{0,40}(?:[ij]|im|\*I)\)?"
)
_GARBLED = re.compile(
    r"[^\w#]*+\d[\d.,']*+(?:[eEdD][+-]?\d++|/\d++)?\W*+"  # a number amid signs and brackets
    r"|[-+.\d][-+.\deE/]*+(?:[\s,;|]++[-+.\d][-+.\deE/]*+)++"  # several numbers
    r"|[+-]?\d*+\.\d++[+-]\d{3}|[+-]?0[xX][\da-fA-F.]++[pP][+-]?\d++"  # Fortran's and C's forms
    r"|\*{4,}+|[+-]?1\.#\w++|-?nan\(\w*+\)"  # what they print for a number that went wrong
    r"|-?\d*+\.\d++(?:(?:[eEdD][+-]\d++)?-\d*+\.\d++)++(?:[eEdD][+-]\d++)?"  # columns that touch
    r"|[+-]?\d++[.,]\d++(?:[qQ][+-]?\d++|[ _]?°?[^\W\d]{1,3}+)"  # a decimal with a unit or a type
    r"|[-+.\d][-+.,\deE]*+\s*+(?:[#!%]\s.*|(?:[*^×·±]|//)[-+*^(). \d⁻⁰¹²³⁴-⁹]++)"  # remarks, powers
    r"|[-+\d/*]*+(?:√|(?i:sqrt)[(\[])\d.*"
    r"|np\.\w++\(.*|(?:Fraction|Decimal|mpq)\(.*|#[A-Z/0]++[!?]|\d++(?:_\d{3})++"
)
# A date, a version or an address.
_DOTTED = re.compile(r"\d{1,4}+(?:\.\d{1,4}+){2,}\.?(?: [\d.]++)?")


def _respelled(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_SPELLINGS)


def kind(cell: str) -> Kind:
    text = _respelled(cell)
    if decimal_marks(text) or _FRACTION.fullmatch(text):
        return Kind.NUMBER
    # Sodium is a name, and NA is not.
    if text.lower() in _MISSING and text != "Na":
        return Kind.MISSING
    if text.lower() in BOOLEANS:
        return Kind.BOOLEAN
    garbled = _INFINITE.fullmatch(text) or _GARBLED.fullmatch(text) or _is_complex(text)
    return Kind.GARBLED if garbled and not _DOTTED.fullmatch(text) else Kind.WORD


def _is_complex(text: str) -> bool:
    return len(text) < 100 and _COMPLEX.fullmatch(text) is not None


def is_numeric(cell: str) -> bool:
    """Whether the cell was meant as a number, be it readable or not."""
    return kind(cell) in (Kind.NUMBER, Kind.GARBLED)


def decimal_marks(cell: str) -> str:
    """The decimal marks under which the cell is a number: none, one or both."""
    text = _respelled(cell)
    point, comma = _DECIMALS["."].fullmatch(text), _DECIMALS[","].fullmatch(text)
    return "." * bool(point) + "," * bool(comma)


def column_kind(cells: Iterable[str]) -> Kind:
    """WORD for labels. Anything that might be numbers with a few faults is NUMBER."""
    census = Census()
    census.add(cells)
    if census.labels:
        return Kind.WORD
    return Kind.BOOLEAN if census.total[Kind.BOOLEAN] and not census.numbers else Kind.NUMBER


class Census:
    """The kinds of a column's cells, counted batch by batch."""

    def __init__(self) -> None:
        self.total: Counter[Kind] = Counter()
        self.distinct: Counter[Kind] = Counter()
        self.example = ""

    def add(self, cells: Iterable[str]) -> None:
        for cell, count in Counter(cells).items():
            self.count(its_kind := kind(cell), count)
            self.example = self.example or (cell if its_kind is Kind.WORD else "")

    def count(self, of_kind: Kind, times: int = 1) -> None:
        self.total[of_kind] += times
        self.distinct[of_kind] += 1

    @property
    def numbers(self) -> int:
        return self.total[Kind.NUMBER] + self.total[Kind.GARBLED]

    @property
    def labels(self) -> bool:
        """By distinct cells too, so that one common word, such as "unknown", decides nothing."""
        return all(
            counts[Kind.WORD] > 4 * (counts.total() - counts[Kind.WORD] - counts[Kind.MISSING])
            for counts in (self.total, self.distinct)
        )

    def note(self, title: str) -> str:
        example = f", such as {shown(self.example)}" if self.example else ""
        return f"left out {title}: labels or dates{example}"


def parse(cell: str, mark: str, options: ReadOptions) -> Ratio:
    """The cell's value under a decimal mark. A ValueError gives the cause."""
    text = _respelled(cell)
    if match := _DECIMALS[mark].fullmatch(text):
        sign, whole, separator, places, exponent = match.groups("")
        whole = whole.replace(separator, "") if separator else whole
        _check_digits(len(whole) + len(places), options)
        size = exponent.lstrip("+-").lstrip("0") or "0"
        if len(size) > 18 or int(size) > options.max_exponent:
            raise ValueError(past_limit(options, "max_exponent", f"the exponent of {shown(cell)}"))
        places = places.rstrip("0")
        power = (-int(size) if exponent.startswith("-") else int(size)) - len(places)
        digits = integer(sign + (whole + places or "0"))
        return (digits * _ten_to(power), 1) if power >= 0 else (digits, _ten_to(-power))
    if match := _FRACTION.fullmatch(text):
        _check_digits(max(len(match[1].lstrip("+-")), len(match[2])), options)
        return integer(match[1]), integer(match[2])
    raise ValueError(_fault(cell, text, mark))


def is_grouped(cell: str, mark: str) -> bool:
    match = _DECIMALS[mark].fullmatch(_respelled(cell))
    return bool(match and match["by"])


def integer(digits: str) -> int:
    """Python's own `int` refuses long text, and takes quadratic time over it."""
    return int(digits) if len(digits) < 600 else int(mpz(digits.lstrip("+"), 10))


@lru_cache(maxsize=1024)
def _ten_to(power: int) -> int:
    return int(mpz(10) ** power)


def _check_digits(count: int, options: ReadOptions) -> None:
    if count > options.max_digits:
        raise ValueError(past_limit(options, "max_digits", f"an entry of {count:,} digits"))


def _fault(cell: str, text: str, mark: str) -> str:
    if isinstance(cell, Unreadable):
        return cell.cause
    if decimal_marks(text):
        style = "point" if mark == "." else "comma"
        return f"{shown(cell)} does not fit the decimal {style} in use; --decimal sets the mark"
    if _INFINITE.fullmatch(text):
        return f"{shown(cell)} is infinite, and entries must be finite"
    if _is_complex(text):
        return f"{shown(cell)} is complex, and entries must be real"
    if re.fullmatch(r"[+-]?\d++/0++", text):
        return f"{shown(cell)} divides by zero"
    return f"{shown(cell)} is not a number"
