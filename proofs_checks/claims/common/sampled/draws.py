"""An audit of a sample: each row's draw against its probability, and each weight against that.

The probabilities come from an enclosure of the true Lewis weights that the audit finds for itself.
Every check raises `Wrong`, and only where the two sides are proved to differ by more than the
sampler's stated rounding.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from gmpy2 import mpq

from exact.core.block import Array, Block, Floats
from exact.core.kept import row_draws
from exact.core.lewis import logarithms
from exact.core.lewis.reweighted import Logs, Reweighted
from exact.core.lewis.search import converged, sensitivity_to_excess
from exact.core.scalars import rational
from proofs_checks.claims.common.cover import bad_indices
from proofs_checks.claims.common.finding import violated
from proofs_checks.claims.common.reals import Real, log2, sqrt
from proofs_checks.claims.common.sampled.constants import Wrong, insist

# In bits. A weight is rounded to 20 significant bits, and a scale to 21.
ROUNDING = 2.0**-18


def true_logs(problem: Reweighted, p: mpq, radius: float) -> Logs:
    """The true Lewis weights, enclosed by their residual; within `radius` where floats allow."""
    factor = sensitivity_to_excess(p, problem.rank)
    logs, excess, _ = converged(problem, p, max(radius / factor, 2.0**-44))
    return Logs(logs, factor * excess.farthest)


def sample_size(rank: int, p: mpq, eps: mpq) -> Real:
    """r^max(1, p/2)·log₂(4r)/(ε·min(p, 1))²: the probabilities' sum at the constant 1, uncapped."""
    growth: Real = Real.of(max(rank, 1)) ** max(p / 2, 1)
    return Real.of(growth * log2(4 * max(rank, 1)) / (eps * min(p, 1)) ** 2)


def likely_most(mean: Real) -> Real:
    """By Bernstein's inequality, independent draws keep more rows with a chance under e⁻⁷."""
    return Real.of(mpq(11, 10) * mean + sqrt(16 * mean) + 5)


def positive_logs(name: str, numbers: Sequence[Any], indices: Sequence[int], rows: int) -> Floats:
    """log₂ of one positive number for each of some distinct row indices."""
    if len(numbers) != len(indices):
        raise Wrong(
            violated(f"there is not one {name} an index", indices=len(indices), given=len(numbers))
        )
    insist(bad_indices(list(indices), rows))
    for index, each in zip(indices, numbers, strict=True):
        if not 0 < each < np.inf:
            raise Wrong(
                violated(f"the {name} of row {index} is out of range", row=index, given=str(each))
            )
    return logarithms.log2_of([x if isinstance(x, mpq) else rational(x) for x in numbers])


def insist_near(fault: str, indices: Any, logs: Floats, expected: Floats, room: float) -> None:
    """`fault` has a place for the first index whose number is over `room` bits off."""
    slack = 4 * (logarithms.slack(logs) + logarithms.slack(expected))
    if len(wrong := np.flatnonzero(~(np.abs(logs - expected) <= room + slack))):
        row, pair = int(indices[wrong[0]]), np.array([logs[wrong[0]], expected[wrong[0]]])
        given, due = logarithms.rationals(pair)
        raise Wrong(violated(fault.format(row), row=row, given=given, expected=due))


def insist_distortion(stated: Any, expected: Any, room: float = 0) -> None:
    """The distortion that an output states is that of its formula, up to rounding."""
    lower, upper = Real.of(expected).ends(64)
    if not lower * (1 - mpq(1, 2**24)) <= stated <= upper * (1 + mpq(1, 2**14) + mpq(room)):
        raise Wrong(violated("the distortion stated is wrong", stated=str(stated), expected=upper))


@dataclass(frozen=True)
class Weights:
    """log₂ of each row's Lewis weight, within `room` of the sampler's own. A zero row has −∞."""

    logs: Floats
    room: float
    rank: int

    @staticmethod
    def of(rows: Block, p: mpq) -> "Weights":
        problem, logs = Reweighted(rows), np.full(len(rows), -np.inf)
        if problem.rank == 0:
            return Weights(logs, 0, 0)
        found = true_logs(problem, p, 2.0**-30)
        logs[problem.live] = found.middle
        return Weights(logs, 2.0**-22 + 16 * float(1 + p) * found.radius, problem.rank)

    def audit(
        self,
        size: Real,
        seed: int,
        kept: Array,
        logs: Floats,
        *,
        names: Any = None,
        room: float = 0,
    ) -> None:
        """Row i is kept if its draw is under min(1, size·wᵢ/r), and 2^logs are their inverses.

        `names` are the rows' indices in the input, and `room` is more rounding in `logs`.
        """
        names = np.arange(len(self.logs)) if names is None else np.asarray(names)
        rate = logarithms.log2_of([(size / max(self.rank, 1)).ends(64)[1]])[0]
        chances, room = np.minimum(self.logs + rate, 0), room + self.room + ROUNDING
        draws = logarithms.log2(np.maximum(row_draws(seed, 0, len(chances)), 2.0**-54))
        is_kept = np.isin(np.arange(len(chances)), kept)
        wrong = np.where(is_kept, draws > chances + room, draws < chances - room)
        if wrong.any():
            place = int(wrong.argmax())
            fault = "kept, with a draw over" if is_kept[place] else "dropped, with a draw under"
            row, draw = int(names[place]), mpq(row_draws(seed, place, 1)[0])
            raise Wrong(violated(f"row {row} is {fault} its probability", row=row, draw=draw))
        fault = "row {}'s weight is not the inverse of its probability"
        insist_near(fault, names[kept], logs, -chances[kept], room)


def audit_sample(weights: Weights, size: Real, seed: int, sample: Any, names: Any = None) -> Floats:
    """The audit of a `LewisSample`, whose weights are exact inverses. Gives their logarithms."""
    count = len(weights.logs)
    logs = positive_logs("weight", sample.weights, sample.indices, count)
    weights.audit(size, seed, np.array(sample.indices, np.intp), logs, names=names)
    draws = row_draws(seed, 0, count).tolist()
    for index, weight in zip(sample.indices, map(rational, sample.weights), strict=True):
        if weight < 1 or mpq(draws[index]) * weight >= 1:
            row = index if names is None else names[index]
            fault = f"row {row} is kept, but one over its weight is no probability above its draw"
            raise Wrong(violated(fault, row=row, weight=weight, draw=mpq(draws[index])))
    return logs
