"""Whether low·‖Ax‖ₚ ≤ Q(x) ≤ high·‖Ax‖ₚ for all x, where Q is a norm on rows of A."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from exact.core.block import Block
from exact.core.gram import Gram
from exact.core.products import product
from exact.core.rows import whole
from proofs_checks.claims.common.directions import Extreme, Norm, largest_ratio
from proofs_checks.claims.common.sampled import cones, squares
from proofs_checks.claims.common.sampled.brackets import Bracket, bracket
from proofs_checks.claims.common.success_rate import Trial
from proofs_checks.runs.run import Run, input_fact

_STARTS = 6


class Truth:
    """‖Ax‖ₚ, with all that the proofs for several seeds share."""

    def __init__(self, norm: Norm) -> None:
        self.norm = norm
        self._powers: dict[int, squares.Polynomial] = {}

    def searched(self, sketch: Norm, low: mpq, high: mpq, seed: int) -> Trial:
        """Refuted or open. The value is the distortion found: the most Q/‖Ax‖ₚ over the least."""
        sides = (self.norm, sketch), (sketch, self.norm)
        under, over = (largest_ratio(*side, seed=seed, starts=_STARTS) for side in sides)
        value = None if under.ratio is None or over.ratio is None else under.ratio * over.ratio
        return Trial(seed, value, high / low, _failure(under, over, low, high))

    def settled(self, trial: Trial, sketch: Norm, low: mpq, high: mpq) -> Trial:
        """An open trial, proved or refuted if one of the certificates reaches."""
        if trial.failure is not None:
            return trial
        if low <= 1 <= high and _same(self.norm, sketch):
            return replace(trial, proved=True)
        with suppress(ArithmeticError):
            if self._bracket is not None and (theirs := bracket(sketch)) is not None:
                return replace(
                    trial, **self._by_certificates(self._bracket, theirs, sketch, low, high)
                )
        return trial

    def _by_certificates(
        self, ours: Bracket, theirs: Bracket, sketch: Norm, low: mpq, high: mpq
    ) -> dict[str, Any]:
        open_sides = {
            "too low": not ours.under(theirs, 1 / low),
            "too high": not theirs.under(ours, high),
        }
        if not any(open_sides.values()):
            return {"proved": True}
        if self.norm.p == sketch.p == 2:
            return {"failure": {"fault": max(open_sides, key=open_sides.__getitem__)}}
        rank = self._basis.columns
        if degree := squares.common_degree(self.norm.p, sketch.p, rank):
            if degree not in self._powers:
                self._powers[degree] = squares.power_of(self.norm, self._basis, degree)
            power, other = self._powers[degree], squares.power_of(sketch, self._basis, degree)
            gaps = {
                "too low": {key: other[key] - low**degree * x for key, x in power.items()},
                "too high": {key: high**degree * x - other[key] for key, x in power.items()},
            }
            needed = (gap for side, gap in gaps.items() if open_sides[side])
            if all(squares.is_sum_of_squares(gap, rank, degree) for gap in needed):
                return {"proved": True}
        if rank > cones.MOST_RANK:
            return {}
        found = cones.compare(self._cones, cones.ConeBounds(sketch, self._basis), low, high)
        if isinstance(found, bool):
            return {"proved": found}
        x = product(self._basis, Block(found[:, None])).T.fractions()[0]
        sizes = self.norm.at(x), sketch.at(x)
        return {"failure": _failure(Extreme(x, *sizes, 1), Extreme(x, *sizes[::-1], 1), low, high)}

    @cached_property
    def _bracket(self) -> Bracket | None:
        return bracket(self.norm)

    @cached_property
    def _basis(self) -> Block:
        """x = basis·y reaches every Ax, and the norm is nearly round in y."""
        assert self._bracket is not None
        return Gram.of_matrix(self._bracket.form).whitener(2.0**-20).full_transform()

    @cached_property
    def _cones(self) -> cones.ConeBounds:
        return cones.ConeBounds(self.norm, self._basis)


@input_fact
def all_rows(run: Run) -> Block:
    return whole(run.matrix)


@input_fact
def truth(run: Run, p: mpq) -> Truth:
    return Truth(Norm(all_rows(run), p))


def _failure(under: Extreme, over: Extreme, low: mpq, high: mpq) -> dict[str, Any] | None:
    for fault, found, bound in ("too low", under, 1 / low), ("too high", over, high):
        if found.ratio is None or found.ratio > bound:
            return {"fault": fault, "direction": found.direction, "ratio": found.ratio}
    return None


def _same(ours: Norm, theirs: Norm) -> bool:
    """A sample that dropped nothing ties with the truth, which no rounded certificate shows."""
    left, right = (norm.rows[norm.rows.nonzero_rows()] for norm in (ours, theirs))
    plain = all(weight == 1 for norm in (ours, theirs) for weight in norm.weights or [])
    alike = plain and ours.p == theirs.p and len(left) == len(right)
    return alike and not (left - right).nonzero_rows().any()
