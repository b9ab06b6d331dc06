"""The outcome of judging a candidate: as a report, as text and as JSON."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rich.text import Text

from exact.core.result import short
from proofs_checks.base.parameters import flag_of
from proofs_checks.base.safe_text import printable
from proofs_checks.candidates.answers import with_mask_restored
from proofs_checks.candidates.calling import Caller, Reply
from proofs_checks.candidates.judging import Judgement, Settings, on_battery, on_input
from proofs_checks.candidates.kinds import Kind, kind_of
from proofs_checks.candidates.trial import Trial, judged
from proofs_checks.claims.common.finding import Verdict
from proofs_checks.claims.common.survey import survey
from proofs_checks.inputs.loading import describe
from proofs_checks.inputs.matrix import Matrix
from proofs_checks.report.model import Candidate, Report
from proofs_checks.report.plain import plain
from proofs_checks.report.terminal import claim_lines, input_lines
from proofs_checks.stored.replay import cells, parameter_flags, piped
from proofs_checks.stored.rows import Rows

_SHOWN_ROWS = 12
_ONLY_HARD = (
    "It failed on no matrix of the moderate battery. This one is so ill-conditioned or so widely",
    "scaled that sound float64 code can fail on it too. If your inputs are never like that,",
    'use --battery moderate (in assert_candidate, battery="moderate").',
)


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
        return not self.judgement.trial.failure

    @property
    def strictly_ok(self) -> bool:
        decided = all(result.verdict != Verdict.UNDECIDED for result in self.judgement.claims)
        return self.ok and decided and not self.judgement.skipped

    @property
    def witness(self) -> Rows:
        """The rows of the simplest failure."""
        return _rows(self.judgement.shrunk or self.judgement.trial)

    def report(self) -> Report:
        """The twins did not run, so it has none of their figures."""
        found = self.judgement
        run, figures = found.trial.run, {}
        described = describe(run.matrix) | {"rank": survey(run).rank}
        if found.battery and self.ok:
            name = f"the {found.battery} battery, seed {self.settings.parameters.seed}"
            described = {"name": name, "matrices": found.passed}
        elif self.kind.algorithm.name == "coreset" and found.claims:
            figures = {"coreset": sorted(self._output(found.trial)["indices"])}
        lines = [*self._battery_lines(), *self._failure_lines()]
        story = tuple(line.plain for line in lines)
        candidate = Candidate(self.name, found.trial.reply.message, found.battery, story)
        return Report(found.claims, [], described, figures, {}, run, candidate)

    def to_json(self) -> dict[str, Any]:
        found, shrunk = self.judgement, self.judgement.shrunk
        candidate = {
            "name": self.name,
            "algorithm": self.kind.algorithm.name,
            "failure": found.trial.failure or None,
            "message": found.trial.reply.message,
            "printed": found.trial.reply.printed,
            "skipped": list(found.skipped),
            "hard_matrix": found.hard,
            "shrunk": shrunk and self._shrunk_data(shrunk),
            "replay": self._replay(),
        }
        own = {"ok": self.ok, "twins_agree": None, "candidate": candidate}
        return self.report().to_json() | own

    def text(self) -> Text:
        found = self.judgement
        lines = [Text(f"{printable(self.name)}, judged as {self.kind.algorithm.name}", "bold")]
        lines += self._battery_lines()
        if not (found.battery and self.ok):
            lines += input_lines(self.report().input)
        lines += [Text(), *_verdict_lines(found.trial, found.claims), *self._failure_lines()]
        return Text("\n").join(lines)

    def _battery_lines(self) -> list[Text]:
        found, lines = self.judgement, []
        if found.battery:
            seed = f"the {found.battery} battery (seed {self.settings.parameters.seed})"
            then = "." if self.ok else ", and failed on the next."
            lines.append(Text(f"It passed {found.passed} matrices of {seed}{then}"))
        if found.skipped:
            advice = "Left out, as too slow for --candidate-timeout"
            lines.append(Text(f"{advice}: {'; '.join(found.skipped)}.", "yellow"))
        return lines

    def _failure_lines(self) -> list[Text]:
        found, printed, lines = self.judgement, self.judgement.trial.reply.printed, []
        if not self.ok and printed.strip():
            tail = printed.splitlines()[-5:]
            lines += [Text("It last printed:"), *(Text(f"  {printable(x)}", "dim") for x in tail)]
        if found.shrunk:
            lines += [Text(), *self._shrunk_lines(found.shrunk)]
        if replay := self._replay():
            lines += [Text("Replay it with:"), Text(f"  {printable(replay)}")]
        if found.hard:
            lines += [Text(), *(Text(line, "bold yellow") for line in _ONLY_HARD)]
        return lines

    def _output(self, trial: Trial) -> dict[str, Any]:
        output = trial.run.replaced.get(self.kind.algorithm)
        if isinstance(output, list):
            return {"values": output}
        return {key: getattr(output, key) for key in ("indices", "weights") if hasattr(output, key)}

    def _shrunk_data(self, trial: Trial) -> dict[str, Any]:
        claims = Report(trial.claims, [], {}, {}, {}, trial.run).to_json()["claims"]
        shown = {"rows": _rows(trial), "output": self._output(trial)}
        return {**plain(shown), "message": trial.reply.message, "claims": claims}

    def _shrunk_lines(self, trial: Trial) -> list[Text]:
        rows = _rows(trial)
        lines = [Text(f"Shrunk to {len(rows):,} × {len(rows[0])}:", "bold")]
        shown = [", ".join(cells(row)) for row in rows[:_SHOWN_ROWS]]
        if len(rows) > _SHOWN_ROWS:
            filled = [(i, row) for i, row in enumerate(rows) if any(row)]
            shown = [f"row {i}: {', '.join(cells(row))}" for i, row in filled[:_SHOWN_ROWS]]
            rest = "the other rows are 0" if len(filled) <= _SHOWN_ROWS else "…"
            shown.append(f"{rest} (--witness FILE saves them all)")
        lines += [Text(f"  {line}") for line in shown]
        if output := ", ".join(f"{key} {short(x)}" for key, x in self._output(trial).items()):
            lines.append(Text(f"It returns {output}."))
        broken = [result for result in trial.claims if result.id == trial.failure]
        return lines + _verdict_lines(trial, broken)

    def _replay(self) -> str | None:
        """A command that fails in the same way."""
        found, settings = self.judgement, self.settings
        short_witness = found.shrunk and found.shrunk.run.matrix.rows <= _SHOWN_ROWS
        if self.ok or not (short_witness or found.battery):
            return None
        flags = [word for name in self.asked for word in ("--claim", name)]
        flags += ["--candidate", self.name]
        changed = {"accuracy": "accuracy", "dtype": "candidate_dtype"}
        changed |= {"timeout": "candidate_timeout"} | (
            {} if short_witness else {"battery": "battery"}
        )
        for name, flag in changed.items():
            if getattr(settings, name) != getattr(Settings, name):
                flags += [flag_of(flag), str(getattr(settings, name))]
        flags += parameter_flags(settings.parameters) + parameter_flags(settings.limits)
        if short_witness:
            return piped(self.witness, flags, exactly=settings.dtype not in ("float64", "float32"))
        return shlex.join(["twinbound", "check", *flags])


def judge(
    name: str,
    caller: Caller,
    asked: list[str],
    matrix: Matrix | None,
    settings: Settings,
    announce: Callable[[str], None] = lambda _: None,
) -> Outcome:
    """A function on `matrix`, or without one on the battery."""
    kind = kind_of(asked, settings.exact_accuracy)
    if matrix is None:
        return Outcome(name, asked, kind, settings, on_battery(kind, caller, settings, announce))
    return Outcome(name, asked, kind, settings, on_input(matrix, kind, caller, settings))


def judge_saved(
    path: str, output: Any, asked: list[str], matrix: Matrix, settings: Settings
) -> Outcome:
    """An output that was saved to `path`, on the matrix as it was read."""
    kind = kind_of(asked, settings.exact_accuracy)
    if kind.algorithm.name == "coreset":
        output = with_mask_restored(output, matrix.rows)
    trial = judged(settings.run_on(matrix), kind, Reply(output))
    return Outcome(path, asked, kind, settings, Judgement(trial, trial.claims))


def _rows(trial: Trial) -> Rows:
    return [row for block in trial.run.matrix for row in block.fractions()]


def _verdict_lines(trial: Trial, claims: list[Any]) -> list[Text]:
    if trial.reply.fault:
        return [Text(f"It {printable(trial.reply.message)}.", "bold red")]
    return claim_lines(claims)
