"""A run's parameters as exact numbers, or an error that gives the allowed range."""

from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from exact.core.rows import vector
from exact.core.scalars import rational
from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import flag_of
from proofs_checks.runs.run import Run


def number(run: Run, name: str, default: Any, allowed: str, fits: Callable[[mpq], bool]) -> mpq:
    """The parameter `name`. `allowed` says in words which values `fits` accepts."""
    given = getattr(run.parameters, name)
    try:
        value = rational(default if given is None else given)
    except ValueError:
        value = None
    if value is None or not fits(value):
        raise InputError(f"{flag_of(name)} takes {allowed}, not {given}")
    return value


def eps_of(run: Run) -> mpq:
    return number(run, "eps", "1/2", "a number above 0 and below 1", lambda eps: 0 < eps < 1)


def oversampling_of(run: Run, default: Any = 1) -> mpq:
    return number(run, "oversampling", default, "a number above 0", lambda constant: constant > 0)


def q_up_to(run: Run, p: mpq, default: Any = 2) -> mpq:
    return number(run, "q", default, f"a number from 2 to p = {p}", lambda q: 2 <= q <= p)


def numbers(run: Run, name: str, length: int) -> list[mpq] | None:
    """The vector parameter `name`, or None if it was not given."""
    given = getattr(run.parameters, name)
    if given is None:
        return None
    entries = given.replace(",", " ").split() if isinstance(given, str) else given
    try:
        return vector(entries, length, flag_of(name)).fractions()[0]
    except ValueError as error:
        raise InputError(str(error)) from None
