"""The leverage sum, the rank and the condition number, from what precedes each part."""

import copy
from bisect import bisect_left
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np

import exact
from exact.core import rounding
from exact.core.block import Block, Floats
from exact.core.eigenvalues import largest_eigenvalue
from exact.core.products import gram_of
from numeric.core.factor import Factor
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.in_parts.coresets import survivors
from proofs_checks.runs.in_parts.relay import relay
from proofs_checks.runs.in_parts.twins import Twin
from proofs_checks.runs.run import Part, Run, input_fact


class _Factoring:
    """The float twin's QR factor. It judges the rank row by row, so a part that raises it waits."""

    def advance(self, state: Factor, rows: Matrix, start: int) -> Factor:
        factor = copy.deepcopy(state)
        for block in rows.floats():
            factor.add(block)
        return factor

    def summarise(self, state: Factor, rows: Matrix, start: int) -> Floats | None:
        triangle = np.empty((0, rows.columns))
        for block in rows.floats():
            if not np.isfinite(block).all() or state.outside(block).any():
                return None
            triangle = np.asarray(np.linalg.qr(np.vstack([triangle, block]), mode="r"))
        return triangle

    def absorb(self, state: Factor, summaries: list[Floats]) -> list[Factor]:
        states = []
        for triangle in summaries:
            states.append(state := copy.deepcopy(state))
            state.add_spanned(triangle)
        return states


@input_fact
def _prefixes(run: Run) -> list[Any]:
    """The Gram matrix, or its factor, of the rows before each part, and then of all rows."""
    d = run.matrix.columns
    if run.twin is exact:
        return list(accumulate(run.each_part(_gram_of_part), initial=Block.zeros(d, d)))
    return relay(run, _Factoring(), Factor(d), (0, run.matrix.rows))[0]


def _gram_of_part(part: Part) -> Block:
    return _gram(part.matrix)


def _gram(rows: Matrix) -> Block:
    return sum(map(gram_of, rows), Block.zeros(rows.columns, rows.columns))


def leverage_sum(run: Run, relative_width: float) -> Any:
    shares = run.each_part(_share, Twin.of(run), _prefixes(run), relative_width)
    totals = {name: sum(getattr(share, name) for share in shares) for name in vars(shares[0])}
    return replace(shares[0], **totals)


def _share(part: Part, twin: Twin, prefixes: list[Any], relative_width: float) -> Any:
    """The sum of the part's scores, each against all earlier rows of the whole matrix."""
    kind, before = twin.module.OnlineLeverageSum, prefixes[part.index]
    state = kind(part.matrix.columns, relative_width=relative_width).to_state()
    if twin.is_exact:
        state |= {"gram": before.fractions(), "rows": part.start}
    else:
        state |= {"factor": before.to_state()}
    with np.errstate(all="ignore"):
        return kind.from_state(state).update(twin.rows(part.matrix)).result()


def rank(run: Run) -> int:
    whole = _prefixes(run)[-1]
    return int(exact.rank(whole) if run.twin is exact else whole.rank)


def condition_number(run: Run) -> Any:
    """Once the rank is full, later rows change κ = ‖A‖₂·maxᵢ‖Aᵢ⁺‖₂ through ‖A‖₂ alone."""
    (indices, kept), full = survivors(run), rank(run)
    last = bisect_left(
        range(len(indices)), full, key=lambda k: run.twin.rank(kept.head(k + 1).rows)
    )
    if full == 0 or last == len(indices):
        return run.twin.online_condition_number(run.rows)
    head = run.matrix.between(0, indices[last] + 1)
    kappa = run.twin.online_condition_number(Twin.of(run).rows(head))
    if run.twin is not exact:
        factors = _prefixes(run)[-1], Factor.of(head.floats(), head.columns)
        top, bottom = (float(np.linalg.norm(each.root(), 2)) for each in factors)
        return replace(
            kappa, lower=kappa.lower * (top / bottom), upper=kappa.upper * (top / bottom)
        )
    identity = Block.identity(head.columns)
    whole, early = (largest_eigenvalue(G, identity) for G in (_prefixes(run)[-1], _gram(head)))
    lower = kappa.lower * rounding.sqrt_down(whole[0] / early[1])
    upper = kappa.upper * rounding.sqrt_up(whole[1] / early[0])
    return replace(
        kappa, lower=max(rounding.round_down(lower), kappa.lower), upper=rounding.round_up(upper)
    )
