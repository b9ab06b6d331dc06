"""What a conjecture is given: one matrix, and the exact twin's results on it."""

from functools import cached_property
from typing import Any

from gmpy2 import mpq

from proofs_checks.base.errors import InputError
from proofs_checks.base.parameters import Parameters
from proofs_checks.claims.common.catalogue import select
from proofs_checks.claims.common.claim import Claim
from proofs_checks.claims.common.finding import Comparison, Verdict
from proofs_checks.claims.common.reals import Ends, Real
from proofs_checks.claims.common.survey import survey
from proofs_checks.claims.own.quantity import Quantity, Undecided, real
from proofs_checks.inputs.loading import load
from proofs_checks.runs.catalogue import algorithm_named
from proofs_checks.runs.coreset import CORESET, DISTORTION
from proofs_checks.runs.leverage import CONDITION, LEVERAGE_SUM, ONLINE_SCORES
from proofs_checks.runs.run import Run

# Up to here the leverage sum is a fraction of manageable length, which decides ties.
_FEW_ROWS = 200


class DoesNotApply(LookupError):
    """A claim has no such inequality on this matrix."""


class Case:
    """One matrix and the exact twin's results on it, as a conjecture is given them.

    Each result is computed when it is first asked for. `n`, `d`, `rank` and `largest` are
    integers, and `A` has the rows as fractions. The other properties are quantities: exact
    numbers or proved enclosures, whose comparisons are decided without rounding.

    Args:
        A: A matrix, a file, or the name of a built-in example.
        **parameters: The algorithms' parameters, as for `check`.

    Example:
        >>> case = Case([[3], [3], [4]])
        >>> case.distortion <= case.rank
        4/3 ≤ 1 fails
    """

    def __init__(self, A: Any, **parameters: Any) -> None:
        self._run = A if isinstance(A, Run) else Run(load(A), Parameters(**parameters))
        self.n = self._run.matrix.rows
        self.d = self._run.matrix.columns

    @cached_property
    def A(self) -> list[list[mpq]]:
        return self._run.matrix.fractions()

    @property
    def rank(self) -> int:
        return survey(self._run).rank

    @property
    def largest(self) -> int:
        """M, the largest entry once A is scaled to integers."""
        return survey(self._run).largest

    @property
    def coreset_size(self) -> Quantity:
        return real(len(self._run.output(CORESET).indices))

    @property
    def distortion(self) -> Quantity:
        """Δ*."""
        return real(self._run.output(DISTORTION))

    @property
    def leverage_sum(self) -> Quantity:
        if self.n <= _FEW_ROWS:
            return real(sum(self._run.output(ONLINE_SCORES)))
        return real(self._run.output(LEVERAGE_SUM))

    @property
    def pdet(self) -> Quantity:
        return real(survey(self._run).pdet)

    @property
    def volume(self) -> Quantity:
        """V, the squared volume of the rows that raised the rank."""
        return real(survey(self._run).volume)

    @property
    def condition_number(self) -> Quantity:
        return real(self._run.output(CONDITION))

    def output(self, algorithm: str) -> Any:
        """The exact result of an algorithm that `twinbound run` lists."""
        return self._run.output(algorithm_named(algorithm))

    def value(self, claim: str, inequality: int = 0) -> Quantity:
        """The left side of one of a claim's inequalities."""
        return _enclosed(self._comparison(claim, inequality).value_enclosure)

    def bound(self, claim: str, inequality: int = 0) -> Quantity:
        """Its right side."""
        return _enclosed(self._comparison(claim, inequality).bound_enclosure)

    def _comparison(self, name: str, inequality: int) -> Comparison:
        finding = one_claim(name).decide(self._run)
        # A violated claim puts the inequality that fails first, which changes the numbering.
        if finding.verdict == Verdict.VIOLATED or not 0 <= inequality < len(finding.comparisons):
            raise DoesNotApply(f"{name} is {finding.verdict} here, with no inequality {inequality}")
        return finding.comparisons[inequality]

    def __repr__(self) -> str:
        return f"<Case: {self.n} × {self.d}>"


def one_claim(name: str) -> Claim:
    claim = select([name])[0]
    if claim.id != name:
        raise InputError(f"{name} is a group; name one claim, such as {claim.id}")
    return claim


def _enclosed(ends: Ends | None) -> Quantity:
    if ends is None:
        raise Undecided("the claim has no enclosure of this side")
    return Quantity(Real.between(*ends))
