"""The outcome of judging a candidate: as a report, as text and as JSON."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rich.text import Text

from exact.core.block import Block
from exact.core.result import short
from proofs_checks.base.safe_text import printable
from proofs_checks.candidates import telling
from proofs_checks.candidates.answers import read_output, with_mask_restored
from proofs_checks.candidates.calling import Caller, Reply
from proofs_checks.candidates.judging import Failure, Judgement, of_trial, on_battery
from proofs_checks.candidates.kinds import Kind, kind_of
from proofs_checks.candidates.settings import Settings
from proofs_checks.candidates.trial import Trial, judged, try_on
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.inputs.options import ReadOptions
from proofs_checks.report.as_json import claim_data
from proofs_checks.report.model import Report
from proofs_checks.report.plain import plain
from proofs_checks.report.results import Candidate
from proofs_checks.report.terminal import claim_lines, input_lines, wrapped
from proofs_checks.stored.replay import parameter_flags, piped
from proofs_checks.stored.rows import Rows


@dataclass(frozen=True)
class Outcome:
    """`name` is the candidate's, and `asked` the claims as the user named them."""

    name: str
    asked: list[str]
    kind: Kind
    settings: Settings
    judgement: Judgement

    @property
    def ok(self) -> bool:
        return not self.judgement.failures

    @property
    def strictly_ok(self) -> bool:
        decided = all(result.verdict != Verdict.UNDECIDED for result in self.judgement.claims)
        return self.ok and decided and not self.judgement.skipped

    @property
    def witness(self) -> Rows:
        """The rows of the first failure, shrunk."""
        failure = self.judgement.failures[0]
        return _rows(failure.shrunk or failure.first)

    def report(self) -> Report:
        """The twins did not run, so it has none of their figures."""
        found, settings = self.judgement, self.settings
        described, figures = telling.described(found.trial), {}
        if found.battery and self.ok:
            name = f"the {found.battery} battery, seed {settings.parameters.seed}"
            described = {"name": name, "matrices": found.passed}
        elif self.kind.algorithm.name == "coreset" and found.claims:
            figures = {"coreset": sorted(self._output(found.trial)["indices"])}
        lines = [*telling.battery_lines(found, settings), *self._failure_lines()]
        story = tuple(line.plain for line in lines)
        slack = None if settings.slack is None else settings.exact("slack")
        fault = found.trial.reply.message
        candidate = Candidate(self.name, fault, found.battery, story, found.measures, slack)
        return Report(found.claims, [], described, figures, {}, found.trial.run, candidate)

    def to_json(self) -> dict[str, Any]:
        """The first failure's fields also stand in `candidate` itself."""
        found = self.judgement
        failures = list(map(self._failure_data, found.failures))
        blank = {"failure": None, "hard_matrix": False, "shrunk": None, "replay": None}
        candidate = {
            "name": self.name,
            "algorithm": self.kind.algorithm.name,
            "message": found.trial.reply.message,
            "printed": found.trial.reply.printed,
            "skipped": list(found.skipped),
            **({key: failures[0][key] for key in blank} if failures else blank),
            "failures": failures,
        }
        own = {"ok": self.ok, "twins_agree": None, "candidate": candidate}
        return self.report().to_json() | own

    def text(self) -> Text:
        found = self.judgement
        lines = [Text(f"{printable(self.name)}, judged as {self.kind.algorithm.name}", "bold")]
        lines += telling.battery_lines(found, self.settings)
        if not found.battery:
            lines += [*input_lines(telling.described(found.trial)), Text()]
            lines += telling.verdict_lines(found.trial)
        elif self.ok:
            lines += [Text(), *claim_lines(found.claims)]
        return Text("\n").join([*lines, *self._failure_lines()])

    def _failure_lines(self) -> list[Text]:
        lines, failures = [], self.judgement.failures
        for number, failure in enumerate(failures, 1):
            if failure.cases:
                lines += [Text(), *telling.first_seen_lines(failure, number)]
            lines += telling.printed_lines(failure.first)
            if (small := failure.shrunk) is not None:
                lines += [Text(), *telling.matrix_lines(_rows(small))]
                if output := ", ".join(f"{k} {short(x)}" for k, x in self._output(small).items()):
                    lines += wrapped(Text(f"It returns {output}."))
                lines += telling.verdict_lines(small, failure.name)
            if replay := self._replay(failure):
                lines += [Text("Replay it with:"), Text(f"  {printable(replay)}")]
        return lines + telling.advice_lines(failures)

    def _output(self, trial: Trial) -> dict[str, Any]:
        output = trial.run.replaced.get(self.kind.algorithm)
        if isinstance(output, list):
            return {"values": output}
        if isinstance(output, Block):
            return {"sketch": output.fractions()}
        parts = ("indices", "weights", "matrix", "centre")
        return {key: x for key in parts if (x := getattr(output, key, None)) is not None}

    def _failure_data(self, failure: Failure) -> dict[str, Any]:
        def verdicts(trial: Trial) -> dict[str, Any]:
            claims = [claim_data(result, ours=False) for result in trial.claims]
            return {"message": trial.reply.message, "claims": claims}

        def in_full(trial: Trial) -> dict[str, Any]:
            return {
                **plain({"rows": _rows(trial), "output": self._output(trial)}),
                **verdicts(trial),
            }

        return {
            "failure": failure.name,
            "matrices": [case.name for case in failure.cases],
            "hard_matrix": bool(failure.cases and failure.cases[0].hard),
            "first": {"input": plain(telling.described(failure.first)), **verdicts(failure.first)},
            "shrunk": failure.shrunk and in_full(failure.shrunk),
            "replay": self._replay(failure),
        }

    def _replay(self, failure: Failure) -> str | None:
        """A command that fails in the same way."""
        small, settings = failure.shrunk, self.settings
        flags = [word for name in self.asked for word in ("--claim", name)]
        flags += ["--candidate", self.name]
        if small is not None and small.run.matrix.rows <= telling.SHOWN_ROWS:
            flags += settings.flags("battery", "fail_fast", "shrink_seconds", "slack")
            flags += parameter_flags(small.run.parameters) + parameter_flags(settings.limits)
            return piped(_rows(small), flags, exactly=settings.dtype not in ("float64", "float32"))
        flags += settings.flags("slack")
        flags += parameter_flags(settings.parameters) + parameter_flags(settings.limits)
        return shlex.join(["twinbound", "check", *flags]) if failure.cases else None


def judge(
    name: str,
    caller: Caller,
    asked: list[str],
    matrix: Matrix | None,
    settings: Settings,
    announce: Callable[[str], None] = lambda _: None,
) -> Outcome:
    """A function on `matrix`, or without one on the battery."""
    kind = kind_of(asked, settings)
    if matrix is None:
        return Outcome(name, asked, kind, settings, on_battery(kind, caller, settings, announce))
    trial = try_on(settings.run_on(matrix), kind, caller, settings.dtype)
    return Outcome(name, asked, kind, settings, of_trial(trial, kind, caller, settings))


def judge_saved(
    path: str, options: ReadOptions, asked: list[str], matrix: Matrix, settings: Settings
) -> Outcome:
    """An output that was saved to `path`, on the matrix as it was read."""
    kind = kind_of(asked, settings)
    output = read_output(path, options, kind.form)
    if kind.algorithm.name == "coreset":
        output = with_mask_restored(output, matrix.rows)
    trial = judged(settings.run_on(matrix), kind, Reply(output))
    return Outcome(path, asked, kind, settings, of_trial(trial, kind, None, settings))


def _rows(trial: Trial) -> Rows:
    return trial.run.matrix.fractions()
