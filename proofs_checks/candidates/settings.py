"""How a candidate is called, and the contract that it is held to."""

from dataclasses import dataclass, field, fields
from typing import Any

from gmpy2 import mpq

from exact.core.scalars import rational
from proofs_checks.base.errors import InputError, unknown
from proofs_checks.base.parameters import Limits, Parameters, flag_of
from proofs_checks.candidates.assumptions import ASSUMPTIONS
from proofs_checks.candidates.battery import LEVELS
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run

DTYPES = ("float64", "float32", "int64", "fraction")
# The least value of each setting that is a number.
_LEAST = {"accuracy": 0, "factor": 1, "max_size": 0, "max_distortion": 1, "slack": 0}
_NOT_FLAGS = ("measures", "parameters", "limits")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Each field is the flag of its name; the first two have `--candidate-` before it."""

    dtype: str = "float64"
    timeout: float = 60.0
    accuracy: Any = "1e-6"
    factor: Any = None
    max_size: Any = None
    max_distortion: Any = None
    counts_own_row: bool = False
    # Names from ASSUMPTIONS, as a list or with commas between them.
    assume: Any = None
    battery: str | None = None
    fail_fast: bool = False
    shrink_seconds: float | None = None
    slack: Any = None
    # Whether a baseline wants the output's size and distortion.
    measures: bool = False
    parameters: Parameters = field(default_factory=Parameters)
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        if self.dtype not in DTYPES:
            raise InputError(f"--candidate-dtype takes {', '.join(DTYPES)}, not {self.dtype}")
        if self.battery not in (None, *LEVELS):
            raise InputError(f"--battery takes {', '.join(LEVELS)}, not {self.battery}")
        if not self.timeout > 0:
            raise InputError(f"--candidate-timeout takes seconds above 0, not {self.timeout}")
        if not (self.shrink_seconds or 0) >= 0:
            raise InputError(f"--shrink-seconds takes seconds from 0 up, not {self.shrink_seconds}")
        for name in _LEAST:
            if getattr(self, name) is not None:
                self.exact(name)
        for name in set(self.assumed) - set(ASSUMPTIONS):
            known = list(ASSUMPTIONS)
            raise unknown("assumption", name, known, f"--assume takes {', '.join(known)}.")

    def exact(self, name: str) -> mpq:
        """A setting that is a number. A float means the decimal that was typed, as a flag does."""
        given, whole = getattr(self, name), name == "max_size"
        try:
            value = rational(str(given) if isinstance(given, float) else given)
            if value >= _LEAST[name] and not (whole and value.denominator > 1):
                return value
        except ValueError:
            pass
        wanted = f"a {'whole ' * whole}number from {_LEAST[name]} up"
        raise InputError(f"{flag_of(name)} takes {wanted}, not {given}")

    @property
    def assumed(self) -> list[str]:
        names = self.assume.split(",") if isinstance(self.assume, str) else self.assume or ()
        return [str(name).strip() for name in names]

    @property
    def changed(self) -> dict[str, Any]:
        """The flags that differ from their defaults."""
        flags = (each for each in fields(self) if each.name not in _NOT_FLAGS)
        return {f.name: x for f in flags if (x := getattr(self, f.name)) != f.default}

    def flags(self, *left_out: str) -> list[str]:
        words = []
        for name, value in self.changed.items():
            if name not in left_out:
                text = ",".join(self.assumed) if name == "assume" else str(value)
                words.append(flag_of(f"candidate_{name}" if name in ("dtype", "timeout") else name))
                words += [text] * (value is not True)
        return words

    def run_on(self, matrix: Matrix) -> Run:
        return Run(matrix, self.parameters, self.limits)
