"""A sampler for whose size the paper states no constant, and the least constant that works.

Seeds that fail show only that a constant is too small. The verdict is `violated` if an output
breaks the sampler's own rule, or fails although nothing in it was left to chance.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from exact.core import rounding
from proofs_checks.claims.common.finding import (
    Finding,
    Inequality,
    Verdict,
    conclude,
    undecided,
    violated,
)
from proofs_checks.claims.common.reals import Real
from proofs_checks.claims.common.success_rate import (
    DEFAULT_TRIALS,
    TWO_THIRDS,
    Trial,
    conclude_seeds,
    seeds,
)
from proofs_checks.runs.arguments import oversampling_of
from proofs_checks.runs.run import Run

_MOST_DOUBLINGS = 64


class Wrong(Exception):
    """Ends a claim from inside a search or an audit."""

    def __init__(self, finding: Finding) -> None:
        self.finding = finding


def insist(fault: Finding | None) -> None:
    if fault is not None:
        raise Wrong(fault)


@dataclass(frozen=True)
class Draw:
    """One seed's output, of that many `rows`. `search` gives a trial a query, or one for all x.

    `audit` raises `Wrong` if the output breaks the rule, and `stated` must hold for every seed.
    `space` is the most that was held, if that is not `rows`. Nothing in a `certain` one was random.
    """

    rows: int
    audit: Callable[[], None]
    search: Callable[[], list[Trial]]
    settle: Callable[[Trial], Trial] = lambda trial: trial
    stated: Sequence[Inequality] = ()
    space: int | None = None
    certain: bool = False

    @cached_property
    def searched(self) -> list[Trial]:
        return self.search()

    @cached_property
    def settled(self) -> list[Trial]:
        return list(map(self.settle, self.searched))

    @property
    def held(self) -> int:
        return self.rows if self.space is None else self.space


@dataclass(frozen=True)
class Sampler:
    """`draw` takes a constant, a seed, and the output if there is one already.

    Constants from `lowest` to `highest` are tried, by default on that many `seeds`. `most` bounds a
    draw's space for nearly every seed, in `unit`s, of which the input has `naive`.
    """

    draw: Callable[[mpq, int, Any], Draw]
    lowest: Real
    most: Callable[[mpq], Any] | None = None
    unit: str = "rows"
    naive: int | None = None
    seeds: int = 6
    highest: int = 64
    label: str = "the distortion found"


def out_of_reach(error: ArithmeticError) -> Finding:
    return undecided(f"{error}; try --p and --q nearer to 2")


def judge(run: Run, sampler: Sampler, own: Any, *, sample: str, proves: bool = False) -> Finding:
    """`own` is the output at --oversampling and --seed, or None. `sample` names the part taken.

    The verdict rests on --oversampling if that works and drops most rows, and otherwise on the
    least constant that works. With `proves`, a proof for `own` makes it `proved`.
    """
    try:
        return _Search(run, sampler, oversampling_of(run)).finding(own, sample, proves)
    except Wrong as wrong:
        return wrong.finding
    except ArithmeticError as error:
        return out_of_reach(error)


@dataclass
class _Search:
    run: Run
    sampler: Sampler
    given: mpq
    _draws: dict[tuple[mpq, int], Draw] = field(default_factory=dict)

    def finding(self, own: Any, sample: str, proves: bool) -> Finding:
        run, given, count = self.run, self.given, self.run.matrix.rows
        first = None if own is None else self._draw(given, run.parameters.seed, own)
        mine = self._trials(given, run.parameters.seed, True)[0] if first else None
        few, many = seeds(run, self.sampler.seeds), seeds(run, DEFAULT_TRIALS)
        least, lowest = self._least(few)
        at_given = first is not None and 2 * first.rows <= count and self._works(given, many, True)
        chosen, tried = (given, many) if at_given else (least, few)
        while chosen is not None and not self._works(chosen, tried, True):
            chosen = least = 2 * chosen if chosen < self.sampler.highest * max(lowest, 1) else None
        # With few seeds that can happen by chance, so the rate's interval decides.
        none_works, chosen = chosen is None, chosen or given

        draws = [self._draw(chosen, seed) for seed in tried]
        by_query = zip(*(self._trials(chosen, seed, True) for seed in tried), strict=True)
        trials = max(by_query, key=lambda each: sum(t.failure is not None for t in each))
        kept = max(draw.rows for draw in draws)
        notes = [f"--oversampling {_text(chosen)} stores up to {kept:,} rows for {count:,}"]
        notes += self._about_constants(chosen, least, lowest, mine)
        notes += ["no constant that was tried works for two thirds of these seeds"] * none_works
        passed = [draw for draw, trial in zip(draws, trials, strict=True) if not trial.failure]
        others = [*self._sizes(chosen, passed, notes), *draws[0].stated]
        label, note = self.sampler.label, "; ".join(notes)
        found = conclude_seeds(run, label, trials, *others, sample=sample, note=note)
        if found.verdict == Verdict.VIOLATED:
            return undecided(f"{note}; raise --oversampling")
        if proves and mine and mine.proved and not sample and found.verdict == Verdict.TESTED:
            note = f"seed {mine.seed}'s sample holds for all x; {found.note}"
            return replace(found, verdict=Verdict.PROVED, note=note)
        return found

    def _about_constants(
        self, chosen: mpq, least: mpq | None, lowest: mpq, mine: Trial | None
    ) -> Iterator[str]:
        if self.run.parameters.oversampling is not None:
            if chosen != self.given:
                yield f"{_text(self.given)} is too small"
        elif least is not None:
            kind = "tried" if least == lowest else "that works"
            yield f"{_text(least)} is the least power of 2 {kind}"
        if mine is not None and chosen != self.given:
            yield f"at {_text(self.given)}, seed {mine.seed} is {_word(mine)}"

    def _least(self, tried: range) -> tuple[mpq | None, mpq]:
        """The least constant that works, if any does, and the lowest that may be tried."""
        lowest = self.given
        if self.run.parameters.oversampling is None:
            lowest = mpq(2) ** min(rounding.magnitude(self.sampler.lowest.ends(64)[1]) - 1, 0)
        ladder = [
            lowest * 2**k
            for k in range(_MOST_DOUBLINGS)
            if lowest * 2**k <= self.sampler.highest * max(lowest, 1)
        ]
        # One seed a constant finds the neighbourhood cheaply.
        probes = (self._works(c, tried[k % len(tried) :][:1]) for k, c in enumerate(ladder))
        place = next((k for k, works in enumerate(probes) if works), 0)
        while (
            place > 0
            and self._works(ladder[place], tried)
            and self._works(ladder[place - 1], tried)
        ):
            place -= 1
        return next((c for c in ladder[place:] if self._works(c, tried)), None), lowest

    def _works(self, constant: mpq, tried: range, settled: bool = False) -> bool:
        """Whether two thirds of the seeds succeed on each query. It stops when they cannot."""
        failures: dict[int, int] = {}
        for seed in tried:
            for query, trial in enumerate(self._trials(constant, seed, settled)):
                failures[query] = failures.get(query, 0) + (trial.failure is not None)
            if max(failures.values()) > (1 - TWO_THIRDS) * len(tried):
                return False
        return True

    def _trials(self, constant: mpq, seed: int, settled: bool) -> list[Trial]:
        draw = self._draw(constant, seed)
        trials = draw.settled if settled else draw.searched
        if draw.certain and (failure := next((t.failure for t in trials if t.failure), None)):
            raise Wrong(violated("the sketch fails although it dropped no row", **failure))
        if self.sampler.most is not None and draw.held > self._most(constant):
            failure = {"fault": "too large", self.sampler.unit: draw.held}
            return [replace(trial, failure=failure, proved=False) for trial in trials]
        return trials

    def _draw(self, constant: mpq, seed: int, output: Any = None) -> Draw:
        first = self._draws.get((constant, self.run.parameters.seed))
        if first is not None and first.certain:
            return first
        if (constant, seed) not in self._draws:
            try:
                draw = self._draws[constant, seed] = self.sampler.draw(constant, seed, output)
                if seed == self.run.parameters.seed:
                    draw.audit()
                if (stated := conclude(self.run, *draw.stated)).verdict == Verdict.VIOLATED:
                    raise Wrong(stated)
            except Wrong as wrong:
                witness = {**wrong.finding.witness, "seed": seed, "oversampling": constant}
                raise Wrong(replace(wrong.finding, witness=witness)) from None
        return self._draws[constant, seed]

    def _most(self, constant: mpq) -> int:
        assert self.sampler.most is not None
        return int(Real.of(self.sampler.most(constant)).ends(64)[1])

    def _sizes(self, constant: mpq, successes: list[Draw], notes: list[str]) -> list[Inequality]:
        if self.sampler.most is None or not successes:
            return []
        unit, held, most = self.sampler.unit, max(d.held for d in successes), self._most(constant)
        if most < (self.sampler.naive or self.run.matrix.rows):
            return [Inequality(f"{unit} held", held, "≤", most, shown=True)]
        notes.append(f"{held:,} {unit} are held, and their bound says nothing on so short an input")
        return []


def _word(trial: Trial) -> str:
    return "proved" if trial.proved else "refuted" if trial.failure else "open"


def _text(constant: mpq) -> str:
    long_power = (
        constant.numerator == 1 and constant.denominator.bit_count() == 1 and constant < 2**-30
    )
    return f"2^-{constant.denominator.bit_length() - 1}" if long_power else str(constant)
