"""Gathers a certificate's fields from a run. docs/reference/certificates.md defines each."""

import json
import math
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

import exact
from exact.core.block import Block
from exact.core.gram import Gram, solve
from exact.core.products import product
from exact.core.rows import vector
from proofs_checks.base.errors import InputError
from proofs_checks.certificates import verifier
from proofs_checks.certificates.rechecking import all_digits, rows_of
from proofs_checks.certificates.weights import NoWeights, find_weights
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.claims.common.survey import survey
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.coreset import CORESET, DISTORTION
from proofs_checks.runs.leverage import LEVERAGE_SUM
from proofs_checks.runs.run import Run
from proofs_checks.stored.envelope import PathLike, write_stored
from proofs_checks.stored.row_hash import digest

# Past either of these, the verifier would need hours: for its passes over the rows, and to invert
# the Gram matrix of the kept rows.
_PASS_WORK = 2**32
_INVERSE_WORK = 2**51


def write_certificate(path: PathLike, run: Run) -> list[str]:
    """Certifies the run's coreset; for a run in shards, that of the unbroken stream.

    Returns what the user should know about the certificate.
    """
    if run.cuts:
        run = Run(run.matrix, run.parameters, run.limits)
    for claim in select(["coreset.size", "coreset.sandwich"]):
        if claim.decide(run).verdict != Verdict.PROVED:
            raise InputError(f"{path}: not written, since {claim.id} does not hold")
    certificate = _content(run)
    try:
        notices = _add_weights(run, certificate) + _verified(run, certificate)
    except verifier.Invalid as error:
        cause = f"it would not verify, which is a fault in twinbound: {error}"
        raise InputError(f"{path}: not written, since {cause}") from None
    write_stored(path, "certificate", verifier.VERSION, certificate)
    return notices


def _content(run: Run) -> dict[str, Any]:
    """Every field, with no weights yet."""
    facts, indices = survey(run), sorted(run.output(CORESET).indices)
    kept = run.matrix.take(indices)
    kept_facts = survey(Run(Matrix.holding(kept)))
    unit = mpq(facts.scale) ** (2 * facts.rank)
    pdet = facts.pdet * unit
    affordable = verifier.affordable(run.matrix.rows, facts.rank, pdet.numerator)
    return {
        "format": verifier.FORMAT,
        "version": verifier.VERSION,
        "input": {
            "sha256": digest(run.matrix),
            "rows": run.matrix.rows,
            "columns": run.matrix.columns,
            "scale": str(mpq(facts.scale)),
            "largest": str(mpq(facts.largest)),
        },
        "leverage": {
            "rank": facts.rank,
            "basis": list(facts.basis_indices),
            "pdet": str(pdet),
            "volume": str(facts.volume * unit),
            "sum_thousandths": _thousandths(run) if affordable else None,
        },
        "coreset": {
            "indices": indices,
            "size": len(indices),
            "pdet": str(kept_facts.pdet * unit),
            "volume": str(kept_facts.volume * unit),
            "by_rule": _by_rule(run, indices) if affordable else None,
        },
        "distortion": _direction(run, kept)
        | {"upper_squared": max(len(indices), 1), "weights": None},
    }


def _by_rule(run: Run, indices: list[int]) -> bool:
    """The twin's word, which the verifier checks before anything is written."""
    return CORESET not in run.replaced or indices == CORESET.call(run).indices


def _thousandths(run: Run) -> int:
    """⌊1000·Στᵢ⌋: from the twin's enclosure, or in a near tie as the verifier finds it."""
    total = run.output(LEVERAGE_SUM)
    if math.floor(1000 * total.lower) != math.floor(1000 * total.upper):
        total = exact.online_leverage_sum(run.rows, relative_width=1e-9)
    if math.floor(1000 * total.lower) == math.floor(1000 * total.upper):
        return int(math.floor(1000 * total.lower))  # noqa: RUF046  (it is an mpz)
    rows, scale = rows_of(run.matrix, mpq), survey(run).scale
    return verifier.thousandths(
        lambda: ([mpz(x * scale) for x in row] for row in rows()), run.matrix.columns
    )


def _direction(run: Run, kept: Block) -> dict[str, Any]:
    """The worst direction, in the one form that the format allows."""
    d, gram = kept.columns, Gram.of([kept], kept.columns)
    if gram.rank == 0:
        return {"direction": ["0"] * d, "row": 0, "lower": "1"}
    pivots = gram.span.pivots
    found = vector(run.output(DISTORTION).direction, d).T.integral()
    on_pivots = found[pivots]
    if np.count_nonzero(on_pivots.values) < np.count_nonzero(found.values):
        # Ax depends on Gx alone, so the same heights are reached from the pivot columns.
        on_pivots = solve(gram.core(), product(gram.matrix[pivots], found))
    entries = dict(zip(pivots, on_pivots.values[:, 0].tolist(), strict=True))
    common = math.gcd(*entries.values())
    x = vector([entries.get(j, 0) // common for j in range(d)], d).T
    row, height = 0, mpq(0)
    for start, block in run.matrix.positioned():
        heights = product(block, x)
        if heights.largest_entry() > abs(height):
            # As Python integers, since the least int64 has no absolute value among its kind.
            place = int(np.abs(heights.values[:, 0].astype(object)).argmax())
            row, height = start + place, heights.entry(place, 0)
    lower = abs(height) / product(kept, x).largest_entry()
    direction = [str(entry if height > 0 else -entry) for [entry] in x.fractions()]
    return {"direction": direction, "row": row, "lower": str(lower)}


def _add_weights(run: Run, certificate: dict[str, Any]) -> list[str]:
    try:
        certificate["distortion"]["weights"] = _weights(run, certificate)
    except NoWeights as reason:
        return [f"the certificate bounds Δ* but does not prove it exactly, since {reason}"]
    return []


def _weights(run: Run, certificate: dict[str, Any]) -> dict[str, str]:
    if run.output(DISTORTION).value is None:
        raise NoWeights("the check did not find Δ* within --lp-work")
    if _inverse_work(certificate) > _INVERSE_WORK:
        raise NoWeights("the verifier would need hours to try weights at this rank")
    kept = run.matrix.take(certificate["coreset"]["indices"])
    room = verifier.LIMITS["max_mb"] * 2**20 - len(json.dumps(certificate, indent=1)) - 8
    return find_weights(run.matrix, kept, mpq(certificate["distortion"]["lower"]), room)


def _inverse_work(certificate: dict[str, Any]) -> int:
    size, rank = certificate["coreset"]["size"], certificate["leverage"]["rank"]
    return int(size * rank**2 * (mpz(certificate["coreset"]["pdet"]).bit_length() + 512) ** 2)


def _verified(run: Run, certificate: dict[str, Any]) -> list[str]:
    """Runs the verifier, on GMP's faster integers. Returns notices, or raises its `Invalid`."""
    n, d, leverage = run.matrix.rows, run.matrix.columns, certificate["leverage"]
    words = 1 + mpz(leverage["pdet"]).bit_length() // 4096
    passes = n * d * (leverage["rank"] + 16) * words
    costly = passes > _PASS_WORK or _inverse_work(certificate) > _INVERSE_WORK
    if costly and leverage["sum_thousandths"] is None:
        # Then every field is a figure of the check itself, which the kernel has established.
        verifier.require(
            mpq(certificate["distortion"]["lower"]) >= run.output(DISTORTION).lower,
            "its direction does not reach the distortion that the check found",
        )
        return ["the verifier was not run on the certificate, since it would need hours"]
    needed = _limits_needed(certificate)
    with all_digits():
        verifier.verify(certificate, rows_of(run.matrix, mpq), needed)
    raised = [name for name in needed if needed[name] > verifier.LIMITS[name]]
    flags = " ".join(f"--{name.replace('_', '-')} {needed[name]}" for name in raised)
    return [f"the certificate is past the verifier's default limits; give it {flags}"] * bool(flags)


def _limits_needed(certificate: dict[str, Any]) -> dict[str, int]:
    distortion = certificate["distortion"]
    numbers = [certificate["input"]["scale"], *distortion["direction"]]
    numbers += [max(text.split(), key=len) for text in (distortion["weights"] or {}).values()]
    megabytes = -(-(len(json.dumps(certificate, indent=1)) + 1) // 2**20)
    return {"max_digits": max(map(len, numbers)) + 1, "max_mb": megabytes}
