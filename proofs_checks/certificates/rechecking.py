"""Runs the stand-alone verifier on any input that we read, or packs both up for a referee."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

from proofs_checks.base.errors import InputError
from proofs_checks.base.files import make_folder, try_folder, write_atomically
from proofs_checks.certificates import verifier
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.stored.envelope import PathLike, read_stored, write_stored
from proofs_checks.stored.rows import write_csv

_BUNDLE = ("verifier.py", "certificate.json", "input.csv")


def read_certificate(path: PathLike, options: ReadOptions) -> dict[str, Any]:
    certificate = read_stored(path, "certificate", verifier.VERSION, options)
    if _has_long_count(certificate):
        raise InputError(f"{path}: the certificate is damaged: a count in it has over 40 digits")
    return certificate


def _has_long_count(data: Any) -> bool:
    """The verifier compares numbers as text, and to print a very long one takes minutes."""
    if isinstance(data, dict | list):
        return any(map(_has_long_count, data.values() if isinstance(data, dict) else data))
    return isinstance(data, int) and abs(data) >= 10**40


def rows_of(matrix: Matrix, fraction: Callable[[int, int], Any] | None = None) -> verifier.Rows:
    """The rows as the verifier takes them: Python's own numbers, or those that `fraction` makes."""

    def rows() -> Iterator[list[Any]]:
        for block in matrix:
            whole = block.dense().integral()
            below, make = whole.denominator, fraction or Fraction
            for row in whole.values.tolist():
                yield row if below == 1 and not fraction else [make(x, below) for x in row]

    return rows


@contextmanager
def all_digits() -> Iterator[None]:
    """Lifts Python's limit on the length of an integer that is read or printed."""
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(digits)


def recheck(certificate: Any, matrix: Matrix, options: ReadOptions) -> tuple[bool, list[str]]:
    """Whether it is valid, and then the statements established, or else the reason why not."""
    limits = {"max_digits": options.max_digits}
    try:
        with all_digits():
            return True, verifier.verify(certificate, rows_of(matrix), limits)
    except verifier.Invalid as error:
        return False, [str(error)]
    except verifier.Unreadable as error:
        raise InputError(str(error)) from None


def try_bundle(folder: Path) -> None:
    try_folder(folder)
    if taken := [folder / name for name in _BUNDLE if (folder / name).exists()]:
        raise InputError(f"{taken[0]}: it exists already; give --bundle a new folder")


def write_bundle(folder: Path, certificate: dict[str, Any], matrix: Matrix) -> None:
    """The three files that `python verifier.py certificate.json input.csv` needs."""
    try_bundle(folder)
    script, proof, table = (folder / name for name in _BUNDLE)
    make_folder(folder)
    write_atomically(script, Path(verifier.__file__).read_bytes())
    write_stored(proof, "certificate", certificate["version"], certificate)
    write_csv(table, matrix.fractions())
