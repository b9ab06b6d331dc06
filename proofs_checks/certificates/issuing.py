"""Gathers a certificate's fields from a run. docs/reference/certificates.md defines each."""

import math
from typing import Any

import numpy as np
from gmpy2 import mpq

import exact
from exact.core.gram import solve
from exact.core.products import product
from exact.core.rows import vector
from exact.core.span import Span
from proofs_checks.base.errors import InputError
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.coreset._kept import kept_survey
from proofs_checks.runs.coreset import CORESET, DISTORTION
from proofs_checks.runs.leverage import LEVERAGE_SUM
from proofs_checks.runs.run import Run
from proofs_checks.stored.envelope import PathLike, write_stored
from proofs_checks.stored.row_hash import digest

VERSION = 1
# Past this much work, scoring every row would take the verifier more than a few minutes.
_SUM_WORK = 2**47


def write_certificate(path: PathLike, run: Run) -> None:
    """Certifies the run's coreset; for a run in shards, that of the unbroken stream."""
    if run.cuts:
        run = Run(run.matrix, run.parameters, run.limits)
    for claim in select(["coreset.size", "coreset.sandwich"]):
        if claim.decide(run).verdict != Verdict.PROVED:
            raise InputError(f"{path}: not written, since {claim.id} does not hold")
    write_stored(path, "certificate", VERSION, _content(run))


def _content(run: Run) -> dict[str, Any]:
    facts, indices = survey(run), sorted(run.output(CORESET).indices)
    kept = kept_survey(run, tuple(indices))
    unit = mpq(facts.scale) ** (2 * facts.rank)
    pdet = facts.pdet * unit
    work = run.matrix.rows * facts.rank**2 * (pdet.numerator.bit_length() + 512) ** 2
    return {
        "input": {
            "sha256": digest(run.matrix),
            "rows": run.matrix.rows,
            "columns": run.matrix.columns,
            "scale": str(mpq(facts.scale)),
            "largest": str(mpq(facts.largest)),
        },
        "leverage": {
            "rank": facts.rank,
            "basis": facts.basis_indices,
            "pdet": str(pdet),
            "volume": str(facts.volume * unit),
            "sum_thousandths": _thousandths(run) if work <= _SUM_WORK else None,
        },
        "coreset": {
            "indices": indices,
            "size": len(indices),
            "pdet": str(kept.pdet * unit),
            "volume": str(kept.volume * unit),
            "by_rule": CORESET not in run.replaced or indices == CORESET.call(run).indices,
        },
        "distortion": _distortion(run, indices) | {"upper_squared": max(len(indices), 1)},
    }


def _thousandths(run: Run) -> int:
    """⌊1000·Στᵢ⌋, from an enclosure that is narrowed until both ends give the same."""
    total = run.output(LEVERAGE_SUM)
    for width in (1e-9, 2.0**-100, 0):
        if math.floor(1000 * total.lower) == math.floor(1000 * total.upper):
            break
        total = exact.online_leverage_sum(run.rows, relative_width=width)
    return int(math.floor(1000 * total.lower))  # noqa: RUF046  (it is an mpz)


def _distortion(run: Run, indices: list[int]) -> dict[str, Any]:
    """The worst direction, in the one form that the format allows."""
    d, gram = run.matrix.columns, survey(run).gram.matrix
    if not indices:
        return {"direction": ["0"] * d, "row": 0, "lower": "1"}
    pivots = Span(d).extend(gram)
    found = vector(run.output(DISTORTION).direction, d).T
    # Ax depends on Gx alone, so the same heights are reached from the pivot columns.
    on_pivots = solve(gram[np.ix_(pivots, pivots)], product(gram[pivots], found))
    entries = dict(zip(pivots, on_pivots.values[:, 0].tolist(), strict=True))
    common = math.gcd(*entries.values())
    x = vector([entries.get(j, 0) // common for j in range(d)], d).T
    row, height = 0, mpq(0)
    for start, block in run.matrix.positioned():
        heights = product(block, x)
        if heights.largest_entry() > abs(height):
            place = int(np.abs(heights.values[:, 0]).argmax())
            row, height = start + place, heights.entry(place, 0)
    lower = abs(height) / product(run.matrix.take(indices), x).largest_entry()
    direction = [str(entry if height > 0 else -entry) for [entry] in x.fractions()]
    return {"direction": direction, "row": row, "lower": str(lower)}
