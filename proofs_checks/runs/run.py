"""One twin on one matrix. Whatever is computed is computed once."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

import exact
import numeric
from exact.core.block import Floats
from proofs_checks.base.parameters import Limits, Parameters
from proofs_checks.inputs.matrix import Matrix

T = TypeVar("T")
P = ParamSpec("P")


@dataclass(frozen=True)
class Parting:
    """Where and why the twins first decide differently."""

    row: int | None
    reason: str
    detail: str


@dataclass(frozen=True, eq=False)
class Algorithm(Generic[T]):
    """How to call an algorithm of either twin, and how to compare the two outputs.

    A module of this package offers its algorithms in a list named `ALGORITHMS`.
    """

    name: str
    summary: str
    # Calls `run.twin` on `run.rows`. A parameter out of range raises InputError.
    call: Callable[[Run], T]
    # The output's fields on which the twins should agree; "" is the output itself. Integers
    # and lists of them are decisions. "lower:upper" is a number given by two fields.
    compared: tuple[str, ...] = ("",)
    # The claims that are decided again with the float twin's output in place of the exact one.
    judged_by: tuple[str, ...] = ()
    # Given the exact run, its output and a float output that differs: where and why.
    explain: Callable[[Run, T, Any], Parting | None] | None = None
    # An empty streaming object whose `result()`, after all rows, is what `call` gives.
    sketch: Callable[[Run], Any] | None = None


@dataclass(frozen=True)
class Part:
    """The `index`-th of the consecutive pieces of a matrix. Its first row is row `start`."""

    index: int
    start: int
    matrix: Matrix


# Calls `task(part, *arguments)` on every part, and gives the results in the parts' order. The
# parts are the same at every call.
Executor = Callable[[Callable[..., Any], tuple[Any, ...]], list[Any]]


@dataclass(frozen=True, eq=False)
class Run:
    matrix: Matrix
    parameters: Parameters = field(default_factory=Parameters)
    limits: Limits = field(default_factory=Limits)
    twin: Any = exact
    # Outputs that come from elsewhere: the float twin's, or a stranger's.
    replaced: Mapping[Algorithm[Any], Any] = field(default_factory=dict)
    # Where the matrix was cut, if its coreset is the union of shards' coresets.
    cuts: tuple[int, ...] = ()
    # Every output so far, with the run that made it; a head shares this with its whole.
    made: list[tuple[Algorithm[Any], Run]] = field(default_factory=list)
    # Whoever makes the passes over the rows, if this process does not.
    executor: Executor | None = None
    # Where each row is in the user's matrix, if these rows were drawn from it.
    places: tuple[int, ...] = ()
    _about_input: dict[Hashable, Any] = field(default_factory=dict)
    _about_outputs: dict[Hashable, Any] = field(default_factory=dict, init=False)

    @property
    def rows(self) -> Any:
        """The matrix as this run's twin takes it. It can be read any number of times."""
        return self.matrix if self.twin is exact else _FloatRows(self.matrix)

    def output(self, algorithm: Algorithm[T]) -> T:
        if algorithm in self.replaced:
            given: T = self.replaced[algorithm]
            return given
        if algorithm not in self._about_outputs:
            self.adopt(algorithm, algorithm.call(self))
        found: T = self._about_outputs[algorithm]
        return found

    def adopt(self, algorithm: Algorithm[T], output: T) -> None:
        """Take an output that this twin computed elsewhere, such as on a cluster."""
        self._about_outputs[algorithm] = output
        self.made.append((algorithm, self))

    def replacing(self, outputs: Mapping[Algorithm[Any], Any]) -> Run:
        """A run in which the claims judge `outputs`. Facts about the input carry over."""
        return replace(self, replaced={**self.replaced, **outputs}, made=[])

    def each_part(
        self, task: Callable[Concatenate[Part, P], T], /, *arguments: P.args, **_: P.kwargs
    ) -> list[T]:
        """One pass over the rows. The task and its arguments may be sent to another process."""
        if self.executor is None:
            return [task(Part(0, 0, self.matrix), *arguments, **_)]
        return self.executor(task, arguments)

    def place(self, row: int) -> int:
        return self.places[row] if self.places else row

    def float_twin(self) -> Run:
        return _float_twin(self)

    def head(self, rows: int) -> Run:
        """The run on the first rows alone. Replaced outputs describe the whole, and stay out."""
        return self if rows >= self.matrix.rows else _head(self, rows)


@dataclass(frozen=True)
class _FloatRows:
    matrix: Matrix

    def __iter__(self) -> Iterator[Floats]:
        return self.matrix.floats()


def _remembered(
    store: str, compute: Callable[Concatenate[Run, P], T]
) -> Callable[Concatenate[Run, P], T]:
    @wraps(compute)
    def recall(run: Run, /, *args: P.args, **kwargs: P.kwargs) -> T:
        known, key = getattr(run, store), (recall, args, tuple(kwargs.items()))
        if key not in known:
            known[key] = compute(run, *args, **kwargs)
        found: T = known[key]
        return found

    return recall


def fact(compute: Callable[Concatenate[Run, P], T]) -> Callable[Concatenate[Run, P], T]:
    """Compute `compute(run, ...)` once for each run. Further arguments must be hashable."""
    return _remembered("_about_outputs", compute)


def input_fact(compute: Callable[Concatenate[Run, P], T]) -> Callable[Concatenate[Run, P], T]:
    """Like `fact`, for what depends on no algorithm's output and so survives `replacing`."""
    return _remembered("_about_input", compute)


@fact
def _float_twin(run: Run) -> Run:
    return replace(run, twin=numeric, replaced={}, made=[], _about_input={})


@fact
def _head(run: Run, rows: int) -> Run:
    first = run.matrix.between(0, rows)
    return Run(first, run.parameters, run.limits, run.twin, made=run.made, places=run.places[:rows])
