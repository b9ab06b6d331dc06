"""What a user can set for a check: the algorithms' parameters, and limits on the work."""

from dataclasses import dataclass
from typing import Any

from proofs_checks.base.errors import InputError
from proofs_checks.base.keywords import suggesting_keywords


@suggesting_keywords
@dataclass(frozen=True, kw_only=True)
class Parameters:
    """Each field is the flag of the same name. None leaves the choice to each algorithm.

    Numbers may be text such as "1/2", and vectors text such as "1,0,-2".
    """

    seed: int = 0
    k: int | None = None
    p: Any = None
    q: Any = None
    eps: Any = None
    ridge: Any = None
    objective: Any = None
    point: Any = None
    response: int | str | None = None
    oversampling: Any = None
    trials: int | None = None
    batch_size: int | None = None

    def __post_init__(self) -> None:
        _check_whole(self, seed=0, k=0, trials=1, batch_size=1)


@suggesting_keywords
@dataclass(frozen=True, kw_only=True)
class Limits:
    """Limits on the work of `check`. Each field is the command's flag of the same name.

    A limit can weaken a verdict to `tested` or `undecided`, and never makes one wrong.

    Args:
        exact_rows: The rows on which a claim may spend an exact solve for each row. By default
            it depends on the size of the matrix.
        lp_work: The work for linear programs. When it runs out, the distortion is only enclosed.
        precision: The most bits with which irrational values are compared.

    Example:
        >>> from twinbound import Limits, check
        >>> check("random:n=30,d=3", "leverage.supremum", limits=Limits(exact_rows=10)).claims
        [<leverage.supremum: tested>]
    """

    exact_rows: int | None = None
    lp_work: float = 1e9
    precision: int = 2**16

    def __post_init__(self) -> None:
        _check_whole(self, exact_rows=1, precision=64)
        if not self.lp_work >= 0:
            raise InputError(f"--lp-work takes a number from 0 up, not {self.lp_work}")


def flag_of(field: str) -> str:
    return "--" + field.replace("_", "-")


def _check_whole(settings: object, **least: int) -> None:
    for name, smallest in least.items():
        value = getattr(settings, name)
        if value is not None and not (hasattr(value, "__index__") and value >= smallest):
            allowed = f"a whole number from {smallest} up"
            raise InputError(f"{flag_of(name)} takes {allowed}, not {value!r}")
