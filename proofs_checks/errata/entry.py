"""What an erratum holds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from proofs_checks.claims.common.finding import Comparison, Inequality, decide


@dataclass(frozen=True)
class Counterexample:
    """On `case`, the text implies `implied`, whose two sides are what `sides` computes."""

    case: str
    implied: str
    relation: str
    sides: Callable[[], tuple[Any, Any]]

    def run(self) -> Comparison:
        """`holds` is False if the counterexample is one."""
        left, right = self.sides()
        return decide(Inequality(self.implied, left, self.relation, right), 1024)


@dataclass(frozen=True, kw_only=True)
class Erratum:
    """`printed` is in our words. `claim` decides the statement that does hold.

    A `remark` is about text that we cannot show to be wrong. It is listed apart, and not counted.
    """

    id: str
    section: str
    place: str
    printed: str
    holds: str
    remark: bool = False
    claim: str | None = None
    counterexample: Counterexample | None = None
