"""Checks on the fields of a result that merely repeat or describe something.

Each gives `violated` or None. Floats are left to the comparison of the twins, which measures
their rounding.
"""

from typing import Any

import numpy as np

from proofs_checks.claims.common.finding import Finding, violated, wrong_output
from proofs_checks.runs.run import Run


def faulty(clause: str, **witness: Any) -> Finding:
    """`violated`, for a fault in what an algorithm returned."""
    return violated(wrong_output(f"{clause[0].upper()}{clause[1:]}."), **witness)


def is_float(value: Any) -> bool:
    return isinstance(value, float | np.ndarray)


def misreported(name: str, reported: Any, truth: Any) -> Finding | None:
    if is_float(reported) or reported == truth:
        return None
    return faulty(f"the reported {name} is wrong", reported=reported, truth=truth)


def wrong_lengths(found: Any, **needed: int | None) -> Finding | None:
    """Each named field has that many entries, or is None where None is asked for."""
    for name, length in needed.items():
        value = getattr(found, name)
        if length is None and value is not None:
            return faulty(f"the field {name} has a value, and should have none", **{name: value})
        if length is not None and (given := 0 if value is None else len(value)) != length:
            return faulty(
                f"the field {name} has {given} entries, and needs {length}", entries=given
            )
    return None


def wrong_rows(run: Run, found: Any) -> Finding | None:
    """`found.rows`, where there are any, are the input's rows at `found.indices`.

    The caller has checked the indices.
    """
    if not hasattr(found, "rows") or is_float(found.rows):
        return None
    if fault := wrong_lengths(found, rows=len(found.indices)):
        return fault
    true_rows = run.matrix.take(list(found.indices)).fractions()
    for index, held, true in zip(found.indices, found.rows, true_rows, strict=True):
        if list(held) != true:
            return faulty(f"the copy of row {index} is wrong", row=index, held=held, truth=true)
    return None
