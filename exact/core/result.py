"""How results show themselves: long fractions shortened, the whole value still at hand."""

from dataclasses import fields
from html import escape
from typing import Any

from gmpy2 import mpq, mpz

_SHOWN_CHARACTERS = 24
_SHOWN_ITEMS = 12


class Result:
    """The base of every result, each a `@dataclass(frozen=True, repr=False)`."""

    def _shown(self) -> dict[str, Any]:
        instance: Any = self
        return {f.name: getattr(self, f.name) for f in fields(instance) if f.repr}

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={short(value)}" for name, value in self._shown().items())
        return f"{type(self).__name__}({shown})"

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<tr><th>{name}</th><td style="text-align:left">{folded(value)}</td></tr>'
            for name, value in self._shown().items()
        )
        return f"<table><caption>{type(self).__name__} (exact)</caption>{rows}</table>"


def scientific(number: Any, digits: int = 6) -> str:
    """An exact scalar of any size, rounded for display."""
    if number == 0 or mpq(1, 10**300) < abs(number) < 10**300:
        return f"{float(number):.{digits}g}"
    shift = mpz(number.numerator).num_digits() - mpz(number.denominator).num_digits()
    mantissa, exponent = f"{float(mpq(number) / mpq(10) ** shift):.{digits - 1}e}".split("e")
    return f"{float(mantissa):.{digits}g}e{int(exponent) + shift:+d}"


def short(value: Any) -> str:
    if isinstance(value, list | tuple):
        more = f", … {len(value) - _SHOWN_ITEMS} more" if len(value) > _SHOWN_ITEMS else ""
        return f"[{', '.join(map(short, value[:_SHOWN_ITEMS]))}{more}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {short(item)}" for key, item in value.items()) + "}"
    text = repr(value) if isinstance(value, Result) else _whole(value)
    long_number = isinstance(value, mpq | mpz | int) and len(text) > _SHOWN_CHARACTERS
    return f"≈{scientific(value, 10)}" if long_number else text


def _whole(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_whole, value))}]"
    if isinstance(value, dict | Result):
        items = (value if isinstance(value, dict) else value._shown()).items()
        return "{" + ", ".join(f"{key}: {_whole(item)}" for key, item in items) + "}"
    # GMP writes any length, where Python stops at 4,300 digits.
    value = mpz(value) if type(value) is int else value
    return str(value) if isinstance(value, mpq | mpz) else repr(value)


def folded(value: Any) -> str:
    """HTML that shows a value shortened, and opens to the whole of it."""
    value = value.tolist() if hasattr(value, "tolist") else value
    brief, whole = escape(short(value)), escape(_whole(value))
    if brief == whole:
        return brief
    body = f'<code style="overflow-wrap:anywhere">{whole}</code>'
    return f"<details><summary>{brief}</summary>{body}</details>"
