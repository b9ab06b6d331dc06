"""Either twin, in a form that can be sent to a worker."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import exact
import numeric
from proofs_checks.base.errors import InputError
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.runs.run import Run

T = TypeVar("T")


@dataclass(frozen=True)
class Twin:
    is_exact: bool

    @staticmethod
    def of(run: Run) -> "Twin":
        return Twin(run.twin is exact)

    @property
    def module(self) -> Any:
        return exact if self.is_exact else numeric

    def rows(self, matrix: Matrix) -> Any:
        return Run(matrix, twin=self.module).rows


def either(whole: Callable[[Run], T], in_parts: Callable[[Run], T]) -> Callable[[Run], T]:
    """An algorithm's `call`: `in_parts` on a cluster, and otherwise `whole`."""

    def call(run: Run) -> T:
        if run.executor is not None:
            try:
                return in_parts(run)
            except (ArithmeticError, ValueError) as error:
                if run.twin is exact or isinstance(error, InputError):
                    raise
                # Where float64 breaks down, and on which row, is a fact about the unbroken stream.
        return whole(run)

    return call
